"""Files that missed their deadline, as `fct_feed_arrivals` judges them.

That is a view of the ledger, so it needs no build to see a deadline pass, and waits for none.
"""

import json
from collections.abc import Iterator
from datetime import date, datetime, timedelta

from clearday.alerts.model import RECENT, Alert
from clearday.ledger.business_date import date_in_name
from clearday.settings import Feed, Settings
from clearday.settings.business_days import NEW_YORK, Calendar
from clearday.warehouse import Connection, has_relation, scalar, state

KINDS = ("missing_file", "late_file")

_ARRIVALS = "marts.fct_feed_arrivals"


def is_business_day(connection: Connection, settings: Settings, feed: str, day: date) -> bool:
    """For a feed of which no file is expected, the common calendar says."""
    is_expected = scalar(connection, _IS_EXPECTED_BY, [feed, day])
    if not (is_expected and has_relation(connection, _ARRIVALS)):
        return Calendar(settings.calendar).is_settlement_day(day)
    query = f"select from {_ARRIVALS} where is_expected and feed = %s and business_date = %s"
    return connection.execute(query, [feed, day]).rowcount > 0


def missing_and_late_files(
    connection: Connection, settings: Settings, now: datetime
) -> Iterator[Alert]:
    watched = _watched_since(connection, settings, now)
    if not (watched and has_relation(connection, _ARRIVALS)):
        return
    # First, or a build that ends between the two queries would hide a file from both.
    waiting = connection.execute(_WAITING).fetchall()

    def waiting_for(name: str, day: date) -> list[bool]:
        """For each file that may be that day's: whether it has been read, and is whole."""
        return [
            step == "validated"
            for file_name, feed, received_at, read_date, step in waiting
            if settings.feed_for(file_name, came_as=feed) == name
            and (read_date or date_in_name(file_name) or day) == day
            and (read_date or received_at.date() >= day)
        ]

    for name, day, due, arrived, status in connection.execute(_OVERDUE, [list(watched), now]):
        if day < watched[name].date():
            continue
        if arrived is None:
            # A refused file has an alert of its own, and is no reason for an all-clear.
            is_news = status not in ("refused", "failed") and now - due < RECENT
            missing = _missing(name, settings.feeds[name], day, due, is_news)
            come = waiting_for(name, day)
            if not come or (not any(come) and _was_reported_missing(connection, missing.cause)):
                yield missing
        elif watched[name] < due:
            late = _late(name, day, due, arrived, is_recent=now - arrived < timedelta(days=1))
            if not (late.is_recent and _was_reported_missing(connection, late.cause)):
                yield late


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


_IS_EXPECTED_BY = """
    select exists (
        select from ledger.feeds where feed = %s and expected <> 'never' and first_expected_on <= %s
    )
"""

_OVERDUE = f"""
    select feed, business_date, deadline, arrived_at, status from {_ARRIVALS}
    where feed = any(%s) and deadline <= %s and status <> 'on_time'
    order by feed, business_date
"""

# What has come and is in no mart yet, with its business date if it has been read.
_WAITING = """
    select distinct on (file_id) file_name, receipts.feed, received_at, business_date, state
    from ledger.receipts left join ledger.loads using (file_id)
    where file_id in (table ledger.waiting_files)
    order by file_id, load_id desc
"""
