"""Stock trades that the firm submits to NSCC for its correspondents."""

from collections.abc import Iterator, Mapping
from itertools import count
from random import Random

from clearday.layouts import get_format
from clearday.simulation.desk import Desk, Stories, Story, Terms, wait
from clearday.simulation.market import Market, cents, clock_time, favourite
from clearday.simulation.nscc.output import NsccOutput
from clearday.writing.encoding import Record

_SHARES = (100, 200, 500, 50, 1000, 300, 25, 2500, 10, 5000, 750, 20_000)
_CORRESPONDENTS = ("HRBR", "SMMT", "PRAI", "GRNT", "LAKE", "CNYN")
_MARKETS = ("8", "1", "4", "9", "2", "7")


class NsccDesk(Desk):
    formats = ("nscc-03701", "nscc-utc", "nscc-cts")

    def __init__(self, market: Market, random: Random) -> None:
        super().__init__(market, random)
        self._layout = get_format("nscc-03701").details["detail"]
        self._serials = count(1)
        # Its own generator, so that what we send does not depend on the formats wanted.
        self._output = NsccOutput(market, Random(repr(random.getstate())))
        self._last_plain: Record | None = None
        self._last_corrected: Terms | None = None
        self._stories = Stories(
            random, {self._plain: 960, self._corrected: 18, self._reversed: 12, self._as_of: 10}
        )

    def files(self, sizes: Mapping[str, int]) -> dict[str, Iterator[Record]]:
        trades, totals = sizes.get("nscc-utc"), sizes.get("nscc-cts")
        size = sizes.get("nscc-03701") or (trades or totals or 0) // 2
        sent = self._stories.play_day(lambda count: count >= size)
        if not (trades or totals):
            return {"nscc-03701": sent}

        def is_enough(trade_count: int, total_count: int) -> bool:
            if trades:
                return trade_count >= trades
            # The market has only so many totals to give.
            return total_count >= sizes["nscc-cts"] or trade_count >= 10 * sizes["nscc-cts"]

        return {
            "nscc-03701": map(self._submitted, sent),
            "nscc-utc": self._output.trades(is_enough),
            "nscc-cts": self._output.summary(),
        }

    def _submitted(self, record: Record) -> Record:
        """NSCC fails only trades that nothing will amend."""
        replaces = self._last_corrected if record.values.get("trade_type") == "C" else None
        self._output.take(record.values, may_fail=record is self._last_plain, replaces=replaces)
        return record

    def _new_trade(self) -> Terms:
        return submission(self.market, self.random, f"N{next(self._serials):010}")

    def _plain(self) -> Story:
        self._last_plain = Record(self._layout, self._new_trade())
        yield self._last_plain

    def _as_of(self) -> Story:
        dates = {"trade_date": self.market.day(-1), "settlement_date": self.market.today}
        yield Record(self._layout, self._new_trade() | dates | {"trade_type": "A"})

    def _corrected(self) -> Story:
        trade = self._new_trade()
        yield Record(self._layout, trade)
        yield from wait(self.random.randint(0, 1))
        self._last_corrected = trade
        yield Record(self._layout, trade | {"trade_type": "C", "price": trade["price"] + cents(5)})

    def _reversed(self) -> Story:
        trade = self._new_trade()
        yield Record(self._layout, trade)
        days = self.random.randint(0, 1)
        yield from wait(days)
        marks = {"reversal": "R", "trade_type": "A" if days else None}
        yield Record(self._layout, other_way_round(trade) | marks)


def submission(market: Market, random: Random, xref: str) -> Terms:
    stock = favourite(random, market.stocks)
    shares = favourite(random, _SHARES)
    trade = {
        "submitter_id": market.clearing_number,
        "description": "TRADE",
        "xref": xref,
        "stock_or_bond": "S",
        "cusip": stock.cusip,
        "quantity": shares,
        "price": stock.price + cents(random.randrange(-20, 21)),
        "commission": cents(100 + shares),
        "trade_date": market.today,
        "trade_time": clock_time(random, 10, 16),
        "settlement_date": market.day(1),
        "market": favourite(random, _MARKETS),
        "currency": "USD",
        "submitter_side": "1",
        "buyer_id": market.clearing_number,
        "seller_id": favourite(random, market.clearing_firms),
        "buy_introducing_broker": favourite(random, _CORRESPONDENTS),
        "sell_introducing_broker": "DLRX",
    }
    return trade if random.random() < 0.5 else other_way_round(trade)


def other_way_round(trade: Terms) -> Terms:
    return trade | {
        "submitter_side": "2" if trade["submitter_side"] == "1" else "1",
        "buyer_id": trade["seller_id"],
        "seller_id": trade["buyer_id"],
        "buy_introducing_broker": trade["sell_introducing_broker"],
        "sell_introducing_broker": trade["buy_introducing_broker"],
    }
