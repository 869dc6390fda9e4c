"""What NSCC makes of a day's trades: its answers, the street's trades, and their summary."""

from collections.abc import Callable, Iterator
from itertools import count
from random import Random

from clearday.simulation.market import Market, deal
from clearday.simulation.nscc.reports import (
    ACCEPTED,
    BILATERAL,
    NO_RELATIONSHIP,
    PENDED,
    NsccReports,
    Trade,
    street_trade,
)
from clearday.writing.encoding import Record, Values

_LOST = None
_FATES = {ACCEPTED: 997, NO_RELATIONSHIP: 1, PENDED: 1, _LOST: 1}


class NsccOutput:
    """Each day: `take` what was submitted, then read out `trades`, then `summary`."""

    def __init__(self, market: Market, random: Random) -> None:
        self._market, self._random = market, random
        self._reports = NsccReports(market, random)
        self._fates = deal(random, _FATES)
        self._serials = count(1)
        self._submitted: list[tuple[Trade, Trade | None]] = []

    def take(self, sent: Values, *, may_fail: bool, replaces: Values | None) -> None:
        if code := next(self._fates) if may_fail else ACCEPTED:
            trade = Trade.as_sent(sent)._replace(reject_code=code)
            self._submitted.append((trade, Trade.as_sent(replaces) if replaces else None))

    def trades(self, is_enough: Callable[[int, int], bool]) -> Iterator[Record]:
        """Adds the street's until `is_enough` says so of the trades and the totals so far."""
        submitted, self._submitted = self._submitted, []
        for trade, replaced in submitted:
            yield self._reports.report(trade, replaced)
        yield self._reports.report(self._street_trade()._replace(netting=BILATERAL))
        for written in count(len(submitted) + 1):
            if is_enough(written, self._reports.total_count):
                return
            yield self._reports.report(self._street_trade())

    def summary(self) -> Iterator[Record]:
        return self._reports.summary()

    def _street_trade(self) -> Trade:
        return street_trade(self._market, self._random, f"S{next(self._serials):010}")
