"""NSCC: the trades that we send and that the street reports, and what can befall each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count
from random import Random

from clearday.layouts import get_format
from clearday.simulation.desk import Terms
from clearday.simulation.market import Market, cents
from clearday.simulation.nscc.reports import (
    ACCEPTED,
    CORRECTION,
    NO_RELATIONSHIP,
    PENDED,
    REVERSAL,
    NsccReports,
    Trade,
    street_trade,
)
from clearday.simulation.nscc.trades import other_way_round, submission
from clearday.simulation.truth.facts import Cash, Deal, File, History, Line, Need, Version
from clearday.simulation.truth.luck import Luck
from clearday.writing.encoding import Record

Life = Iterator[None]
"""A trade's life, which yields to wait for the next trading day."""


class NsccBusiness:
    def __init__(self, history: History, market: Market, luck: Luck, name: str) -> None:
        self.history, self.market = history, market
        self._luck, self._name = luck, name
        self._random = luck.dice(f"{name} nscc")
        self.reports = NsccReports(market, luck.dice(f"{name} accounts"))
        self._serials = count(1)
        self._lives: list[Life] = []

    def live(self, day: date) -> None:
        def file(name: str, label: str = "") -> File:
            return File(get_format(name), day, self.market.day(1), label)

        self.sent, self.sent_again = file("nscc-03701"), file("nscc-03701", "_again")
        self.answers, self.summary = file("nscc-utc"), file("nscc-cts")
        for _ in range(self._random.randint(1, 3)):
            self._start(f"N{next(self._serials):010}", _submitted, _SUBMISSION_MISHAPS)
        for _ in range(self._random.randint(1, 3)):
            self._start(f"S{next(self._serials):010}", _on_the_street, _STREET_MISHAPS)
        self._lives = [life for life in self._lives if next(life, "over") != "over"]
        for record in self.reports.summary():
            self.summary.add(record)
        files = self.sent, self.sent_again, self.answers, self.summary
        self.history.files += [file for file in files if file.lines]

    def _start(self, reference: str, usual: "Plot", mishaps: dict["Plot", float]) -> None:
        place = f"{self._name}{reference}"
        plot = self._luck.strike(place, mishaps) or usual
        self._lives.append(plot(_Ticket.opened(self, reference, self._luck.dice(place))))


@dataclass
class _Ticket:
    """One deal's dealings with NSCC."""

    business: NsccBusiness
    deal: Deal
    random: Random
    at_nscc: Trade | None = None

    @classmethod
    def opened(cls, business: NsccBusiness, reference: str, random: Random) -> "_Ticket":
        business.history.deals.append(deal := Deal("NSCC trades", reference))
        return cls(business, deal, random)

    def reversal(self) -> "_Ticket":
        """It is a deal of its own, the other way round."""
        return self.opened(self.business, self.deal.reference, self.random)

    def new_terms(self) -> Terms:
        market = self.business.market
        terms = submission(market, self.random, self.deal.reference)
        return terms | {"settlement_date": market.day(self.random.choice((1, 1, 1, 2)))}

    def new_street_trade(self) -> Trade:
        return street_trade(self.business.market, self.random, self.deal.reference)

    def soon(self) -> Life:
        """Today or tomorrow."""
        return iter([None] * self.random.randint(0, 1))

    def send(self, terms: Terms, *, again: bool = False) -> Line:
        line = self.write(terms, again=again)
        self.deal.versions.append(Version(_cash(Trade.as_sent(terms)), line.file.day, line))
        return line

    def write(self, terms: Terms, *, again: bool) -> Line:
        file = self.business.sent_again if again else self.business.sent
        if terms["trade_date"] < file.day and not terms.get("trade_type"):
            terms = terms | {"trade_type": self.random.choice(("A", "A", None))}
        return file.add(Record(file.format.details["detail"], terms))

    def answer(self, trade: Trade | None, code: str = ACCEPTED) -> Line | None:
        """With no trade, NSCC says nothing."""
        business, line = self.business, None
        if trade:
            record = business.reports.report(trade._replace(reject_code=code), self.at_nscc)
            line = business.answers.add(record)
            self.at_nscc = trade if code == ACCEPTED else self.at_nscc
        is_in_limbo = not trade or code == PENDED
        self.deal.unconfirmed = self.deal.versions[-1].cash if is_in_limbo else {}
        cash = _cash(self.at_nscc) if self.at_nscc else {}
        self.deal.versions.append(Version(cash, business.market.today, line, business.summary))
        return line

    def put_through(self, terms: Terms, *, again: bool = False) -> Line | None:
        self.send(terms, again=again)
        return self.answer(Trade.as_sent(terms))

    def needs(self, kind: str, *shown_by: Line | File | None) -> Need:
        shown = [each for each in shown_by if each]
        need = Need(kind, self.deal.reference, self.business.market.today, shown)
        self.business.history.needs.append(need)
        self.business.history.disputed.add(self.deal.reference)
        return need

    def sometimes_resend(self, terms: Terms, need: Need) -> Life:
        if self.random.random() < 0.8:
            yield from self.soon()
            need.ended_by = self.put_through(terms, again=True)


def _cash(trade: Trade) -> Cash:
    return {trade.settlement_date: -trade.amount if trade.is_purchase else trade.amount}


def _corrected(terms: Terms) -> Terms:
    return terms | {"trade_type": "C", "price": terms["price"] + cents(5)}


def _submitted(ticket: _Ticket) -> Life:
    ticket.put_through(ticket.new_terms())
    yield from ()


def lost(ticket: _Ticket) -> Life:
    sent = ticket.send(terms := ticket.new_terms())
    ticket.answer(None)
    need = ticket.needs("nscc_not_returned", sent, ticket.business.answers, ticket.business.summary)
    yield from ticket.sometimes_resend(terms, need)


def pended(ticket: _Ticket) -> Life:
    sent = ticket.send(terms := ticket.new_terms())
    need = ticket.needs("nscc_pended", sent, ticket.answer(Trade.as_sent(terms), PENDED))
    yield from ticket.sometimes_resend(terms, need)


def pended_and_released(ticket: _Ticket) -> Life:
    sent = ticket.send(terms := ticket.new_terms())
    need = ticket.needs("nscc_pended", sent, ticket.answer(Trade.as_sent(terms), PENDED))
    yield from ticket.soon()
    need.ended_by = ticket.answer(Trade.as_sent(terms))


def rejected(ticket: _Ticket) -> Life:
    sent = ticket.send(terms := ticket.new_terms())
    answer = ticket.answer(Trade.as_sent(terms), NO_RELATIONSHIP)
    yield from ticket.sometimes_resend(terms, ticket.needs("nscc_house_rejected", sent, answer))


def sent_twice(ticket: _Ticket) -> Life:
    """NSCC takes it once, and says nothing of the copy."""
    ticket.put_through(terms := ticket.new_terms())
    yield from ticket.soon()
    ticket.write(terms, again=True)


def accepted_on_other_terms(ticket: _Ticket) -> Life:
    sent = ticket.send(terms := ticket.new_terms())
    trade = Trade.as_sent(terms)
    others = (
        trade._replace(quantity=trade.quantity + 10),
        trade._replace(settlement_date=ticket.business.market.day(3)),
    )
    ticket.needs("nscc_terms_differ", sent, ticket.answer(ticket.random.choice(others)))
    yield from ()


def corrected(ticket: _Ticket) -> Life:
    ticket.put_through(terms := ticket.new_terms())
    yield from ticket.soon()
    ticket.put_through(_corrected(terms), again=ticket.random.random() < 0.5)


def correction_rejected(ticket: _Ticket) -> Life:
    ticket.put_through(terms := ticket.new_terms())
    yield from ticket.soon()
    sent = ticket.send(_corrected(terms))
    answer = ticket.answer(Trade.as_sent(_corrected(terms)), NO_RELATIONSHIP)
    ticket.needs("nscc_house_rejected", sent, answer)


def corrected_after_only_our_edits_rejected_it(ticket: _Ticket) -> Life:
    terms = ticket.new_terms()
    ticket.write(terms | {"sell_introducing_broker": None}, again=False)
    ticket.answer(Trade.as_sent(terms))
    yield from ticket.soon()
    ticket.put_through(_corrected(terms))


def reversed_by_us(ticket: _Ticket) -> Life:
    ticket.put_through(terms := ticket.new_terms())
    yield from ticket.soon()
    ticket.reversal().put_through(other_way_round(terms) | {"reversal": "R"})


def _on_the_street(ticket: _Ticket) -> Life:
    ticket.answer(ticket.new_street_trade())
    yield from ()


def corrected_on_the_street(ticket: _Ticket) -> Life:
    """Once, or twice over."""
    line = ticket.answer(trade := ticket.new_street_trade())
    for _ in range(ticket.random.choice((1, 1, 2))):
        yield from ticket.soon()
        assert line
        trade = trade._replace(
            trade_report_type=CORRECTION,
            original_execution_id=line.record.values["execution_id"],
            quantity=trade.quantity + 100,
        )
        line = ticket.answer(trade)


def reversed_on_the_street(ticket: _Ticket) -> Life:
    ticket.answer(trade := ticket.new_street_trade())
    yield from ticket.soon()
    ticket.reversal().answer(trade.opposite()._replace(trade_report_type=REVERSAL))


Plot = Callable[[_Ticket], Life]
_SUBMISSION_MISHAPS: dict[Plot, float] = dict.fromkeys(
    (
        *(lost, pended, pended_and_released, rejected, sent_twice, accepted_on_other_terms),
        *(
            corrected,
            correction_rejected,
            corrected_after_only_our_edits_rejected_it,
            reversed_by_us,
        ),
    ),
    0.03,
)
_STREET_MISHAPS: dict[Plot, float] = {corrected_on_the_street: 0.06, reversed_on_the_street: 0.03}
