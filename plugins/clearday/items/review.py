"""Compares what is wrong now with the register, and logs each difference as an event."""

from collections.abc import Collection
from typing import Any

from clearday.core.people import CLEARDAY
from clearday.core.text import LONGEST_KEY, firm_number_sql
from clearday.ledger import chains, register
from clearday.warehouse import Connection, has_relation, scalar
from clearday.warehouse.firm import items as firm_items
from clearday.warehouse.firm.files import ITEMS_PREFIX

_MISSING_FILES = "intermediate.action_items__missing_files"
# A night's FICC files go missing at 06:00: see the macro `last_night_that_is_over`.
_NEXT_DEADLINE = """
    select least(
        min(deadline), current_date + 1, (now() + interval '18 hours')::date + time '06:00'
    )
    from marts.fct_feed_arrivals
    where status = 'not_yet_due'
"""
_IS_MISSING = "kind = 'missing_file'"
_IS_FIRMS = "starts_with(action_item_id, 'firm-')"


def gather_causes(connection: Connection) -> None:
    """In a build, before it takes any lock that others wait for: this is the slow part."""
    schema = "pg_temp" if has_relation(connection, "pg_temp.item_causes") else "intermediate"
    connection.execute(
        f"create temporary table causes on commit drop as table {schema}.item_causes; "
        "analyze pg_temp.causes"
    )


def review_causes(connection: Connection) -> int:
    """Last in that build, as people's acts wait from here until it commits."""
    chains.hold(connection, "item_events")
    register.vouch_until(connection, None)
    others = _review(connection, "pg_temp.causes", f"not {_IS_MISSING} and not {_IS_FIRMS}")
    # A later file shows an earlier one to be missing, and that is part of its build.
    return others + _review(connection, _MISSING_FILES, _IS_MISSING)


def review_missing_files(connection: Connection) -> None:
    if has_relation(connection, _MISSING_FILES) and not register.is_being_restored(connection):
        with connection.transaction():
            # In the order in which a build that replaces the view takes the two locks.
            connection.execute(f"table {_MISSING_FILES} limit 0")
            _review(connection, _MISSING_FILES, _IS_MISSING)
            register.vouch_until(connection, scalar(connection, _NEXT_DEADLINE))


def review_firm_items(connection: Connection, failed_models: Collection[str]) -> None:
    """A model that has failed says nothing about its items."""
    causes = f"""(
        select items.*, file_name, null::int as age_days
        from {firm_items.TABLE} as items left join ledger.receipts using (file_id)
    )"""
    kinds = [firm_items.kind_of(name) for name in failed_models if name.startswith(ITEMS_PREFIX)]
    _review(connection, causes, f"{_IS_FIRMS} and kind <> all(%(kinds)s::text[])", kinds=kinds)


def _review(connection: Connection, causes: str, scope: str, **values: Any) -> int:
    if register.is_being_restored(connection):
        return 0
    query = _EVENTS.format(causes=causes, scope=scope)
    return register.add_events(connection, query, values | {"actor": CLEARDAY})


def _of(alias: str, names: Collection[str]) -> str:
    return ", ".join(f"{alias}.{name}" for name in names)


def _change(column: str, label: str, spelling: str = "{}::text") -> str:
    before, after = (
        f"coalesce({spelling.format(f'{alias}.{column}')}, 'none')" for alias in ("known", "found")
    )
    return (
        f"case when found.{column} is distinct from known.{column} "
        f"then '{label} from ' || {before} || ' to ' || {after} || '.' end"
    )


_CHANGES = ", ".join(
    [
        _change("amount_at_stake", "Amount", f"to_char({{}}, 'FM${'999,' * 10}990.00')"),
        _change("kind", "Kind"),
        _change("reference", "Reference"),
        _change("deadline", "Deadline"),
        _change("contra_id", "Contra"),
        _change("cusip", "CUSIP"),
        f"case when known.assigned_to is null then {_change('default_owner', 'Owner')} end",
        "nullif(found.what_to_do, known.what_to_do)",
    ]
)

_LATEST_FACTS = ", ".join(
    f"case when found.kind is null then known.{name} else found.{name} end as {name}"
    for name in register.FACTS
)

# The register indexes the reference. No one cause may stop the review of all the others.
_FACTS_OF_CAUSES = ", ".join(
    f"left(causes.{name}, {LONGEST_KEY}) as {name}" if name == "reference" else f"causes.{name}"
    for name in register.FACTS[1:-1]
)

_DEFAULT_OWNER = f"""
    select owner from rules
    where (kind = '[]' or causes.kind like any(kinds))
        and (service = '[]' or service ? upper(causes.service))
        and (contra = '[]' or contra ? {firm_number_sql("causes.contra_id")})
    order by place
    limit 1
"""

_EVENTS = f"""
    with rules as materialized (
        select *, array(select replace(jsonb_array_elements_text(kind), '*', '%%')) as kinds
        from rows from (
            jsonb_to_recordset((
                select value::jsonb from ledger.state where name = 'setting owners'
            )) as (owner text, kind jsonb, service jsonb, contra jsonb)
        ) with ordinality as rules (owner, kind, service, contra, place)
    ),

    -- Should two causes ever share an id, neither is lost.
    found as materialized (
        select
            concat_ws('-', action_item_id, nullif(row_number() over (
                partition by action_item_id order by file_id, record_number, amount_at_stake
            ), 1)) as action_item_id,
            {_FACTS_OF_CAUSES},
            ({_DEFAULT_OWNER}) as default_owner
        from {{causes}} as causes
        where {{scope}}
    ),

    known as (select * from ledger.items where {{scope}})

    select %(actor)s::text as acted_by, event, note, {", ".join(register.FACTS)},
        assigned_to,
        case when is_same then state when event = 'resolved' then event else 'open' end as state,
        case when is_same then state_reason end as state_reason,
        case when is_same then snoozed_until end as snoozed_until,
        last_note,
        case when is_same then requested_by end as requested_by,
        case when is_same then closed_amount end as closed_amount,
        case when is_same then approved_by end as approved_by,
        case when is_same then approval_mark end as approval_mark
    from (
        select
            case
                when found.kind is null then 'resolved'
                when known.kind is null and past.entry_id is null then 'opened'
                when known.kind is null then 'reopened'
                when known.state in ('closed', 'awaiting_approval')
                    and found.amount_at_stake > coalesce(known.closed_amount, 0) * 1.1
                    then 'reopened'
                when changes <> '' then 'changed'
                else 'restated'
            end as event,
            case
                when past.entry_id is not null then 'Its cause came back.'
                when found.kind is not null and known.kind is not null then nullif(changes, '')
            end as note,
            {_LATEST_FACTS},
            coalesce(known.assigned_to, past.assigned_to) as assigned_to,
            coalesce(known.last_note, past.last_note) as last_note,
            {_of("known", ("state", "state_reason", "snoozed_until", "requested_by"))},
            known.closed_amount, known.approved_by, known.approval_mark
        from found
        full join known using (action_item_id)
        cross join lateral concat_ws(' ', {_CHANGES}) as changes
        left join lateral (
            select entry_id, assigned_to, last_note from ledger.item_events
            where known.kind is null and action_item_id = found.action_item_id
            order by entry_id desc
            limit 1
        ) as past on true
        where ({_of("found", register.FACTS)}) is distinct from ({_of("known", register.FACTS)})
    ) as events
    cross join lateral (select event in ('changed', 'restated')) as work (is_same)
    order by action_item_id collate "C"
"""
