"""The evening's GCF netting output: each trade in the net, then totals that agree with them."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from random import Random

from clearday.layouts import get_format
from clearday.simulation.desk import Terms, mro_record
from clearday.simulation.market import Market, cents, repo_interest, to_cent
from clearday.writing.encoding import Record

_ZERO = Decimal(0)
_TOO_LARGE_FOR_11_DIGITS = 1_000_000_000

ByCusip = defaultdict[str, Decimal]


class Netting:
    def __init__(self, market: Market, random: Random) -> None:
        self.trades: list[Terms] = []
        """Compared, and not yet reported as ended."""
        self._market = market
        self._random = random
        self._layouts = get_format("gcf-754").details
        self._last_total = self._last_allocation = _ZERO

    def day(self) -> Iterator[Record]:
        today = self._market.today
        positions, taps, forwards, marks = (ByCusip(Decimal) for _ in range(4))
        for trade in self.trades:
            cusip, direction = trade["cusip"], 1 if trade["transaction_type"] == "REVR" else -1
            if trade.get("is_cancelled"):
                yield self._record("27", trade)
            elif trade["start_date"] > today:
                mark = direction * self._forward_mark(trade)
                forwards[cusip] += direction * trade["start_amount"]
                marks[cusip] += mark
                yield self._forward(trade, mark)
            elif trade["settlement_date"] > today:
                positions[cusip] += direction * trade["start_amount"]
                leg = "START LEG" if trade["start_date"] == today else "BETWEEN"
                yield self._record("17", trade | {"netting_status": leg})
            else:
                taps[cusip] += direction * (trade["amount"] - trade["start_amount"])
                yield self._record("17", trade | {"netting_status": "END LEG"})
        self.trades = [
            trade
            for trade in self.trades
            if trade["settlement_date"] > today and not trade.get("is_cancelled")
        ]
        yield from self._positions(positions, taps)
        yield from self._forward_positions(forwards, marks)
        allocation = sum((min(mark, _ZERO) for mark in marks.values()), _ZERO)
        yield self._funds(sum(taps.values(), _ZERO), allocation)

    def _forward_mark(self, trade: Terms) -> Decimal:
        above_market = trade["repo_rate"] - self._market.repo_rate
        dates = trade["start_date"], trade["settlement_date"]
        return repo_interest(trade["start_amount"], above_market, *dates)

    def _forward(self, trade: Terms, mark: Decimal) -> Record:
        if trade.get("is_pending"):
            return self._record("39", trade | _money(forward_margin=mark, forward_finance=_ZERO))
        trade["is_pending"] = True
        if trade["amount"] < _TOO_LARGE_FOR_11_DIGITS:
            return self._record("26", trade | {"use_amount_formatted": False})
        large = {"use_amount_formatted": True, "amount": 0, "amount_formatted": trade["amount"]}
        return self._record("26", trade | large)

    def _positions(self, positions: ByCusip, taps: ByCusip) -> Iterator[Record]:
        for cusip in sorted({*positions, *taps}):
            position = positions[cusip]
            summary = _position("next_day_position", position) | _money(next_day_tap=taps[cusip])
            yield self._record("20", {"cusip": cusip} | summary)
            if position:
                due = {"clearance_type": "N", "settlement_date": self._market.day(1)}
                yield self._record("18", {"cusip": cusip} | due | _position("amount", position))

    def _forward_positions(self, forwards: ByCusip, marks: ByCusip) -> Iterator[Record]:
        for cusip, position in sorted(forwards.items()):
            money = _money(
                forward_amount=-position,
                forward_mark=marks[cusip],
                forward_mark_allocation=min(marks[cusip], _ZERO),
            )
            summary = {"cusip": cusip, "product_type": "TSY"} | money
            yield self._record("28", summary | _position("forward_position", position))

    def _funds(self, tap: Decimal, allocation: Decimal) -> Record:
        is_new_month = self._market.day(-1).month != self._market.today.month
        is_adjusted = self._random.random() < 0.2
        parts = {
            "opening_balance": self._last_total,
            "collected_paid": -self._last_total,
            "next_day_tap": tap,
            "forward_mark_allocation": allocation,
            "forward_mark_allocation_return": -self._last_allocation,
            "margin_interest": to_cent(-self._last_allocation * self._market.repo_rate / 36_000),
            "invoice_amount": -cents(self._random.randint(400_000, 900_000) * is_new_month),
            "misc_adjustment": -cents(self._random.randint(5_000, 50_000) * is_adjusted),
        }
        self._last_total, self._last_allocation = sum(parts.values(), _ZERO), allocation
        money = _money(
            **parts, total_funds_obligation=self._last_total, forward_mark_collateral=-allocation
        )
        reason = "CLEARING BANK CHARGE" if is_adjusted else None
        return self._record("21", money | {"misc_adjustment_reason": reason})

    def _record(self, record_id: str, terms: Terms) -> Record:
        return mro_record(self._layouts[record_id], terms | {"participant_id": self._market.member})


def _money(**amounts: Decimal) -> Terms:
    signs = {f"{name}_sign": "D" if amount < 0 else "C" for name, amount in amounts.items()}
    return {name: abs(amount) for name, amount in amounts.items()} | signs


def _position(name: str, amount: Decimal) -> Terms:
    return {name: abs(amount), f"{name}_sign": "S" if amount < 0 else "L"}
