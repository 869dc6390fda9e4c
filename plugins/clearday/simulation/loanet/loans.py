"""The firm's open stock loans, and what Loanet says when it has compared them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import count
from math import ceil
from random import Random

from clearday.layouts import get_format
from clearday.simulation.desk import Desk, Terms
from clearday.simulation.market import (
    LONG_CLEARING_NUMBER,
    Market,
    Security,
    deal,
    favourite,
    settlement_day,
)
from clearday.writing.encoding import Record

_SHARES = (1000, 5000, 500, 2500, 10_000, 200, 25_000, 100_000)
_MARGIN_PERCENT = 102
_DISPUTE_WEIGHTS = {"rebate_rate": 25, "we_know": 18, "they_know": 16, "not_returned": 4}
_DISPUTE_WEIGHTS |= {"quantity": 20, "amount": 12, "delivery_date": 5}
"""A kind of break, or the field in which the contra's books differ from ours."""

_DAILY_RETURNS = 0.07
_NEW_LOANS_IN_DISPUTE = 0.08
_DAILY_NEW_DISPUTES = 0.01


@dataclass(slots=True)
class _Loan:
    xref: str
    contra_id: str
    borrow_or_loan: str
    stock: Security
    quantity: int
    rate: Decimal
    delivery_date: date
    dispute: str | None = None
    disputed_until: date = date.min


class LoanetDesk(Desk):
    formats = ("loanet-input", "loanet-output")

    def __init__(self, market: Market, random: Random) -> None:
        super().__init__(market, random)
        self._loans: list[_Loan] = []
        self._serials = count(1)
        self._disputes = deal(random, _DISPUTE_WEIGHTS)

    def files(self, sizes: Mapping[str, int]) -> dict[str, Iterator[Record]]:
        self._turn_over(max(sizes.get(name, 0) for name in self.formats))
        both = {"loanet-input": self._input(), "loanet-output": self._output()}
        return {name: records for name, records in both.items() if name in sizes}

    def _turn_over(self, size: int) -> None:
        """Some loans are returned, some disputes start or end, and new loans fill the book."""
        is_first_day = not self._loans
        self._loans = [loan for loan in self._loans if self._stays_open(loan)]
        for loan in self._loans:
            if loan.disputed_until < self.market.today:
                loan.dispute = None
                if self.random.random() < _DAILY_NEW_DISPUTES:
                    self._start_dispute(loan, "rebate_rate", favourite(self.random, range(8)))
        while len(self._loans) < size:
            loan = self._new_loan(days_ago=self.random.randint(0, 40) if is_first_day else 0)
            # The first few disputes are one of each kind, and last, so that every run shows them.
            if is_first_day and len(self._loans) < len(_DISPUTE_WEIGHTS):
                self._start_dispute(loan, next(self._disputes), self.random.randint(10, 15))
            elif self.random.random() < _NEW_LOANS_IN_DISPUTE:
                self._start_dispute(loan, next(self._disputes), favourite(self.random, range(15)))
            self._loans.append(loan)

    def _stays_open(self, loan: _Loan) -> bool:
        if loan.disputed_until >= self.market.today:
            return True
        return loan.dispute != "they_know" and self.random.random() > _DAILY_RETURNS

    def _start_dispute(self, loan: _Loan, dispute: str, days: int) -> None:
        loan.dispute, loan.disputed_until = dispute, self.market.day(days)

    def _new_loan(self, days_ago: int) -> _Loan:
        random = self.random
        is_hard_to_borrow = random.random() < 0.12
        spread = random.randint(40, 200) if is_hard_to_borrow else random.randint(1, 4)
        return _Loan(
            xref=f"SL{next(self._serials):09}",
            contra_id=favourite(random, self.market.clearing_firms).zfill(8),
            borrow_or_loan=random.choice("BLL"),
            stock=favourite(random, self.market.stocks),
            quantity=favourite(random, _SHARES) + 100 * random.randrange(5),
            rate=self.market.repo_rate - Decimal(spread) / 8,
            delivery_date=self.market.day(-days_ago),
        )

    def _input(self) -> Iterator[Record]:
        layout = get_format("loanet-input").details["detail"]
        for loan in self._loans:
            if loan.dispute != "they_know":
                yield Record(layout, _contract(loan) | {"mark_eligible": True})

    def _output(self) -> Iterator[Record]:
        layout = get_format("loanet-output").details["detail"]
        for loan in self._loans:
            if loan.dispute not in ("they_know", "not_returned"):
                result = "W" if loan.dispute else "M"
                yield Record(layout, _contract(loan) | {"comparison_result": result})
            if loan.dispute not in (None, "we_know", "not_returned"):
                yield Record(layout, _their_contract(loan) | {"comparison_result": "T"})


def _contract(loan: _Loan) -> Terms:
    return {
        "participant_id": LONG_CLEARING_NUMBER,
        "contra_id": loan.contra_id,
        "borrow_or_loan": loan.borrow_or_loan,
        "xref": loan.xref,
        "cusip": loan.stock.cusip,
        "quantity": loan.quantity,
        "amount": loan.quantity * ceil(loan.stock.price * _MARGIN_PERCENT / 100),
        "collateral_type": "C",
        "delivery_date": loan.delivery_date,
        "internal_account": f"77{loan.contra_id}",
        "margin_percent": _MARGIN_PERCENT,
        "rounding_direction": "U",
        "rounding_factor": 1,
        "marks_include_interest": False,
        "dividend_rate": 100,
        "income_tracking": True,
        "occ_hedge": False,
        **_rebate(loan.rate),
    }


def _their_contract(loan: _Loan) -> Terms:
    theirs = _contract(loan) | {"xref": None, "internal_account": None}
    mark = theirs["amount"] // loan.quantity
    match loan.dispute:
        case "rebate_rate":
            theirs |= _rebate(loan.rate + Decimal("0.125"))
        case "quantity":
            theirs |= {"quantity": loan.quantity - 100, "amount": (loan.quantity - 100) * mark}
        case "amount":
            theirs["amount"] = loan.quantity * (mark + 1)
        case "delivery_date":
            theirs["delivery_date"] = settlement_day(loan.delivery_date, -1)
    return theirs


def _rebate(rate: Decimal) -> Terms:
    return {"rebate_rate": abs(rate), "rebate_rate_sign": "N" if rate < 0 else None}
