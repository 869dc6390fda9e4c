"""The list of items: any selection of them, in any order, a page at a time."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from clearday.core.errors import UsageError
from clearday.core.text import firm_number, firm_number_sql
from clearday.reports.actions import (
    AGES,
    MOST_URGENT_FIRST,
    ActionItem,
    first_items,
    items_as_of,
)
from clearday.reports.fetching import containing, fetch, in_capitals
from clearday.reports.result import Result, load_exactly
from clearday.reports.sides import PAIRS, are_there_pairs
from clearday.warehouse import Connection

STATES = ("open", "awaiting_approval", "snoozed", "closed")
EXPORTED = (
    "service, kind, participant_id, contra_id, reference, cusip, amount_at_stake, opened_on, "
    "age_days, deadline, is_overdue, what_to_do, file_name, record_number, "
    "action_item_id, owner, state, last_note, title, approved_by, approval_mark"
)
SORTS = {
    "amount": "amount_at_stake",
    "kind": "service || kind",
    "reference": 'upper(reference collate "C")',
    "contra": "lpad(contra_id, 12, '0') collate \"C\"",
    "cusip": 'cusip collate "C"',
    "age": "age_days",
    "due": "deadline",
    "owner": 'upper(owner collate "C")',
}


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Text is compared in any letter case."""

    states: Sequence[str] = ("open", "awaiting_approval", "snoozed")
    owners: Sequence[str] | None = None
    """An empty name stands for nobody."""
    kind: str | None = None
    service: str | None = None
    contra: str | None = None
    is_overdue: bool = False
    age: int | None = None
    """One of `AGES`."""
    file_id: int | None = None
    words: str | None = None
    """Each must be somewhere in the item's id, references, file, owner or note."""
    ids: Sequence[str] | None = None
    as_of: datetime | None = None
    sort: str | None = None
    """One of `SORTS`, after a minus for descending. Else the most urgent come first."""
    first_owners: Sequence[str] = ()

    def __post_init__(self) -> None:
        if unknown := set(self.states) - set(STATES):
            raise UsageError(
                f"{min(unknown)} is no state to list. Choose from {', '.join(STATES)}."
            )
        if self.sort and self.sort.removeprefix("-") not in SORTS:
            raise UsageError(f"Items can be sorted by {', '.join(SORTS)}.")
        if self.age not in (None, *AGES):
            raise UsageError(f"Bands of age begin at {', '.join(map(str, AGES))} days.")


class Tally(NamedTuple):
    """Of a selection; and what else could be selected."""

    total: int
    amount_at_stake: Decimal
    kinds: list[str]
    services: list[str]
    owners: list[str]
    unknown_count: int


class Snoozed(NamedTuple):
    total: int
    amount_at_stake: Decimal
    unknown_count: int


def items_in(
    connection: Connection, selection: Selection, limit: int | None = None, offset: int = 0
) -> list[ActionItem]:
    items = items_as_of(connection, selection.as_of)
    selecting, values = _selecting(connection, items, selection)
    return first_items(connection, items, selecting, values, limit, offset)


def ids_in(connection: Connection, selection: Selection) -> list[str]:
    return [one for (one,) in connection.execute(*_query(connection, selection, "action_item_id"))]


@contextmanager
def sheet_of(connection: Connection, selection: Selection) -> Iterator[Result]:
    query = _query(connection, selection, EXPORTED)
    load_exactly(connection)
    with connection.cursor("sheet") as cursor:
        cursor.itersize = 2000
        cursor.execute(*query)
        yield Result.of(cursor)


def tally(connection: Connection, selection: Selection) -> Tally:
    condition, values = _condition(selection)
    query = _TALLY.format(items=items_as_of(connection, selection.as_of), condition=condition)
    groups = fetch(connection, query, values)
    kinds, services, owners = (
        sorted({group[name] for group in groups} - {None}, key=str.casefold)
        for name in ("kind", "service", "owner")
    )
    amount = Decimal(sum(group["amount"] or 0 for group in groups))
    total, known = (sum(group[name] for group in groups) for name in ("count", "known"))
    return Tally(total, amount, kinds, services, owners, total - known)


def snoozed_beside(connection: Connection, selection: Selection) -> Snoozed:
    """Those that the selection would have, were they awake."""
    condition, values = _condition(replace(selection, states=["snoozed"]))
    query = _SNOOZED.format(items=items_as_of(connection, selection.as_of), condition=condition)
    return Snoozed(*connection.execute(query, values).fetchall()[0])


def _query(
    connection: Connection, selection: Selection, columns: str
) -> tuple[str, dict[str, Any]]:
    items = items_as_of(connection, selection.as_of)
    selecting, values = _selecting(connection, items, selection)
    return f"select {columns} from {items} {selecting}", values


def _selecting(
    connection: Connection, items: str, selection: Selection
) -> tuple[str, dict[str, Any]]:
    condition, values = _condition(selection)
    joined, priority, order = "", "priority", [MOST_URGENT_FIRST]
    if not (selection.sort or selection.ids) and are_there_pairs(connection):
        pairs = PAIRS.format(items=items)
        joined = f"left join ({pairs}) as pairs using (action_item_id)"
        priority = "coalesce(pair_priority, priority)"
        together = "coalesce(pair_opened_on, opened_on), first_item_id, is_first desc"
        order.insert(0, f"{priority} desc, {together}")
    if sort := selection.sort:
        way = "desc" if sort.startswith("-") else "asc"
        order.insert(0, f"{SORTS[sort.removeprefix('-')]} {way} nulls last")
    elif selection.first_owners:
        # As one number with the priority, since only a sort's first key is compared quickly.
        is_first = f"upper(owner) = any({in_capitals('first')})"
        order.insert(0, f"{priority} + case when {is_first} then 1e20 else 0 end desc")
    values["first"] = list(selection.first_owners)
    return f"{joined} where {condition} order by {', '.join(order)}", values


def _condition(selection: Selection) -> tuple[str, dict[str, Any]]:
    owners, age = selection.owners, selection.age
    values = {
        "states": list(selection.states),
        "owners": None if owners is None else list(owners),
        "kind": selection.kind and selection.kind.lower(),
        "service": selection.service and selection.service.upper(),
        "contra": selection.contra and firm_number(selection.contra),
        "is_overdue": selection.is_overdue or None,
        "youngest": age,
        "older": age and next((first for first in AGES if first > age), None),
        "file_id": selection.file_id,
        "words": containing(selection.words) or None,
        "ids": None if selection.ids is None else list(selection.ids),
    }
    given = {name: value for name, value in values.items() if value is not None}
    return " and ".join(_CONDITIONS[name] for name in given), given


_CONDITIONS = {
    "states": "state = any(%(states)s)",
    "owners": f"coalesce(upper(owner), '') = any({in_capitals('owners')})",
    "kind": "kind = %(kind)s",
    "service": 'upper(service collate "C") = %(service)s',
    "contra": f"{firm_number_sql('contra_id')} = %(contra)s",
    "is_overdue": "is_overdue",
    "youngest": "age_days >= %(youngest)s",
    "older": "age_days < %(older)s",
    "file_id": "file_id = %(file_id)s",
    "words": f"""
        upper(
            concat_ws(' ', action_item_id, reference, cusip, contra_id, file_name, owner, last_note)
        ) like all({in_capitals("words")})
    """,
    "ids": "action_item_id = any(%(ids)s)",
}

_TALLY = """
    select service, kind, owner, count(*) filter (where is_selected),
        sum(amount_at_stake) filter (where is_selected) as amount,
        count(amount_at_stake) filter (where is_selected) as known
    from (
        select service, kind, owner, amount_at_stake, {condition} as is_selected from {items}
        offset 0
    ) as items
    group by service, kind, owner
"""

_SNOOZED = """
    select count(*), coalesce(sum(amount_at_stake), 0), count(*) - count(amount_at_stake)
    from {items}
    where {condition}
"""
