"""The open action items: the largest, and a tally of all."""

from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from operator import itemgetter

from clearday.reports.fetching import fetch, fetch_as
from clearday.warehouse import Connection

LARGEST_FIRST = (
    "amount_at_stake desc nulls last, is_overdue desc, opened_on, "
    'reference collate "C", action_item_id'
)
_LARGEST_LISTED = 12

_TITLES = {
    "bond_without_amount": "Bond with no amount",
    "book_mismatch": "Book differs",
    "book_missing": "Not in our book",
    "book_only": "Only in our book",
    "clearing_file_awaited": "Book awaits a file",
    "cost_basis_house_rejected": "Rejected by CBRS",
    "cost_basis_not_returned": "Not returned by CBRS",
    "failed_file": "File not loaded",
    "gcf_break": "Reconciliation break",
    "gsd_break": "Reconciliation break",
    "gsd_fail": "Fail",
    "loan_not_returned": "Loan not compared",
    "loan_they_know": "Loan only they know",
    "loan_we_know": "Loan only we know",
    "nscc_amendment_unmatched": "Amendment with no trade",
    "nscc_break": "Trade summary break",
    "nscc_house_rejected": "Rejected by NSCC",
    "nscc_not_returned": "Not returned by NSCC",
    "nscc_pended": "Pended by NSCC",
    "rejected_records": "Many rejected records",
    "trade_advisory": "Advisory",
    "trade_cancel_requested": "Cancel requested",
    "trade_deleted": "Deleted by FICC",
    "trade_rejected": "Rejected by FICC",
    "trade_terms_missing": "Trade with no terms",
    "trade_uncompared": "Uncompared trade",
}


def kind_title(kind: str) -> str:
    return _TITLES.get(kind) or kind.replace("_", " ").capitalize()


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


@dataclass(frozen=True)
class KindTotal:
    service: str
    kind: str
    count: int
    overdue_count: int
    amount_at_stake: Decimal | None
    largest_reference: str | None


@dataclass(frozen=True)
class Actions:
    count: int
    overdue_count: int
    amount_at_stake: Decimal
    kinds: list[KindTotal]
    largest: list[ActionItem]


_COLUMNS = [field.name for field in fields(ActionItem)]


def open_actions(connection: Connection, opened_by: date) -> Actions:
    rows = fetch(connection, _RANKED, [opened_by])
    tally = itemgetter("service", "kind", "count", "overdue_count", "total", "reference")
    kinds = [KindTotal(*tally(row)) for row in rows if row["place_in_kind"] == 1]
    kinds.sort(key=lambda kind: kind.amount_at_stake or 0, reverse=True)
    return Actions(
        count=sum(kind.count for kind in kinds),
        overdue_count=sum(kind.overdue_count for kind in kinds),
        amount_at_stake=sum(filter(None, (kind.amount_at_stake for kind in kinds)), Decimal(0)),
        kinds=kinds,
        largest=[
            ActionItem(**{name: row[name] for name in _COLUMNS}) for row in rows[:_LARGEST_LISTED]
        ],
    )


def actions_about(connection: Connection, references: list[str]) -> list[ActionItem]:
    query = (
        f"select {', '.join(_COLUMNS)} from marts.fct_action_items "
        f"where reference = any(%s) order by {LARGEST_FIRST}"
    )
    return fetch_as(ActionItem, connection, query, [references])


# The view is costly, so one pass gives both the list and the tally.
_RANKED = f"""
    with placed as (
        select *, row_number() over (order by {LARGEST_FIRST}) as place
        from marts.fct_action_items
        where opened_on <= %s
    ),

    tallied as (
        select
            *,
            row_number() over (same_kind order by place) as place_in_kind,
            count(*) over same_kind as count,
            count(*) filter (where is_overdue) over same_kind as overdue_count,
            sum(amount_at_stake) over same_kind as total
        from placed
        window same_kind as (partition by service, kind)
    )

    select * from tallied
    where place <= {_LARGEST_LISTED} or place_in_kind = 1
    order by place
"""
