"""What must hold of the marts after every run. Each check gives its complaints."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from clearday.simulation.truth import Firm, Knowledge, PaymentKey
from clearday.simulation.truth.facts import Parcel
from clearday.warehouse import Warehouse
from tests.support.pipeline import rows

Row = dict[str, Any]
Complaints = Iterator[tuple[str, str]]
"""What each is about, and what is wrong with that."""

_QUERIES = {
    "payments": "select * from marts.fct_payments",
    "items": "select * from marts.fct_action_items",
    "breaks": "select participant_id, business_date, reference, break_type, differing_fields "
    "from marts.fct_book_breaks",
    "rebates": "select participant_id, sum(rebate_accrual) "
    "from marts.fct_loan_contracts group by participant_id",
}


class Marts:
    """Their rows, by participant."""

    def __init__(self, warehouse: Warehouse) -> None:
        self._rows: dict[tuple[str, str], list[Row]] = defaultdict(list)
        self.files_with_items: set[int] = set()
        for name, query in _QUERIES.items():
            for row in rows(warehouse, query):
                self._rows[name, (row["participant_id"] or "").lstrip("0")].append(row)
                if name == "items":
                    self.files_with_items.add(row["file_id"])

    def of(self, firm: Firm, name: str) -> list[Row]:
        return self._rows[name, firm.participant_id]


@dataclass(frozen=True)
class Scene:
    """One firm after one run."""

    firm: Firm
    known: Knowledge
    marts: Marts
    file_ids: dict[Parcel, int]
    today: date
    is_all_mended: bool
    tally: Counter[str]

    def rows(self, name: str) -> list[Row]:
        return self.marts.of(self.firm, name)


def payments_are_true_or_marked(scene: Scene) -> Complaints:
    truth = scene.known.payments()
    shown = {
        PaymentKey(row["source"], row["settlement_date"]): row for row in scene.rows("payments")
    }
    if len(shown) != len(scene.rows("payments")):
        yield "a payment", "has two rows"
    for key in sorted({*truth, *shown}):
        row, payment, name = shown.get(key), truth.get(key), f"{key.source} of {key.day}"
        possible = payment.possible if payment else {Decimal(0)}
        true = "nothing"
        if payment:
            true = f"{payment.truth} ({', '.join(deal.reference for deal in payment.deals)})"
        if not row:
            if payment and payment.must_show:
                yield name, f"has no row; the truth is {true}"
            continue
        standing = row["standing"]
        scene.tally[f"{key.source}: {standing}"] += 1
        if standing == "incomplete":
            if not row["reasons"]:
                yield name, "is incomplete, and does not say why"
            continue
        scene.tally["compared with one possible amount"] += len(possible) == 1
        if row["amount"] not in possible:
            yield name, f"is {row['amount']}, {standing}; the truth is {true}"
        if standing == "final" and not (payment and payment.is_stated):
            yield name, "is final, though we have read no statement of it"


def nothing_mended_is_incomplete(scene: Scene) -> Complaints:
    if not scene.is_all_mended:
        return
    unpriced = {key for key, payment in scene.known.payments().items() if payment.truth is None}
    for row in scene.rows("payments"):
        key = PaymentKey(row["source"], row["settlement_date"])
        if row["standing"] == "incomplete" and key not in unpriced:
            yield f"{key.source} of {key.day}", f"is still incomplete: {row['reasons']}"


def unconfirmed_money_stands_beside_the_payment(scene: Scene) -> Complaints:
    if not scene.is_all_mended:
        return
    true, shown = Counter(), Counter()
    for deal in scene.firm.history.deals:
        for day, amount in deal.unconfirmed.items():
            true[deal.source, day, "pay" if amount < 0 else "receive"] += abs(amount)
    for row in scene.rows("payments"):
        for way in "pay", "receive":
            shown[row["source"], row["settlement_date"], way] = row[f"unconfirmed_to_{way}"]
    scene.tally["unconfirmed amounts compared"] += len(true)
    for key in sorted({*true, *shown}):
        if shown[key] != true[key]:
            source, day, way = key
            yield f"{source} of {day}", f"has {shown[key]} to {way}; the truth is {true[key]}"


def what_nscc_did_not_take_is_listed(scene: Scene) -> Complaints:
    listed = {(item["kind"], item["reference"]) for item in scene.rows("items")}
    for need in scene.known.needs():
        scene.tally["items looked for"] += 1
        if (need.kind, need.reference) not in listed:
            yield f"{need.reference} of {need.day}", f"has no item {need.kind}"


def unreadable_files_are_listed(scene: Scene) -> Complaints:
    for parcel in scene.known.unreadable():
        is_ours = parcel.file.format.name == "nscc-03701"  # NSCC's answer may make it good
        if not (is_ours and parcel.damage):
            scene.tally["items looked for"] += 1
            if scene.file_ids[parcel] not in scene.marts.files_with_items:
                yield str(parcel.file), "is unreadable, and has no item"


def missing_files_are_listed(scene: Scene) -> Complaints:
    listed = [item for item in scene.rows("items") if item["kind"] == "missing_file"]
    for file in scene.known.overdue:
        scene.tally["items looked for"] += 1
        if not any(item["opened_on"] == file.day for item in listed):
            yield str(file), "is missing, and has no item"
    if scene.is_all_mended:
        for item in listed:
            yield item["action_item_id"], f"is open, though all has come: {item['what_to_do']}"


def each_open_fail_is_listed_once(scene: Scene) -> Complaints:
    fails = [item for item in scene.rows("items") if item["kind"] == "gsd_fail"]
    listed = sorted((item["cusip"], item["amount_at_stake"]) for item in fails)
    true = scene.known.open_fails()
    if true is not None:
        scene.tally["open fails compared"] += len(true)
        if listed != true:
            yield "the open fails", f"are {_listed(true)}, but the items {_listed(listed)}"


def rebates_add_up(scene: Scene) -> Complaints:
    shown, true = sum(row["sum"] for row in scene.rows("rebates")), scene.known.rebates()
    if abs(shown - true) >= Decimal("0.005"):
        yield "the rebates", f"add up to {shown:.2f}; the truth is {true:.2f}"


def books_break_only_where_they_are_wrong(scene: Scene) -> Complaints:
    if not scene.is_all_mended:
        return
    history = scene.firm.history
    true = {(book.day, ref, "house_only") for book in history.books for ref in book.left_out}
    shown = {(r["business_date"], r["reference"], r["break_type"]) for r in scene.rows("breaks")}
    scene.tally["rows of books compared"] += sum(len(book.rows) for book in history.books)
    for day, reference, kind in sorted(true ^ shown):
        if reference not in history.disputed:
            has = "lacks the" if (day, reference, kind) in true else "has a false"
            yield f"{reference} in the book of {day}", f"{has} break {kind}"


def _listed(fails: list[tuple[str, Decimal]]) -> str:
    return ", ".join(f"{cusip} {amount}" for cusip, amount in fails) or "none"


CHECKS = (
    payments_are_true_or_marked,
    nothing_mended_is_incomplete,
    unconfirmed_money_stands_beside_the_payment,
    what_nscc_did_not_take_is_listed,
    unreadable_files_are_listed,
    missing_files_are_listed,
    each_open_fail_is_listed_once,
    rebates_add_up,
    books_break_only_where_they_are_wrong,
)
