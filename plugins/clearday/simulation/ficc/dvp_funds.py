"""GSD's two daily cycles of funds, each of which opens with the total of the one before."""

from collections.abc import Iterator
from decimal import Decimal
from random import Random

from clearday.layouts import Layout, get_format
from clearday.simulation.desk import Terms, record_of
from clearday.writing.encoding import Record

_MOST_IN_THE_MAIN_RECORD = Decimal("999999999.99")


class DvpFunds:
    def __init__(self, member: str, random: Random) -> None:
        self._member, self._random = member, random
        self._total = self._allocation = Decimal(0)

    def intraday(self) -> Iterator[Record]:
        """The forward trades are marked again at noon."""
        move = Decimal(self._random.randint(-5_000_000, 5_000_000)) / 100
        yield self._cycle(get_format("gsd-1018").details["50"], self._allocation + move, {})

    def end_of_day(self, allocation: Decimal, parts: dict[str, Decimal]) -> Record:
        return self._cycle(get_format("gsd-1019").details["21"], allocation, parts)

    def _cycle(self, layout: Layout, allocation: Decimal, parts: dict[str, Decimal]) -> Record:
        amounts = parts | {
            "opening_balance": self._total,
            "collected_paid": -self._total,
            "forward_mark_allocation": allocation,
            "forward_mark_allocation_return": -self._allocation,
        }
        self._total, self._allocation = sum(amounts.values(), Decimal(0)), allocation
        terms: Terms = {"participant_id": self._member}
        for name, amount in (amounts | {"total_funds_obligation": self._total}).items():
            if abs(amount) > _MOST_IN_THE_MAIN_RECORD:
                terms |= credit(name, Decimal(0)) | credit(f"overflow_{name}", amount)
            else:
                terms |= credit(name, amount)
        return record_of(layout, terms)


def credit(name: str, amount: Decimal) -> Terms:
    return {name: abs(amount), f"{name}_sign": "D" if amount < 0 else "C"}


def long(name: str, par: Decimal) -> Terms:
    return {name: abs(par), f"{name}_sign": "S" if par < 0 else "L"}
