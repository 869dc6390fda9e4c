"""GCF repos, as the comparison output reports them. Those that compare go on to netting."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from math import inf
from random import Random

from clearday.simulation.desk import Story, Terms
from clearday.simulation.ficc.comparison import ComparisonDesk, end_money
from clearday.simulation.ficc.gcf_netting import Netting
from clearday.simulation.market import Market, favourite
from clearday.writing.encoding import MAX_MRO_RECORDS, Record

_MILLIONS = (50, 100, 25, 150, 200, 75, 250, 500, 30, 1000)
_BROKERS = ("9900", "9910", "9920")
# A 754 is a snapshot, so it cannot be split. The rest is room for totals and late comparisons.
_MOST_TRADES_IN_A_754 = MAX_MRO_RECORDS * 9 // 10


class GcfDesk(ComparisonDesk):
    formats = ("gcf-752", "gcf-754")
    xref_prefix = "GC"

    def __init__(self, market: Market, random: Random) -> None:
        super().__init__(market, random)
        self._netting = Netting(market, random)

    def files(self, sizes: Mapping[str, int]) -> dict[str, Iterator[Record]]:
        # The 752 sets the pace, if it is wanted; the size of the 754 then follows from it.
        most_records = sizes.get("gcf-752", inf)
        most_trades = _MOST_TRADES_IN_A_754 if "gcf-754" in sizes else inf
        if "gcf-752" not in sizes:
            most_trades = min(most_trades, sizes["gcf-754"])

        def is_enough(count: int) -> bool:
            return count >= most_records or len(self._netting.trades) >= most_trades

        return {"gcf-752": self.stories.play_day(is_enough), "gcf-754": self._netting.day()}

    def story_weights(self) -> dict[Callable[[], Story], int]:
        return super().story_weights() | {self._forward: 60, self._change_rejected: 2}

    def new_terms(self, lead: int) -> Terms:
        rate = self.market.repo_rate + Decimal(self.random.randint(-3, 3)) / 100
        terms = {
            "transaction_type": self.random.choice(("REPO", "REVR")),
            "cusip": favourite(self.random, self.market.gcf_cusips),
            "repo_rate": rate,
            "start_amount": Decimal(favourite(self.random, _MILLIONS) * 1_000_000),
            "start_date": self.market.day(lead),
            "settlement_date": self.market.day(lead + self.random.choice((1, 1, 1, 1, 1, 2, 5))),
            "locked_in": "L",
            "submitter_id": favourite(self.random, _BROKERS),
        }
        return terms | {"amount": end_money(terms, rate)}

    def repriced(self, trade: Terms) -> Terms:
        rate = trade["repo_rate"] + Decimal("0.01")
        return {"repo_rate": rate, "amount": end_money(trade, rate)}

    def compare(self, trade: Terms, record_id: str = "01", **extra: object) -> Story:
        yield self.event("40", trade, affirmed_by="SYSTEM", affirmation_time="OVERNIGHT")
        yield from super().compare(trade, record_id, **extra)
        self._netting.trades.append(trade)

    def _forward(self) -> Story:
        return self.submit_and_compare(self.new_trade(lead=self.random.randint(1, 4)))

    def _change_rejected(self) -> Story:
        trade = self.new_trade()
        yield from self.submit_and_compare(trade)
        mistake = {"repo_rate": "3..9", "repo_rate_error": True}
        yield self.echo("34", trade, command="MFY", continuation="1", **mistake)
