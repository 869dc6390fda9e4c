"""The sheets of the workbook of open items: our own, or the one that goes to a counterparty."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain

from psycopg import sql

from clearday.core.errors import UsageError
from clearday.core.text import firm_number, firm_number_sql
from clearday.reports.actions import MOST_URGENT_FIRST
from clearday.reports.fetching import fetch_as
from clearday.reports.item_list import EXPORTED
from clearday.reports.result import Result, load_exactly
from clearday.reports.sides import term_by_term
from clearday.warehouse import Connection

# A list of what is allowed, so that a new column stays ours until someone decides otherwise.
_SHARED_COLUMNS = (
    "service, kind, participant_id, contra_id, reference, cusip, amount_at_stake, opened_on, "
    "age_days, deadline, action_item_id, title"
)
_OF_ITEM = "_item_"


@dataclass(frozen=True)
class _Sheet:
    """A row of the part `sheets`, with the columns of its view."""

    title: str
    relation: str
    sorted_by: str
    service: str | None
    is_for_contras: bool
    columns: list[str]

    @property
    def query(self) -> str:
        shown = _listed([name for name in self.columns if not name.startswith("_")])
        return f"select {shown} {self.rows} order by {self.sorted_by}"

    @property
    def rows(self) -> str:
        """Those behind the items; or, if a day is given and the sheet has days, that day's."""
        keys = [name for name in self.columns if name.startswith(_OF_ITEM)]
        of_items = _listed([name.removeprefix(_OF_ITEM) for name in keys])
        view = sql.Identifier("intermediate", self.relation).as_string()
        chosen = f"select * from {view} where ({_listed(keys)}) in (select {of_items} from items)"
        if "business_date" in self.columns:
            chosen += f" and %(day)s::date is null union all select * from {view}"
            chosen += " where business_date = %(day)s"
            if self.is_for_contras:
                chosen += f" and {_is_wanted(_OF_ITEM)}"
        return f"from ({chosen}) as sheet" + f" where {_IS_THEIRS}" * self.is_for_contras


def export_sheets(
    connection: Connection,
    day: date | None,
    contra: str | None,
    *,
    services: Sequence[str] = (),
    internal: bool = False,
) -> Iterator[tuple[str, Result]]:
    """Read each result before asking for the next. With no day, whatever is open now.

    A contra's workbook has only what is theirs to see, unless it is for `internal` use.
    """
    is_sent = contra is not None and not internal
    all_sheets = fetch_as(_Sheet, connection, _SHEETS)
    sheets = [sheet for sheet in all_sheets if contra is None or sheet.is_for_contras]
    values = {
        "day": day,
        "contra": contra and firm_number(contra),
        "services": list(services) or None,
        "is_sent": is_sent,
        "with_sheets": [sheet.service for sheet in all_sheets if sheet.service],
    }
    load_exactly(connection)
    if is_sent and not services:
        _require_one_firm(connection, sheets, values)
    queries = {"Action items": _SHARED_ITEMS if is_sent else _ACTION_ITEMS}
    queries |= {sheet.title: sheet.query for sheet in sheets}
    if contra is None:
        queries |= {"Payments": _PAYMENTS, "Payment reasons": _PAYMENT_REASONS}
    for title, query in queries.items():
        with connection.cursor("sheet") as cursor:
            cursor.itersize = 2000
            cursor.execute(_ITEMS + query, values)
            yield title, Result.of(cursor)
    if not is_sent:
        yield from _both_sides(connection, values)


def _both_sides(
    connection: Connection, values: Mapping[str, object]
) -> Iterator[tuple[str, Result]]:
    """For the services that have no sheet of their own, if any of their items has two sides."""
    with connection.cursor("sheet") as cursor:
        cursor.itersize = 2000
        rows = (
            (*item, term.name, term.ours, term.theirs, term.differs)
            for *item, ours, theirs, differing in cursor.execute(_ITEMS + _SIDES, values)
            for term in term_by_term(ours, theirs, differing)
        )
        if first := next(rows, None):
            yield "Both sides", Result(_SIDES_COLUMNS, chain([first], rows))


def _require_one_firm(
    connection: Connection, sheets: list[_Sheet], values: Mapping[str, object]
) -> None:
    found = ["select service, kind from items"]
    found += [
        f"select {_OF_ITEM}service, {_OF_ITEM}kind {sheet.rows}"
        for sheet in sheets
        if "business_date" in sheet.columns
    ]
    query = f"""{_ITEMS}
        select distinct service, contra_numbering from ({" union ".join(found)}) as found
        inner join intermediate.item_kinds using (kind)
    """
    numbered = connection.execute(query, values).fetchall()
    if len({numbering for _, numbering in numbered}) > 1:
        services = sorted({service for service, _ in numbered})
        options = " ".join(f"--service {service}" for service in services)
        raise UsageError(
            "This number has items at services that number firms apart, so some may be another "
            f"firm's. Give those of these that are the firm's: {options}"
        )


def _listed(names: list[str]) -> str:
    return sql.SQL(", ").join(map(sql.Identifier, names)).as_string()


def _is_wanted(prefix: str = "") -> str:
    return f"""
        (%(services)s::text[] is null or {prefix}service = any(%(services)s))
        and (not %(is_sent)s or {prefix}kind in (
            select kind from intermediate.item_kinds where contra_numbering is not null
        ))
    """


_SHEETS = """
    select title, relation, sorted_by, service, is_for_contras, array(
        select attname::text from pg_attribute
        where attrelid = format('intermediate.%I', relation)::regclass and attnum > 0
        order by attnum
    ) as columns
    from intermediate.export_sheets
    order by place, title collate "C"
"""

_IS_THEIRS = f"(%(contra)s::text is null or {firm_number_sql('contra_id')} = %(contra)s)"

_ITEMS = f"""
    with items as not materialized (
        select * from marts.fct_action_items
        where opened_on <= coalesce(%(day)s::date, 'infinity') and {_IS_THEIRS} and {_is_wanted()}
    )
"""

_ACTION_ITEMS = f"select {EXPORTED} from items order by {MOST_URGENT_FIRST}"
_SHARED_ITEMS = f"select {_SHARED_COLUMNS} from items order by {MOST_URGENT_FIRST}"

_SIDES_COLUMNS = [
    *("service", "kind", "reference", "action_item_id", "our_side", "their_side"),
    *("term", "ours", "theirs", "differs"),
]
_SIDES = f"""
    select service, kind, reference, action_item_id, our_title, their_title, ours::text,
        theirs::text, differing_terms
    from items
    cross join lateral (
        select our_title, their_title, ours, theirs, differing_terms from intermediate.item_sides
        where action_item_id = items.action_item_id
        limit 1
    ) as sides
    where service <> all(%(with_sheets)s::text[])
    order by {MOST_URGENT_FIRST}
"""

_FROM_THE_DAY_ON = "settlement_date >= coalesce(%(day)s::date, (table marts.dim_today))"

_PAYMENTS = f"""
    select settlement_date, source, participant_id,
        case when amount is null then 'not known' when amount < 0 then 'pay'
            when amount > 0 then 'receive' end as direction,
        amount, standing, unconfirmed_to_pay, unconfirmed_to_receive, unpriced_count
    from marts.fct_payments
    where {_FROM_THE_DAY_ON}
    order by settlement_date, source collate "C", participant_id collate "C"
"""

_PAYMENT_REASONS = f"""
    select settlement_date, source, participant_id, standing, reason, action_item_id, file_name,
        record_number
    from marts.fct_payment_reasons
    where {_FROM_THE_DAY_ON}
    order by settlement_date, source collate "C", participant_id collate "C", reason collate "C"
"""
