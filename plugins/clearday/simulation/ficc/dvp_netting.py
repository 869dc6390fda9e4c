"""GSD's evening: the day's deliveries clear or fail, and compared trades net into the next's."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import count
from random import Random
from typing import NamedTuple

from clearday.layouts import get_format
from clearday.simulation.desk import Terms, record_of
from clearday.simulation.ficc.dvp_funds import DvpFunds, credit, long
from clearday.simulation.market import Market, to_cent
from clearday.writing.encoding import Record

_MOST_TRADES = 20_000
"""A 1019 is one file of 99,999 records at most, so further trades stay compared."""
_FAIL_EVERY = 9


class _Leg(NamedTuple):
    netting_status: str
    day: date
    par: Decimal
    money: Decimal
    """Both are positive where we receive the securities."""


@dataclass(frozen=True)
class _Obligation:
    id: str
    original_id: str
    cusip: str
    par: Decimal
    amount: Decimal
    previous_id: str | None = None


class DvpNetting:
    def __init__(self, market: Market, random: Random, funds: DvpFunds) -> None:
        self._market, self._random, self._funds = market, random, funds
        self._layouts = get_format("gsd-1019").details
        self._trades: dict[str, Terms] = {}
        self._forward: set[str] = set()
        self._due: list[_Obligation] = []
        self._serials = count(1)

    def note(self, record_id: str, terms: Terms) -> None:
        """Follows the comparison output."""
        key = terms["transaction_id"]
        is_new = record_id in ("01", "02") and len(self._trades) < _MOST_TRADES
        if is_new or (record_id in ("06", "29", "33") and key in self._trades):
            # A trade on yield is marked at par until it has an amount.
            self._trades[key] = terms | {"amount": terms["amount"] or terms["quantity"]}
        elif record_id == "03":
            self._trades.pop(key, None)
            self._forward.discard(key)

    def day(self) -> Iterator[Record]:
        fails: dict[str, list[_Obligation]] = defaultdict(list)
        yield from self._clearances(fails)
        netted: dict[str, list[_Leg]] = defaultdict(list)
        forward: dict[str, list[_Leg]] = defaultdict(list)
        for trade in list(self._trades.values()):
            yield from self._trade_tonight(trade, netted, forward)
        tap = allocation = Decimal(0)
        for note in self._market.treasuries:
            cusip, price = note.cusip, note.price
            if netted[cusip] or fails[cusip]:
                par, mark = _marked(netted[cusip], price)
                # FICC moves securities at its own price, and pays the difference in funds.
                tap += mark
                yield from self._position(cusip, price, par, mark, fails[cusip])
            if forward[cusip]:
                par, mark = _marked(forward[cusip], price)
                allocation += mark
                terms = long("forward_position", par) | credit("forward_mark_allocation", mark)
                yield self._record("28", terms | {"cusip": cusip, "price": price})
        yield self._funds.end_of_day(allocation, {"next_day_tap": tap})

    def _clearances(self, fails: dict[str, list[_Obligation]]) -> Iterator[Record]:
        due, self._due = self._due, []
        turn = self._random.randrange(max(1, min(_FAIL_EVERY, len(due))))
        for place, obligation in enumerate(due):
            is_late_again = obligation.previous_id and self._random.random() < 0.5
            is_failing = place % _FAIL_EVERY == turn or is_late_again
            share = self._random.choice((0, 0, Decimal("0.5"))) if is_failing else 1
            par, amount = to_cent(obligation.par * share), to_cent(obligation.amount * share)
            cleared = {
                "opening_par": abs(obligation.par),
                "quantity_cleared": abs(par),
                "amount_cleared": amount,
                "remaining_quantity": abs(obligation.par - par),
                "clearance_method": "C" if share else "N",
            }
            yield self._record("23", _terms(obligation) | cleared)
            if is_failing:
                rest = replace(
                    obligation,
                    id=self._new_id(),
                    previous_id=obligation.id,
                    par=obligation.par - par,
                    amount=obligation.amount - amount,
                )
                fails[obligation.cusip].append(rest)

    def _trade_tonight(
        self, trade: Terms, netted: dict[str, list[_Leg]], forward: dict[str, list[_Leg]]
    ) -> Iterator[Record]:
        key, tomorrow = trade["transaction_id"], self._market.day(1)
        ids = {"transaction_id": key, "xref": trade["xref"]}
        later = [leg for leg in _legs(trade) if leg.day > tomorrow]
        if key in self._forward and not later:
            self._forward.remove(key)
            yield self._record("27", ids)
        for leg in _legs(trade):
            if leg.day == tomorrow:
                netted[trade["cusip"]].append(leg)
                yield self._record("17", ids | {"netting_status": leg.netting_status})
        forward[trade["cusip"]] += later
        if not later:
            del self._trades[key]
        elif key not in self._forward:
            self._forward.add(key)
            yield self._record("26", ids | {"amount": f"{trade['amount']:.0f}"})
            yield self._record("39", ids)

    def _position(
        self, cusip: str, price: Decimal, par: Decimal, tap: Decimal, fails: list[_Obligation]
    ) -> Iterator[Record]:
        obligations = list(fails)
        if par:
            new_id = self._new_id()
            amount = to_cent(abs(par) * price / 100)
            obligations.append(_Obligation(new_id, new_id, cusip, par, amount))
        self._due += obligations
        for obligation in obligations:
            kind = {"clearance_type": "F" if obligation.previous_id else "N"}
            due = {"settlement_date": self._market.day(1)}
            yield self._record("18", _terms(obligation) | kind | due)
        terms = long("next_day_position", par) | credit("next_day_tap", tap)
        terms |= long("fail_position", sum((fail.par for fail in fails), Decimal(0)))
        yield self._record("20", terms | {"cusip": cusip, "settlement_price": price})

    def _new_id(self) -> str:
        return f"N{next(self._serials) % 100_000:05}-{self._market.today:%m%d}"

    def _record(self, record_id: str, terms: Terms) -> Record:
        return record_of(self._layouts[record_id], terms | {"participant_id": self._market.member})


def _legs(trade: Terms) -> list[_Leg]:
    side = 1 if trade["transaction_type"] in ("BUY", "REVR") else -1
    par, amount = Decimal(side * trade["quantity"]), side * trade["amount"]
    if "start_date" not in trade:
        return [_Leg("TRADE", trade["settlement_date"], par, amount)]
    return [
        _Leg("START LEG", trade["start_date"], par, side * trade["start_amount"]),
        _Leg("END LEG", trade["settlement_date"], -par, -amount),
    ]


def _marked(legs: list[_Leg], price: Decimal) -> tuple[Decimal, Decimal]:
    """Their net par, and its worth at this price beyond their contract money."""
    par = sum((leg.par for leg in legs), Decimal(0))
    return par, to_cent(par * price / 100) - sum(leg.money for leg in legs)


def _terms(obligation: _Obligation) -> Terms:
    return long("quantity", obligation.par) | {
        "transaction_id": obligation.id,
        "previous_transaction_id": obligation.previous_id,
        "original_transaction_id": obligation.original_id,
        "cusip": obligation.cusip,
        "amount": obligation.amount,
    }
