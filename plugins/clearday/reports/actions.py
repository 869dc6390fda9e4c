"""The open action items: the most urgent, the largest, and a tally of all."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from clearday.ledger import approvals, register
from clearday.reports.fetching import Row, fetch, fetch_as
from clearday.warehouse import Connection, scalar

MOST_URGENT_FIRST = 'priority desc, opened_on, reference collate "C", action_item_id'
AGES = {1: "1 day", 2: "2 to 4", 5: "5 to 9", 10: "10 or more"}
"""Bands of age, by their first day."""
_LARGEST_FIRST = f"amount_at_stake desc nulls last, {MOST_URGENT_FIRST}"
_LISTED = 12
_DEEPEST_HEAP = 3000
"""Past this many rows, sorting them all is quicker than the heap that `limit` would use."""


@dataclass(frozen=True)
class ActionItem:
    action_item_id: str
    service: str
    kind: str
    participant_id: str | None
    contra_id: str | None
    cusip: str | None
    reference: str | None
    amount_at_stake: Decimal | None
    opened_on: date
    age_days: int
    deadline: date | None
    is_overdue: bool
    what_to_do: str
    file_id: int | None
    file_name: str | None
    record_number: int | None
    owner: str | None
    state: str
    last_note: str | None
    state_reason: str | None
    snoozed_until: date | None
    title: str = ""
    subject: str | None = None
    request: str | None = None
    approved_by: str | None = None
    approval_mark: str | None = None

    @property
    def name(self) -> str:
        return f"{self.service}: {self.title}"


@dataclass(frozen=True)
class KindTotal:
    service: str
    kind: str
    count: int
    overdue_count: int
    amount_at_stake: Decimal | None
    largest_reference: str | None
    largest_subject: str | None = None
    title: str = ""
    unknown_count: int | None = None


@dataclass(frozen=True)
class OwnerTotal:
    owner: str | None
    count: int
    overdue_count: int
    amount_at_stake: Decimal | None
    counts_by_age: list[int]
    """For each of `AGES`."""
    unknown_count: int | None = None


@dataclass(frozen=True)
class Actions:
    """Snoozed items are in no figure but their own."""

    count: int
    overdue_count: int
    amount_at_stake: Decimal
    awaiting_approval_count: int
    snoozed_count: int
    kinds: list[KindTotal]
    owners: list[OwnerTotal]
    largest: list[ActionItem]
    most_urgent: list[ActionItem]
    unknown_count: int | None = None
    """Items that the amount at stake leaves out, as theirs is not known."""
    snoozed_amount: Decimal | None = None
    """None in a morning that was stored without it."""
    snoozed_unknown_count: int | None = None
    request_count: int = 0
    """Acts on files and records that await approval."""


ITEM_COLUMNS = ", ".join(field.name for field in fields(ActionItem))


def items_as_of(connection: Connection, moment: datetime | None) -> str:
    """A relation like the mart, with the closed items too. It holds until the transaction ends."""
    if moment is None:
        is_complete = register.is_complete(connection)  # which spares working out the arrivals
        return f"intermediate.{'registered' if is_complete else 'tracked'}_items"
    connection.execute("select set_config('clearday.as_of', %s, true)", [moment.isoformat()])
    return "intermediate.tracked_items_then"


def kind_titles(connection: Connection, kinds: Iterable[str]) -> dict[str, str]:
    known = {row["kind"]: row["title"] for row in fetch(connection, "table marts.dim_item_kinds")}
    return {kind: known.get(kind, kind) for kind in kinds}


def first_items(
    connection: Connection,
    items: str,
    selecting: str,
    values: dict[str, Any],
    limit: int | None,
    offset: int = 0,
) -> list[ActionItem]:
    """`selecting` is all that follows `from`. Only ids are sorted, which is much quicker."""
    query = f"select action_item_id from {items} {selecting}"
    if offset > _DEEPEST_HEAP and limit:
        ids = scalar(connection, f"select (array({query}))[{offset + 1}:{offset + limit}]", values)
    else:
        found = connection.execute(f"{query} limit {limit or 'all'} offset {offset}", values)
        ids = [item_id for (item_id,) in found]
    query = f"select {ITEM_COLUMNS} from {items} where action_item_id = any(%s)"
    by_id = {one.action_item_id: one for one in fetch_as(ActionItem, connection, query, [ids])}
    return [by_id[item_id] for item_id in ids]


def open_actions(
    connection: Connection,
    opened_by: date,
    as_of: datetime | None = None,
    *,
    with_largest: bool = True,
) -> Actions:
    items, values = items_as_of(connection, as_of), {"opened_by": opened_by}
    groups = fetch(connection, _TALLY.format(items=items), values)
    counted = [group for group in groups if group["state"] != "snoozed"]
    snoozed = [group for group in groups if group["state"] == "snoozed"]
    references = _largest_references(connection, items, values, counted) if with_largest else {}

    def first(order: str) -> list[ActionItem]:
        selecting = f"where {_IS_COUNTED} order by {order}"
        return first_items(connection, items, selecting, values, _LISTED)

    titles = kind_titles(connection, {group["kind"] for group in counted})
    kinds = [
        KindTotal(
            service,
            kind,
            *_totals(same),
            *references.get((service, kind), (None, None)),
            titles[kind],
            _unknown_count(same),
        )
        for (service, kind), same in _grouped(counted, "service", "kind")
    ]
    owners = [
        OwnerTotal(
            owner, *_totals(same), [_count(same, age=age) for age in AGES], _unknown_count(same)
        )
        for (owner,), same in _grouped(counted, "owner")
    ]
    count, overdue_count, amount = _totals(counted)
    return Actions(
        count=count,
        overdue_count=overdue_count,
        amount_at_stake=amount or Decimal(0),
        awaiting_approval_count=_count(groups, state="awaiting_approval"),
        snoozed_count=_count(snoozed),
        kinds=sorted(kinds, key=lambda kind: kind.amount_at_stake or 0, reverse=True),
        owners=sorted(owners, key=lambda owner: owner.amount_at_stake or 0, reverse=True),
        largest=first(_LARGEST_FIRST) if with_largest else [],
        most_urgent=first(MOST_URGENT_FIRST),
        unknown_count=_unknown_count(counted),
        snoozed_amount=_totals(snoozed)[2] or Decimal(0),
        snoozed_unknown_count=_unknown_count(snoozed),
        request_count=len(approvals.waiting(connection, as_of=as_of)),
    )


def actions_about(connection: Connection, references: list[str]) -> list[ActionItem]:
    query = (
        f"select {ITEM_COLUMNS} from {items_as_of(connection, None)} "
        f"where reference = any(%s) and state <> 'closed' order by {MOST_URGENT_FIRST}"
    )
    return fetch_as(ActionItem, connection, query, [references])


def _largest_references(
    connection: Connection, items: str, values: dict[str, Any], groups: list[Row]
) -> dict[tuple[str, str], tuple[str | None, str | None]]:
    kinds = _grouped(groups, "service", "kind")
    amounts = [max(group["greatest"] for group in same) for _, same in kinds]
    found = connection.execute(_REFERENCES.format(items=items), values | {"amounts": amounts})
    return {(service, kind): (reference, subject) for service, kind, reference, subject in found}


def _grouped(groups: list[Row], *names: str) -> list[tuple[Any, list[Row]]]:
    found = defaultdict(list)
    for group in groups:
        found[tuple(group[name] for name in names)].append(group)
    return sorted(found.items(), key=lambda pair: str(pair[0]))


def _count(groups: list[Row], **wanted: object) -> int:
    return sum(group["count"] for group in groups if wanted.items() <= group.items())


def _unknown_count(groups: list[Row]) -> int:
    return sum(group["unknown_count"] for group in groups)


def _totals(groups: list[Row]) -> tuple[int, int, Decimal | None]:
    amounts = [group["amount"] for group in groups if group["amount"] is not None]
    return _count(groups), _count(groups, is_overdue=True), sum(amounts) if amounts else None


_IS_COUNTED = "opened_on <= %(opened_by)s and state in ('open', 'awaiting_approval')"

_TALLY = f"""
    select service, kind, owner, state, is_overdue,
        (array{list(AGES)})[width_bucket(age_days, array{list(AGES)})] as age,
        count(*), sum(amount_at_stake) as amount, coalesce(max(amount_at_stake), -1) as greatest,
        count(*) - count(amount_at_stake) as unknown_count
    from {{items}}
    where opened_on <= %(opened_by)s and state <> 'closed'
    group by 1, 2, 3, 4, 5, 6
"""

_REFERENCES = f"""
    select service, kind, min(reference collate "C"), min(subject collate "C") from {{items}}
    where {_IS_COUNTED} and coalesce(amount_at_stake, -1) = any(%(amounts)s::numeric[])
    group by service, kind, amount_at_stake
    order by amount_at_stake nulls first
"""
