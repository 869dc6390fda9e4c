"""A GSD member of today: comparison in the 1017, and netting and funds in the 1019 and 1018."""

from collections.abc import Callable, Iterator, Mapping
from random import Random

from clearday.simulation.desk import Story, Terms, record_of
from clearday.simulation.ficc.dvp_funds import DvpFunds
from clearday.simulation.ficc.dvp_netting import DvpNetting
from clearday.simulation.ficc.gsd import GsdDesk
from clearday.simulation.market import Market
from clearday.writing.encoding import Record


class DvpDesk(GsdDesk):
    formats = ("gsd-1017", "gsd-1018", "gsd-1019")
    xref_prefix = "GD"
    first_serial = 0x800001  # clear of a 137's ids, should both be asked for

    def __init__(self, market: Market, random: Random) -> None:
        super().__init__(market, random)
        self._funds = DvpFunds(market.member, random)
        self._netting = DvpNetting(market, random, self._funds)

    def files(self, sizes: Mapping[str, int]) -> dict[str, Iterator[Record]]:
        return {
            "gsd-1017": self.comparison(sizes.get("gsd-1017") or sizes.get("gsd-1019", 1)),
            "gsd-1018": self._funds.intraday(),
            "gsd-1019": self._netting.day(),
        }

    def story_weights(self) -> dict[Callable[[], Story], int]:
        weights = super().story_weights()
        del weights[self._changes_rejected]  # the 1017 has no 34 or 35
        return weights

    def event(self, record_id: str, trade: Terms, **extra: object) -> Record:
        terms = trade | extra
        self._netting.note(record_id, terms)
        if record_id == "29":
            terms["amount"] = f"{terms['amount'] * 100:011.0f}"
        return record_of(self.layouts[record_id], terms)
