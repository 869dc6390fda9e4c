"""Runs the desks through the days, and plants the faults that concern whole files."""

from collections import deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import chain, islice
from pathlib import Path
from random import Random
from typing import NamedTuple

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.layouts import get_format
from clearday.settings.business_days import today_in_new_york
from clearday.simulation.books.blotter import Blotter
from clearday.simulation.cbrs.transfers import CbrsDesk
from clearday.simulation.delivery import Delivery
from clearday.simulation.desk import Desk
from clearday.simulation.faults import plant
from clearday.simulation.ficc.dvp import DvpDesk
from clearday.simulation.ficc.gcf import GcfDesk
from clearday.simulation.ficc.gsd import GsdDesk
from clearday.simulation.loanet.loans import LoanetDesk
from clearday.simulation.market import Market, settlement_day
from clearday.simulation.nscc.trades import NsccDesk
from clearday.writing.encoding import Record

MAX_DAYS = 2_500
MAX_RECORDS = 10_000_000
_BOOK = "book-trades"
_YEARS = range(2005, 2091)


class _Feed(NamedTuple):
    share: int
    usual_time: time


_FEEDS = {
    "loanet-input": _Feed(12, time(16, 30)),
    "gsd-137": _Feed(17, time(17, 5)),
    "gsd-1017": _Feed(17, time(17, 5)),
    "gsd-1018": _Feed(0, time(14, 5)),  # one record
    "gsd-1019": _Feed(17, time(20, 30)),
    "gcf-752": _Feed(6, time(17, 15)),
    "nscc-03701": _Feed(36, time(17, 30)),
    "nscc-utc": _Feed(44, time(19, 30)),
    "nscc-cts": _Feed(24, time(21, 15)),
    "cbrs-asset": _Feed(12, time(18, 0)),
    "gcf-754": _Feed(5, time(20, 5)),
    "loanet-output": _Feed(12, time(21, 0)),
    "cbrs-output": _Feed(12, time(21, 30)),
    "book-trades": _Feed(0, time(22, 0)),  # the open trades of the other formats
}
FIRST_FORMATS = (
    *("loanet-input", "gsd-137", "gcf-752", "nscc-03701"),
    *("cbrs-asset", "gcf-754", "loanet-output"),
)
CURRENT_FORMATS = tuple(name for name in _FEEDS if name != "gsd-137")
"""What a firm of today sends and gets."""
_PERCENT_OF_USUAL_VOLUME = (100, 106, 94, 103, 97, 108, 92, 99, 101)
_DESKS = (GsdDesk, DvpDesk, GcfDesk, NsccDesk, CbrsDesk, LoanetDesk)


def simulate(
    folder: Path,
    *,
    days: int,
    records: int,
    seed: int,
    last_day: date | None = None,
    formats: Collection[str] | None = None,
    faults: bool = True,
) -> list[Path]:
    """Writes `days` settlement days of about `records` records each, and gives the files.

    The days end on or before `last_day`, by default yesterday in New York. The same arguments
    give the same bytes. Without `faults`, no record has a finding and every total agrees.
    """
    if not (1 <= days <= MAX_DAYS and 1 <= records <= MAX_RECORDS):
        raise UsageError(f"Simulate 1 to {MAX_DAYS:,} days of 1 to {MAX_RECORDS:,} records.")
    if last_day and last_day.year not in _YEARS:
        raise UsageError(f"The last day must be in {_YEARS[0]} to {_YEARS[-1]}.")
    shares = {get_format(name).name: _FEEDS[name].share for name in formats or FIRST_FORMATS}
    dates = _settlement_days(last_day or today_in_new_york() - timedelta(days=1), days)
    market = Market(Random(f"{seed} market"), dates[0])
    desks = [
        desk(market, Random(f"{seed} {desk.formats[0]}"))
        for desk in _DESKS
        if not shares.keys().isdisjoint(desk.formats)
    ]
    sender = _Sender(folder, dates, seed, faults)
    blotter = Blotter(Random(f"{seed} blotter"), faults=faults)
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    report = progress.every_few_seconds()
    for index, day in enumerate(dates):
        report(f"Simulating {day}, day {index + 1} of {days}")
        market.open(day)
        sizes = _sizes(records, shares, index)
        files = ((desk, *file) for desk in desks for file in desk.files(sizes).items())
        for desk, name, day_records in files:
            if name in sizes:
                watched = blotter.watch(day_records) if _BOOK in sizes else day_records
                paths += sender.send(desk, name, day, watched, sizes[name])
            else:
                deque(day_records, maxlen=0)  # unwanted, but the desk's other format builds on it
        if _BOOK in sizes:
            moment = datetime.combine(day, usual_time(_BOOK))
            rows = blotter.rows(day, is_last_day=day == dates[-1])
            paths.append(Delivery(folder, get_format(_BOOK), moment).write_table(rows))
    return paths


def usual_time(format_name: str) -> time:
    return _FEEDS[format_name].usual_time


def _settlement_days(latest: date, count: int) -> list[date]:
    days = [settlement_day(latest + timedelta(days=1), -1)]
    while len(days) < count:
        days.append(settlement_day(days[-1], -1))
    return days[::-1]


def _sizes(records: int, shares: dict[str, int], day_index: int) -> dict[str, int]:
    volume = records * _PERCENT_OF_USUAL_VOLUME[day_index % len(_PERCENT_OF_USUAL_VOLUME)] // 100
    whole = sum(shares.values()) or 1
    return {name: max(1, volume * share // whole) for name, share in shares.items()}


@dataclass(frozen=True)
class _Sender:
    folder: Path
    dates: list[date]
    seed: int
    faults: bool

    def send(
        self, desk: Desk, name: str, day: date, records: Iterator[Record], size: int
    ) -> list[Path]:
        random = Random(f"{self.seed} {name} {day}")
        delay = timedelta(seconds=random.randrange(20 * 60))
        if self.faults:
            records = plant(name, records, random, size=size, is_last_day=day == self.dates[-1])
            records = desk.watch(name, records)
            delay += timedelta(hours=2 * (random.random() < 0.06))
        created_at = datetime.combine(day, usual_time(name)) + delay
        delivery = Delivery(self.folder, get_format(name), created_at)
        if self.faults and day == self.dates[len(self.dates) // 2]:
            return _send_with_mishap(delivery, records)
        return delivery.write(records)


def _send_with_mishap(delivery: Delivery, records: Iterator[Record]) -> list[Path]:
    """The NSCC file is sent twice, and Loanet's output follows an unfinished one."""
    shift = timedelta(minutes=25)
    if delivery.format.name == "nscc-03701":
        [path] = delivery.write(records)
        return [path, replace(delivery, created_at=delivery.created_at + shift).resend(path)]
    if delivery.format.name == "loanet-output":
        head = list(islice(records, 6))
        early = replace(delivery, created_at=delivery.created_at - shift)
        return early.write(head[: len(head) // 2], "_early") + delivery.write(chain(head, records))
    return delivery.write(records)
