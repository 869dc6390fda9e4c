"""A seed's firm: its life through a season, and its parcels as files."""

from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from clearday.layouts import get_format
from clearday.simulation.days import usual_time
from clearday.simulation.delivery import Delivery
from clearday.simulation.ficc.dvp import DvpDesk
from clearday.simulation.ficc.gcf import GcfDesk
from clearday.simulation.market import Market
from clearday.simulation.truth import post
from clearday.simulation.truth.books import LoanBook, TradeBook
from clearday.simulation.truth.facts import Book, History, Parcel
from clearday.simulation.truth.ficc import FiccBusiness
from clearday.simulation.truth.luck import Luck
from clearday.simulation.truth.nscc import NsccBusiness
from clearday.simulation.truth.seasons import (
    FICC_SETTLES,
    STOCKS_SETTLE,
    STOCKS_TRADE,
    Opening,
    Season,
)

_NUMBERS = range(1000, 9000, 2)
"""Clear of the contras'. The odd ones are for second entities."""
_BYTES_CUT = 90


@dataclass(frozen=True)
class Firm:
    seed: int
    participant_id: str
    """At every service."""
    history: History
    parcels: list[Parcel]

    def write(self, parcel: Parcel, folder: Path) -> Path:
        spoilt = dict([parcel.damage] if parcel.damage else [])
        records = (spoilt.get(line, line.record) for line in parcel.lines)
        delivery = self._delivery(folder, parcel.file.format.name, parcel.created_at)
        [path] = delivery.write(
            records, f"_p{self.participant_id}{parcel.file.label}{parcel.label}"
        )
        if parcel.is_cut:
            path.write_bytes(path.read_bytes()[:-_BYTES_CUT])
        return path

    def write_book(self, book: Book, folder: Path) -> Path:
        delivery = self._delivery(folder, "book-trades", self.arrival_of(book))
        return delivery.write_table(book.rows, f"_p{self.participant_id}")

    @staticmethod
    def arrival_of(book: Book) -> datetime:
        return datetime.combine(book.day, usual_time("book-trades"))

    def _delivery(self, folder: Path, name: str, created_at: datetime) -> Delivery:
        folder.mkdir(parents=True, exist_ok=True)
        number = self.participant_id
        return Delivery(folder, get_format(name), created_at, member=number, clearing_number=number)


def second_entity(season: Season, luck: Luck, number: int) -> Firm:
    """Its references and ids are the first's, and its trades are not."""
    return _entity(season, luck, number + 1, "second/")


def live(season: Season, luck: Luck) -> list[Firm]:
    """The seed's entities. The mishaps that fell are then in `luck.fallen`."""
    number = _NUMBERS[luck.seed % len(_NUMBERS)]
    another = luck.strike("firm", {second_entity: 0.1})
    return [
        _entity(season, luck, number, ""),
        *([another(season, luck, number)] if another else []),
    ]


def _entity(season: Season, luck: Luck, number: int, name: str) -> Firm:
    history, us = History(), str(number)

    def market(opening: Opening) -> Market:
        random, first = luck.dice(f"{name} market"), season.days[0]
        return Market(random, first, member=us, clearing_number=us, calendar=opening.after)

    bonds, stocks = market(FICC_SETTLES), market(STOCKS_SETTLE)
    gsd = FiccBusiness(history, DvpDesk(bonds, luck.dice(f"{name} gsd")), "GSD trades")
    gcf = FiccBusiness(history, GcfDesk(bonds, luck.dice(f"{name} gcf")), "GCF trades")
    nscc = NsccBusiness(history, stocks, luck, name)
    loans = LoanBook(history, stocks, luck.dice(f"{name} loans"))
    book = TradeBook(history, us, luck, name)

    def live_through(day: date) -> None:
        bonds.open(day)
        stocks.open(day)
        if day in STOCKS_TRADE:
            nscc.live(day)
        if day in STOCKS_TRADE or day in STOCKS_SETTLE:
            loans.live(day)
        if day in FICC_SETTLES:
            gsd.live(day)
            gcf.live(day)
            book.live(day)

    for day in season.days:
        live_through(day)
    parcels = [
        parcel
        for file in history.files
        for parcel in post.deliver(file, luck, name, is_first=file.day == season.days[0])
    ]
    return Firm(luck.seed, us, history, parcels)
