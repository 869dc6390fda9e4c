"""Which settlement day each of FICC's files belongs to.

Its header has only the time at which it was made. A 1019's obligations tell more, of its own day
and of whether FICC opens on a day such as Good Friday. So the files are dated together, whenever
they are published, and the order in which they came plays no part.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple

from psycopg import sql

from clearday.layouts import get_format
from clearday.layouts.catalogue import Catalogue
from clearday.ledger.business_date import SMALL_HOURS_END, day_made_for, has_neighbours
from clearday.settings import Settings
from clearday.settings.business_days import Calendar, days_before
from clearday.warehouse import Connection
from clearday.warehouse.areas import LIVE, Area

NETTING = "gsd-1019"
REMADE_WITHIN = timedelta(days=14)
"""An older date is taken for damage, unless that day's 1019 has the same obligations."""
_NOON = time(12)


class Obligations(NamedTuple):
    """A 1019's new ones, but for those that it also closes: the legs that settled that same day."""

    due_dates: Collection[date] = ()
    some_ids: Collection[str] = ()


@dataclass(frozen=True, kw_only=True)
class Stamped:
    file_id: int
    format: str
    feed: str | None
    participant_id: str | None
    created_at: datetime
    obligations: Obligations
    is_believed: bool = True
    """False for one that says nothing of the others, as it is refused or withdrawn."""


def is_from_ficc(format_name: str | None) -> bool:
    return Catalogue.built_in().service_of(format_name) in ("GSD", "GCF")


def dates_of(files: Iterable[Stamped], settings: Settings) -> dict[int, date]:
    """By file id."""
    files = [file for file in files if has_neighbours(file.created_at)]
    nettings = [file for file in files if file.format == NETTING]
    dater = _Dater(settings).taught_by(nettings)
    by_clock = {file.file_id: dater.by_clock(file) for file in files}
    claimed = {file.file_id: dater.by_obligations(file) for file in nettings}
    dates = by_clock | {n: day for n, day in claimed.items() if day}
    late = [file for file in nettings if dates[file.file_id] < by_clock[file.file_id]]
    timely = defaultdict(list)
    for file in nettings:
        if file.is_believed and dates[file.file_id] >= by_clock[file.file_id]:
            timely[file.participant_id, dates[file.file_id]].append(file)
    for file in late:
        then, now = dates[file.file_id], by_clock[file.file_id]
        rivals = timely[file.participant_id, then], timely[file.participant_id, now]
        if not _is_of_the_earlier_day(file, now - then, *rivals):
            dates[file.file_id] = now
    return dates


def _is_of_the_earlier_day(
    file: Stamped, age: timedelta, of_then: list[Stamped], of_now: list[Stamped]
) -> bool:
    """Made late or made again, and not just damaged: no file may replace another day's."""

    def is_like(others: list[Stamped]) -> bool:
        ids = set(file.obligations.some_ids)
        return any(ids.intersection(other.obligations.some_ids) for other in others)

    if is_like(of_then):
        return True
    if age > REMADE_WITHIN or is_like(of_now):
        return False
    return bool(of_now) or not of_then


class _Dater:
    def __init__(self, settings: Settings) -> None:
        self._calendars = {name: Calendar(settings.calendar, name) for name in ("GSD", "GCF")}
        self._cutoff = cache(lambda feed: settings.reading(feed).previous_day_before)

    def taught_by(self, nettings: Iterable[Stamped]) -> "_Dater":
        """FICC is open on a day on which it makes obligations due, and shut on those it skips."""
        opened: set[date] = set()
        shut: set[date] = set()
        for file in nettings:
            if not file.is_believed or not (due := self._due_date(file)):
                continue
            if due > (evening := self._evening(file)):
                opened.add(due)
                shut.update(evening + timedelta(days=n) for n in range(1, (due - evening).days))
        for name, calendar in self._calendars.items():
            self._calendars[name] = replace(
                calendar, seen_open=frozenset(opened), seen_shut=frozenset(shut - opened)
            )
        return self

    def by_clock(self, file: Stamped) -> date:
        calendar = self._calendars[str(Catalogue.built_in().service_of(file.format))]
        return day_made_for(file.created_at, self._cutoff(file.feed), calendar)

    def by_obligations(self, file: Stamped) -> date | None:
        """The settlement day before they are due."""
        if not (due := self._due_date(file)):
            return None
        calendar, evening = self._calendars["GSD"], self._evening(file)
        # Of a day in doubt, only a file that was made that evening says that it had a netting.
        is_late_enough = file.created_at >= datetime.combine(evening, _NOON)
        return next(
            day
            for day in days_before(due)
            if calendar.is_settlement_day(day)
            or (day == evening and is_late_enough and calendar.may_settle(day))
        )

    def _due_date(self, file: Stamped) -> date | None:
        """A 1019 is not made before its day, so a later date is damaged."""
        if not file.obligations.due_dates:
            return None
        calendar = self._calendars["GSD"]
        latest = calendar.settlement_day(self._evening(file), 1)
        possible = (
            day
            for day in file.obligations.due_dates
            if date.min.year < day.year and day <= latest
            if day.weekday() < 5 or calendar.is_settlement_day(day)
        )
        return max(possible, default=None)

    def _evening(self, file: Stamped) -> date:
        """The latest day that it can be for, however late the settings put the hour."""
        cutoff = min(self._cutoff(file.feed) or SMALL_HOURS_END, SMALL_HOURS_END)
        return day_made_for(file.created_at, cutoff, self._calendars["GSD"])


def obligations_of(
    connection: Connection, area: Area, load_ids: Collection[int]
) -> dict[int, Obligations]:
    """Of 1019s that are staged."""
    if not load_ids:
        return {}
    details = get_format(NETTING).details
    query = sql.SQL(_OBLIGATIONS).format(area.table(details["18"]), area.table(details["23"]))
    found = connection.execute(query, [list(load_ids)])
    return dict.fromkeys(load_ids, Obligations()) | {n: Obligations(*rest) for n, *rest in found}


def note_obligations(connection: Connection) -> None:
    """Of the 1019s that have none noted yet: new ones, and those of an earlier release."""
    load_ids = [load_id for (load_id,) in connection.execute(_NOT_NOTED, [NETTING])]
    connection.cursor().executemany(
        "update ledger.loads set due_dates = %s, obligation_ids = %s where load_id = %s",
        [
            (list(found.due_dates), list(found.some_ids), load_id)
            for load_id, found in obligations_of(connection, LIVE, load_ids).items()
        ],
    )


_OBLIGATIONS = """
    select load_id, array_agg(distinct settlement_date),
        (array_remove(array_agg(distinct transaction_id), null))[:8]
    from {} as obligations
    where load_id = any(%s::int[]) and clearance_type = 'N' and settlement_date is not null
        and not exists (
            select from {} as closed
            where (closed.load_id, closed.transaction_id)
                = (obligations.load_id, obligations.transaction_id)
        )
    group by load_id
"""

_NOT_NOTED = """
    select load_id from ledger.loads
    where format = %s and has_rows and due_dates is null and state in ('validated', 'published')
"""
