"""Treasury trades and repos, as GSD's comparison output reports them."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import ClassVar

from clearday.simulation.desk import NEXT_DAY, Story, Terms
from clearday.simulation.ficc.comparison import ComparisonDesk, end_money
from clearday.simulation.market import favourite, to_cent
from clearday.writing.encoding import Record

_MILLIONS = (5, 10, 1, 25, 2, 50, 15, 20, 3, 40)
_LAST_SEQUENCE = 999_999


class GsdDesk(ComparisonDesk):
    formats: ClassVar[tuple[str, ...]] = ("gsd-137",)
    xref_prefix = "GS"

    def files(self, sizes: Mapping[str, int]) -> dict[str, Iterator[Record]]:
        return {"gsd-137": self._day(sizes["gsd-137"])}

    def story_weights(self) -> dict[Callable[[], Story], int]:
        own = {self._commission_changed: 10, self._when_issued: 8, self._changes_rejected: 1}
        return super().story_weights() | own

    def new_terms(self, lead: int) -> Terms:
        return self._repo(lead) if self.random.random() < 0.3 else self._cash(lead)

    def repriced(self, trade: Terms) -> Terms:
        if "start_amount" in trade:
            rate = trade["price_or_rate"] + Decimal("0.01")
            return {"price_or_rate": rate, "amount": end_money(trade, rate)}
        price = trade["price_or_rate"] + Decimal(1) / 64
        return {"price_or_rate": price, "amount": to_cent(trade["quantity"] * price / 100)}

    def _day(self, size: int) -> Iterator[Record]:
        yield from self.comparison(size)
        yield self._price_report()

    def comparison(self, size: int) -> Iterator[Record]:
        records = self.stories.play_day(lambda count: count >= size)
        for sequence, record in enumerate(records, start=1):
            if "message_sequence" in record.layout.fields and sequence <= _LAST_SEQUENCE:
                record = record._replace(values={**record.values, "message_sequence": sequence})
            yield record

    def _price_report(self) -> Record:
        """Long enough to take several segments."""
        lines = (
            f"{note.cusip}\t{note.name:<40}\t{self.market.today}\t{note.price:12.6f}\r\n"
            for note in self.market.treasuries
        )
        return Record(self.layouts["15"], {"report_number": "03"}, "".join(lines))

    def _cash(self, lead: int) -> Terms:
        note = favourite(self.random, self.market.treasuries)
        quantity = favourite(self.random, _MILLIONS) * 1_000_000
        price = note.price + Decimal(self.random.randint(-4, 4)) / 128
        return {
            "transaction_type": self.random.choice(("BUY", "SELL")),
            "cusip": note.cusip,
            "quantity": quantity,
            "price_or_rate": price,
            "price_method": "P",
            "amount": to_cent(quantity * price / 100),
            "settlement_date": self.market.day(lead + 1),
        }

    def _repo(self, lead: int) -> Terms:
        terms = self._cash(lead)
        rate = self.market.repo_rate + Decimal(self.random.randint(-3, 6)) / 100
        terms |= {
            "transaction_type": self.random.choice(("REPO", "REVR")),
            "price_or_rate": rate,
            "price_method": "R",
            "start_amount": terms["amount"],
            "start_date": self.market.day(lead),
            "settlement_date": self.market.day(lead + favourite(self.random, (1, 2, 5, 10, 20))),
        }
        return terms | {"amount": end_money(terms, rate)}

    def _new_cash_trade(self, lead: int) -> Terms:
        trade = self.new_trade()
        return {name: trade[name] for name in trade if "start" not in name} | self._cash(lead)

    def _commission_changed(self) -> Story:
        trade = self._new_cash_trade(0) | {"commission": 50}
        yield from self.submit_and_compare(trade)
        before = {"previous_commission": 50, "previous_amount": trade["amount"]}
        trade |= {"commission": 75, "amount": trade["amount"] + 25}
        yield self.event("33", trade, **before)
        self.witness(trade)

    def _when_issued(self) -> Story:
        """Traded on yield; the money is known once the coupon is set."""
        trade = self._new_cash_trade(3)
        on_yield = {"price_method": "Y", "price_or_rate": Decimal("4.125"), "amount": None}
        yield from self.submit_and_compare(trade | on_yield)
        yield NEXT_DAY
        basis = {"coupon_basis": "R", "compared_on_yield": True, "compared_on_money": False}
        yield self.event("29", trade, **basis)
        self.witness(trade)

    def _changes_rejected(self) -> Story:
        trade = self._new_cash_trade(0)
        yield from self.submit_and_compare(trade)
        yield self.echo("34", trade, requested_xref=f"{trade['xref']}A")
        yield self.echo("35", trade, commission="-50")
