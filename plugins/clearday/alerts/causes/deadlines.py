"""Files that missed their deadline. Only the ledger is read, as a build may take hours.

`fct_feed_arrivals` states the same rule in SQL, and a test holds the two together.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from clearday.alerts.model import RECENT, Alert
from clearday.layouts.catalogue import service_of
from clearday.ledger import publishing
from clearday.ledger.business_date import date_in_name
from clearday.ledger.standing import Entry
from clearday.settings import Feed, Settings
from clearday.settings.business_days import NEW_YORK, Calendar
from clearday.warehouse import Connection, state

KINDS = ("missing_file", "late_file")

_ONE_DAY = timedelta(days=1)
_NO_ARRIVAL = ("withdrawn", "unpacked")


def feed_calendar(connection: Connection, settings: Settings, name: str) -> Calendar:
    """That of the service of the feed's format or, if it states none, of all its loaded files."""
    query = "select distinct format from ledger.files where feed = %s and status = 'loaded'"
    stated = settings.feeds.get(name, Feed()).format
    formats = [stated] if stated else [found for (found,) in connection.execute(query, [name])]
    services = set(map(service_of, formats)) - {None}
    return Calendar(settings.calendar, services.pop() if len(services) == 1 else None)


def is_expected(feed: Feed, calendar: Calendar, day: date) -> bool:
    if feed.expected == "trading_days":
        return calendar.is_trading_day(day)
    return calendar.is_settlement_day(day)


def missing_and_late_files(
    connection: Connection, settings: Settings, now: datetime
) -> Iterator[Alert]:
    watched = _watched_since(connection, settings, now)
    if not watched:
        return
    came = _Arrivals(connection, settings)
    for name, since in watched.items():
        feed = settings.feeds[name]
        arrivals, calendar = came.by_feed[name], feed_calendar(connection, settings, name)
        for day, due in _passed_deadlines(feed, calendar, since.date(), now):
            arrived = arrivals.get(day)
            if arrived is None:
                # A refused file has an alert of its own, and is no reason for an all-clear.
                is_news = day not in arrivals and now - due < RECENT
                missing = _missing(name, feed, day, due, is_news)
                if not came.may_be_unread(name, day) or _was_reported_missing(
                    connection, missing.cause
                ):
                    yield missing
            elif since < due < arrived:
                late = _late(name, day, due, arrived, is_recent=now - arrived < _ONE_DAY)
                if not (late.is_recent and _was_reported_missing(connection, late.cause)):
                    yield late


class _Arrivals:
    """What has come, whether or not it is published yet."""

    def __init__(self, connection: Connection, settings: Settings) -> None:
        self.by_feed: defaultdict[str | None, dict[date, datetime | None]] = defaultdict(dict)
        """When each day's first usable file came; None for a day that has only others."""
        self._unread: defaultdict[str | None, list[Entry]] = defaultdict(list)
        outlook = publishing.look_ahead(connection, settings, with_staged=True)
        for entry in outlook.entries.values():
            standing = outlook.standings.get(entry.file_id)
            day = entry.business_date
            if standing is None:
                self._unread[settings.feed_for(entry.file_name, came_as=entry.feed)].append(entry)
                continue
            # Another day's file under a new name is no arrival.
            original = outlook.entries[standing.duplicate_of or entry.file_id]
            if day and day == original.business_date and standing.status not in _NO_ARRIVAL:
                days = self.by_feed[standing.feed]
                times = days.get(day), entry.received_at if entry.is_whole else None
                days[day] = min(filter(None, times), default=None)

    def may_be_unread(self, feed: str, day: date) -> bool:
        """Whether a file that still waits to be read could be that day's."""
        return any(
            (date_in_name(entry.file_name) or day) == day and entry.received_at.date() >= day
            for entry in self._unread[feed]
        )


def _watched_since(
    connection: Connection, settings: Settings, now: datetime
) -> dict[str, datetime]:
    """A feed owes no file for the days before it was given a deadline."""
    stored = json.loads(state.get(connection, "deadlines") or "{}")
    watched = {
        name: stored.get(name, now.isoformat())
        for name, feed in settings.feeds.items()
        if feed.deadline is not None and feed.expected != "never"
    }
    if watched != stored:
        state.put(connection, "deadlines", json.dumps(watched))
    return {name: datetime.fromisoformat(since) for name, since in watched.items()}


def _passed_deadlines(
    feed: Feed, calendar: Calendar, first: date, now: datetime
) -> Iterator[tuple[date, datetime]]:
    """Each business date with its deadline, which falls on an expected day too."""
    span = (first + timedelta(days=number) for number in range((now.date() - first).days + 1))
    days = [day for day in span if is_expected(feed, calendar, day)]
    for day, due_on in zip(days, days[feed.deadline_days_after :], strict=False):
        due = datetime.combine(due_on, feed.deadline or time(), NEW_YORK)
        if due <= now:
            yield day, due


def _was_reported_missing(connection: Connection, cause: str) -> bool:
    query = "select from ledger.alerts where kind = 'missing_file' and cause = %s"
    return connection.execute(query, [cause]).rowcount > 0


def _missing(name: str, feed: Feed, day: date, due: datetime, is_recent: bool) -> Alert:
    return Alert(
        kind="missing_file",
        cause=f"{name} {day}",
        title=f"The {name} file for {day} is missing",
        detail=f"It was due by {_clock(due)}, as {feed.pattern} in {feed.source}.",
        command=f"clearday status --date {day}",
        is_recent=is_recent,
    )


def _late(name: str, day: date, due: datetime, arrived: datetime, *, is_recent: bool) -> Alert:
    return Alert(
        kind="late_file",
        cause=f"{name} {day}",
        title=f"The {name} file for {day} came late",
        detail=f"It was due by {_clock(due)}, and came at {_clock(arrived)}. It is loaded.",
        command=f"clearday status --date {day}",
        is_recent=is_recent,
    )


def _clock(moment: datetime) -> str:
    return f"{moment.astimezone(NEW_YORK):%H:%M %Z on %Y-%m-%d}"
