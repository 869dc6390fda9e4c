"""The firm's own books: its open trades, with the clerks' mishaps, and its stock loans."""

from collections import deque
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from random import Random

from clearday.layouts import get_format
from clearday.simulation.books.blotter import Blotter
from clearday.simulation.desk import Terms
from clearday.simulation.loanet.loans import LoanetDesk
from clearday.simulation.market import Market
from clearday.simulation.truth.facts import Book, File, History
from clearday.simulation.truth.luck import Luck
from clearday.writing.encoding import Record, Values

_MONEY = ("quantity", "amount", "start_amount")
_LOANS = 6
_NON_CASH = "T"


def cancelled_and_rebooked(row: Terms) -> list[Terms]:
    return [row, row | {name: -row[name] for name in _MONEY if name in row}, row]


def marked_cancelled_and_rebooked(row: Terms) -> list[Terms]:
    return [row | {"status": "Cancelled"}, row]


def marked_cancelled_in_error(row: Terms) -> list[Terms]:
    return [row | {"status": "Cancelled"}]


def never_booked(row: Terms) -> list[Terms]:
    return []


_LEAVE_OUT = (marked_cancelled_in_error, never_booked)
_MISHAPS: dict[Callable[[Terms], list[Terms]], float] = {
    cancelled_and_rebooked: 0.02,
    marked_cancelled_and_rebooked: 0.01,
    **dict.fromkeys(_LEAVE_OUT, 0.005),
}


class TradeBook:
    def __init__(self, history: History, participant_id: str, luck: Luck, name: str) -> None:
        self._history, self._participant_id = history, participant_id
        self._luck, self._name = luck, name
        self._blotter = Blotter(Random(), faults=False)
        self._files_seen = 0
        self._services: set[str] = set()
        self._mishaps: dict[str, Callable[[Terms], list[Terms]] | None] = {}

    def live(self, day: date) -> None:
        for file in self._history.files[self._files_seen :]:
            deque(self._blotter.watch(line.record for line in file.lines), maxlen=0)
        self._files_seen = len(self._history.files)
        rows, left_out = [], {}
        for trade in self._blotter.rows(day, is_last_day=False):
            row, reference = trade | {"participant_id": self._participant_id}, trade["reference"]
            if reference not in self._mishaps:
                place = f"{self._name}book/{reference}"
                self._mishaps[reference] = self._luck.strike(place, _MISHAPS)
            mishap = self._mishaps[reference]
            rows += mishap(row) if mishap else [row]
            if mishap in _LEAVE_OUT:
                left_out[reference] = row["service"]
        # Until a book has had a row of a service, nothing says that it is meant to hold it.
        self._services.update(row["service"] for row in rows)
        missed = (reference for reference in left_out if left_out[reference] in self._services)
        self._history.books.append(Book(day, rows, frozenset(missed)))


class LoanBook:
    def __init__(self, history: History, market: Market, random: Random) -> None:
        self._history, self._market = history, market
        self._desk = LoanetDesk(market, random)

    def live(self, day: date) -> None:
        file = File(get_format("loanet-input"), day, self._market.day(1))
        for layout, values, _ in self._desk.files({"loanet-input": _LOANS})["loanet-input"]:
            terms = {**values, "participant_id": self._market.clearing_number.zfill(8)}
            if int(terms["xref"][-1]) % 2 == 0:
                terms["collateral_type"] = _NON_CASH
            file.add(Record(layout, terms))
        self._history.files.append(file)
        earnings = (_yearly_earnings(line.record.values) for line in file.lines)
        self._history.rebates[file] = sum(earnings, Decimal(0))


def _yearly_earnings(loan: Values) -> Decimal:
    """The lender pays interest on cash that it holds. With no cash, the borrower pays a fee."""
    borrower_pays = loan["collateral_type"] == _NON_CASH or loan["rebate_rate_sign"] == "N"
    we_pay = borrower_pays == (loan["borrow_or_loan"] == "B")
    money: Decimal = loan["amount"] * loan["rebate_rate"] / 100
    return -money if we_pay else money
