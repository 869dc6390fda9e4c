"""Compares what is wrong now with the register, and logs each difference as an event."""

from collections.abc import Collection
from datetime import UTC, datetime
from typing import Any

from psycopg.rows import args_row

from clearday.core.people import CLEARDAY
from clearday.core.text import LONGEST_KEY, firm_number_sql
from clearday.items import endings
from clearday.items.endings import Ended, Reasons
from clearday.items.snoozes import cut_long_snoozes
from clearday.ledger import chains, register
from clearday.warehouse import Connection, has_relation, scalar, state
from clearday.warehouse.firm.parts import Part
from clearday.warehouse.marts import are_built

_FIRM_REVIEWED = "firm items reviewed at"
_FIRM_CAUSES = "intermediate.firm_item_causes"
_MISSING_FILES = "intermediate.missing_file_causes"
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


def review_causes(connection: Connection, reasons: Reasons) -> int:
    """Last in that build, as people's acts wait from here until it commits."""
    chains.hold(connection, "item_events")
    register.vouch_until(connection, None)
    register.follow_whole_log(connection)
    register.stop_waiting(connection)
    cut = cut_long_snoozes(connection)
    scope = f"not {_IS_MISSING} and not {_IS_FIRMS}"
    others = _review(connection, "pg_temp.causes", scope, reasons)
    # A later file shows an earlier one to be missing, and that is part of its build.
    return cut + others + _review_missing(connection, reasons)


def review_missing_files(connection: Connection) -> None:
    if are_built(connection):
        with connection.transaction():
            # In the order in which a build that replaces the view takes the two locks.
            connection.execute(f"table {_MISSING_FILES} limit 0")
            _review_missing(connection, Reasons())


def _review_missing(connection: Connection, reasons: Reasons) -> int:
    if register.is_being_restored(connection):
        return 0
    count = _review(connection, _MISSING_FILES, _IS_MISSING, reasons)
    register.vouch_until(connection, scalar(connection, _NEXT_DEADLINE))
    return count


def review_firm_items(connection: Connection, failed: Collection[Part]) -> None:
    """A model that has failed says nothing about its items."""
    silent = [part for part in failed if part.name == "items"]
    values = {
        "kinds": [part.kind for part in silent if part.kind],
        "prefixes": [part.id_prefix for part in silent if not part.kind],
    }
    scope = f"""
        {_IS_FIRMS} and kind <> all(%(kinds)s::text[])
        and not action_item_id ^@ any(%(prefixes)s::text[])
    """
    with connection.transaction():
        last = state.get(connection, _FIRM_REVIEWED)
        moment = datetime.fromisoformat(last) if last else datetime.fromtimestamp(0, UTC)
        _review(connection, _FIRM_CAUSES, scope, endings.since(connection, moment), **values)
        if not silent:
            state.put(connection, _FIRM_REVIEWED, scalar(connection, "select now()").isoformat())


def _review(
    connection: Connection, causes: str, scope: str, reasons: Reasons, **values: Any
) -> int:
    """In a transaction."""
    if register.is_being_restored(connection):
        return 0
    chains.hold(connection, "item_events")
    query = _EVENTS.format(causes=causes, scope=scope)
    connection.execute(f"create temporary table events as {query}", values | {"actor": CLEARDAY})
    connection.execute(_KEEP_THOSE_NOT_BACK)
    _explain_endings(connection, reasons)
    added = register.add_events(connection, _IN_ORDER)
    connection.execute("drop table pg_temp.events")
    return added


def _explain_endings(connection: Connection, reasons: Reasons) -> None:
    if not scalar(connection, "select exists (select from pg_temp.events where event is null)"):
        return
    schema = "pg_temp" if has_relation(connection, "pg_temp.item_kinds") else "intermediate"
    cursor = connection.cursor(row_factory=args_row(lambda ids, *item: (ids, Ended(*item))))
    groups = cursor.execute(_ENDED.format(schema=schema), reasons.adjusted_records).fetchall()
    connection.execute(f"create temporary table endings ({_ENDING})")
    with connection.cursor().copy("copy pg_temp.endings from stdin") as copy:
        for ids, item in groups:
            ending = reasons.ending(item)
            for item_id in ids:
                copy.write_row((item_id, *ending))
    connection.execute(_EXPLAIN)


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
    f"case when is_listed then found.{name} else known.{name} end as {name}"
    for name in register.FACTS
)
_KEPT_THROUGH_ALL = ("assigned_to", "last_note")
_WORK_THAT_STANDS = ", ".join(
    name if name in _KEPT_THROUGH_ALL else f"case when is_same then {name} end as {name}"
    for name in register.WORK
    if name != "state"
)

# The register indexes the reference. No one cause may stop the review of all the others.
_FACTS_OF_CAUSES = ", ".join(
    f"left(causes.{name}, {LONGEST_KEY}) as {name}" if name == "reference" else f"causes.{name}"
    for name in register.FACTS[1:-1]
)

_APPROVAL_AMOUNT = """(
    select nullif(value, '')::numeric from ledger.state where name = 'setting approval_amount'
)"""
# What a person set aside is not what is there now. A snooze of an earlier release kept no amount.
_HAS_OUTGROWN_ITS_WORK = f"""
    case known.state
        when 'snoozed' then found.amount_at_stake > coalesce(known.amount_at_stake, 0)
            and found.amount_at_stake
                >= coalesce(known.closed_amount, known.amount_at_stake, 0) * 1.1
        else found.amount_at_stake > coalesce(known.closed_amount, 0) * 1.1
    end
    or known.amount_at_stake < {_APPROVAL_AMOUNT} and found.amount_at_stake >= {_APPROVAL_AMOUNT}
"""

_DEFAULT_OWNER = f"""
    select owner from rules
    where (kind = '[]' or causes.kind like any(kinds))
        and (service = '[]' or service ? upper(causes.service))
        and (contra = '[]' or contra ? {firm_number_sql("causes.contra_id")})
    order by place
    limit 1
"""

_DIFFERS = f"""
    case when is_listed
        then ({{is_open}}) is not true or ({_of("found", register.FACTS)})
            is distinct from ({_of("{known}", register.FACTS)})
        else {{is_open}}
    end
"""

# The event is null where the cause has gone, until `_explain_endings` has said why.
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
            ({_DEFAULT_OWNER}) as default_owner,
            why_aged_out
        from {{causes}} as causes
        where {{scope}}
    )

    select %(actor)s::text as acted_by, event, note, {", ".join(register.FACTS)},
        case when is_same then state when event = 'aged_out' then event else 'open' end as state,
        {_WORK_THAT_STANDS}
    from (
        select
            case
                when not is_listed then case when found.why_aged_out <> '' then 'aged_out' end
                when known.kind is null then 'opened'
                when known.state in {register.ENDINGS} then 'reopened'
                when known.state <> 'open' and ({_HAS_OUTGROWN_ITS_WORK}) then 'reopened'
                when changes <> '' then 'changed'
                else 'restated'
            end as event,
            case
                when not is_listed then found.why_aged_out
                -- An earlier release called it resolved, with no note, when only its time was up.
                when known.state = 'aged_out' or known.state = 'resolved' and known.note is null
                    then 'It is on the list again.'
                when known.state in {register.ENDINGS} then 'Its cause came back.'
                when known.kind is not null then nullif(changes, '')
            end as note,
            {_LATEST_FACTS},
            {_of("known", register.WORK)}
        from found
        full join (select * from ledger.items where {{scope}}) as listed using (action_item_id)
        cross join lateral (
            select found.kind is not null and found.why_aged_out is null
        ) as cause (is_listed)
        -- The register only tells which items to look at. What is known of them is in the log.
        left join lateral (
            select * from ledger.item_events
            where action_item_id = coalesce(found.action_item_id, listed.action_item_id)
                and {_DIFFERS.format(known="listed", is_open="listed.kind is not null")}
            order by entry_id desc
            limit 1
        ) as known on true
        cross join lateral concat_ws(' ', {_CHANGES}) as changes
        where {_DIFFERS.format(known="listed", is_open="listed.kind is not null")}
            and {_DIFFERS.format(known="known", is_open=f"known.state not in {register.ENDINGS}")}
    ) as events
    cross join lateral (select event in ('changed', 'restated')) as work (is_same)
"""

_KEEP_THOSE_NOT_BACK = f"""
    delete from pg_temp.events
    where event is null and kind not in ('failed_file', 'refused_file', 'missing_file')
        and file_id in ({register.FILES_NOT_BACK})
"""

_IN_ORDER = f"""
    select {", ".join(register.EVENT)} from pg_temp.events order by action_item_id collate "C"
"""

_ENDED = """
    select array_agg(action_item_id), kind, service, participant_id, file_id, file_name,
        adjusted.record_number, opened_on,
        (select settled_by from {schema}.item_kinds where kind = events.kind limit 1)
    from pg_temp.events
    left join (select distinct * from unnest(%s::int[], %s::int[]))
        as adjusted (file_id, record_number) using (file_id, record_number)
    where event is null
    group by kind, service, participant_id, file_id, file_name, adjusted.record_number, opened_on
"""

_ENDING = "action_item_id text, event text, acted_by text, note text"

_EXPLAIN = """
    analyze pg_temp.endings, pg_temp.events (action_item_id);
    update pg_temp.events
    set (event, state, acted_by, note) = (ending.event, ending.event, ending.acted_by, ending.note)
    from pg_temp.endings as ending
    where ending.action_item_id = events.action_item_id;
    drop table pg_temp.endings
"""
