"""GSD and GCF: the simulator's own desks, with a witness to each trade that binds the firm."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from random import Random

from clearday.layouts import get_format
from clearday.simulation.desk import Stories, Story, Terms
from clearday.simulation.ficc.comparison import ComparisonDesk
from clearday.simulation.market import Market
from clearday.simulation.truth.facts import Cash, Deal, File, History, Line, Version
from clearday.writing.encoding import Values

_FUNDS = {
    ("gsd-1018", "50"): "GSD funds PM",
    ("gsd-1019", "21"): "GSD funds AM",
    ("gcf-754", "21"): "GCF funds",
}
_SUBMITTED, _ANSWERED = "07", ("01", "02", "03", "24")
_PAYS_FIRST = ("BUY", "REVR")


class FiccBusiness:
    def __init__(self, history: History, desk: ComparisonDesk, source: str) -> None:
        self._history, self._desk, self._source = history, desk, source
        self._deals: dict[str, Deal] = {}
        self._last_line: Line
        desk.witness = self._witness
        desk.stories = Stories(desk.random, _evened(desk.story_weights(), desk.random))

    def live(self, day: date) -> None:
        comparison = self._desk.formats[0]
        sizes = {comparison: self._desk.random.randint(2, 7)}
        for name, records in self._desk.files(sizes).items():
            file = File(get_format(name), day, self._desk.market.day(1))
            self._history.files.append(file)
            for record in records:
                self._last_line = line = file.add(record)
                if name == comparison and "transaction_id" in record.values:
                    self._follow(self._deal(record.values["transaction_id"]), line)
                elif source := _FUNDS.get((name, record.layout.name)):
                    self._history.deals.append(_funds(source, line, self._desk.market))
            if name == "gsd-1019":
                self._history.fails[file] = _fails(file)

    def _deal(self, transaction_id: str) -> Deal:
        if transaction_id not in self._deals:
            self._deals[transaction_id] = Deal(self._source, transaction_id)
            self._history.deals.append(self._deals[transaction_id])
        return self._deals[transaction_id]

    def _follow(self, deal: Deal, line: Line) -> None:
        deal.parts.append(line)
        if line.record.layout.name == _SUBMITTED:
            deal.unconfirmed = _cash(line.record.values)
        elif line.record.layout.name in _ANSWERED:
            deal.unconfirmed = {}

    def _witness(self, trade: Terms) -> None:
        version = Version(_cash(trade), self._desk.market.today, self._last_line)
        self._deal(trade["transaction_id"]).versions.append(version)


def _evened(
    weights: dict[Callable[[], Story], int], random: Random
) -> dict[Callable[[], Story], int]:
    """In so few trades, the rare stories must be common."""
    return {story: 1 + weights[story] // 100 for story in random.sample([*weights], len(weights))}


def _cash(trade: Values) -> Cash:
    if trade.get("is_cancelled"):
        return {}
    sign = -1 if trade["transaction_type"] in _PAYS_FIRST else 1
    if trade.get("start_date"):
        return {
            trade["start_date"]: sign * trade["start_amount"],
            trade["settlement_date"]: -sign * trade["amount"],
        }
    return {trade["settlement_date"]: trade["amount"] and sign * trade["amount"]}


def _funds(source: str, line: Line, market: Market) -> Deal:
    values = line.record.values
    total = values["total_funds_obligation"]
    amount = -total if values["total_funds_obligation_sign"] == "D" else total
    moves_on = market.today if source == "GSD funds PM" else market.day(1)
    return Deal(source, str(line.file), [Version({moves_on: amount}, market.today, line)], [line])


def _fails(file: File) -> list[tuple[str, Decimal]]:
    everything = (line.record.values for line in file.lines)
    return sorted((v["cusip"], v["amount"]) for v in everything if v.get("clearance_type") == "F")
