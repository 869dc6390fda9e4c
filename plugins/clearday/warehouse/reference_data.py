"""Keeps in the ledger what the marts need of the settings: calendar, feeds and the rest."""

import hashlib
import json
from datetime import date, timedelta
from importlib.metadata import version
from typing import NamedTuple

from clearday.settings import Calendars, Feed, Settings, Tolerances
from clearday.settings.business_days import Calendar, today_in_new_york
from clearday.warehouse import state
from clearday.warehouse.database import Connection, scalar

FIRST_DAY = date(2005, 1, 1)
YEARS_AHEAD = 10

# The top-level settings that a model may read with the macro `setting`.
_MART_SETTINGS = ("gcf_long_side", "nscc_corrections")
_QUIET_BEFORE = timedelta(days=30)
_START_THE_LIST = (
    "insert into ledger.list_start select %s where not exists (table ledger.list_start)"
)
_BOOK_SETTINGS = {"scope", "services", "par_in_thousands"}


def is_current(connection: Connection, settings: Settings) -> bool:
    return state.get(connection, "reference data") == _fingerprint(settings)


def _fingerprint(settings: Settings) -> str:
    stated = settings.model_dump_json(
        include={"calendar", "tolerances", "feeds", "rules", *_MART_SETTINGS}
    )
    desk = settings.desk.model_dump_json(exclude={"teams"})
    inputs = f"{today_in_new_york().year} {version('holidays')} {stated} {desk}"
    return hashlib.sha256(inputs.encode()).hexdigest()


def sync(connection: Connection, settings: Settings) -> set[str]:
    """Gives what it changed, by its names among dbt's sources."""
    today = today_in_new_york()
    with connection.transaction():
        changed = _sync_tolerances(connection, settings.tolerances)
        changed |= _sync_mart_settings(connection, settings)
        if _sync_calendar(connection, settings.calendar, today):
            changed.add("ledger.calendar")
        if _sync_feeds(connection, settings.feeds, today):
            changed.add("ledger.feeds")
        state.put(connection, "reference data", _fingerprint(settings))
    return changed


def calendar_days(year: int) -> list[date]:
    """Those that the calendar covers in that year. Outside them, every weekday settles."""
    last_day = date(year + YEARS_AHEAD, 12, 31)
    return [FIRST_DAY + timedelta(days=n) for n in range((last_day - FIRST_DAY).days + 1)]


def _sync_calendar(connection: Connection, changes: Calendars, today: date) -> bool:
    days = calendar_days(today.year)
    fingerprint = f"{days[-1]} {version('holidays')} {changes.model_dump_json()}"
    if state.get(connection, "calendar") == fingerprint:
        return False

    common = Calendar(changes)
    corrected = [Calendar(changes, service) for service in sorted(changes.by_service)]
    kinds = {day: _kind_of(day, common, corrected) for day in days}
    columns = f"calendar_date, {', '.join(_Kind._fields)}"
    former = connection.execute(f"delete from ledger.calendar returning {columns}").fetchall()
    copying = f"copy ledger.calendar ({columns}, holiday_name) from stdin"
    with connection.cursor().copy(copying) as copy:
        for day in days:
            copy.write_row((day, *kinds[day], common.holiday_name(day)))
    connection.execute("analyze ledger.calendar")
    state.put(connection, "calendar", fingerprint)
    return any(day in kinds and kinds[day] != tuple(kind) for day, *kind in former)


class _Kind(NamedTuple):
    is_settlement_day: bool
    is_trading_day: bool
    settlement_exceptions: list[str | None]
    """The services for which it is the opposite."""
    trading_exceptions: list[str | None]


def _kind_of(day: date, common: Calendar, others: list[Calendar]) -> _Kind:
    settles, trades = common.is_settlement_day(day), common.is_trading_day(day)
    return _Kind(
        settles,
        trades,
        [one.service for one in others if one.is_settlement_day(day) != settles],
        [one.service for one in others if one.is_trading_day(day) != trades],
    )


def _sync_tolerances(connection: Connection, tolerances: Tolerances) -> set[str]:
    stored = set(connection.execute("select name, amount from ledger.tolerances"))
    wanted = set(tolerances.model_dump().items())
    if stored != wanted:
        connection.execute("delete from ledger.tolerances")
        connection.cursor().executemany("insert into ledger.tolerances values (%s, %s)", wanted)
    return {f"tolerances.{name}" for name, _ in stored ^ wanted}


def _sync_mart_settings(connection: Connection, settings: Settings) -> set[str]:
    connection.execute(_START_THE_LIST, [today_in_new_york() - _QUIET_BEFORE])
    list_start = scalar(connection, "select items_from from ledger.list_start")
    values = {name: str(getattr(settings, name)) for name in _MART_SETTINGS} | {
        "feeds": _stated_of_books(settings.feeds),
        "owners": json.dumps([rule.model_dump() for rule in settings.desk.owners]),
        "approval_amount": str(settings.desk.approval_amount or ""),
        "items_from": str(settings.desk.items_from or list_start),
        "rules": json.dumps(settings.model_dump()["rules"]),
    }
    changed = set()
    for name, wanted in values.items():
        if state.get(connection, key := f"setting {name}") != wanted:
            state.put(connection, key, wanted)
            changed.add(f"settings.{name}")
    return changed


def _stated_of_books(feeds: dict[str, Feed]) -> str:
    """As JSON by feed. Defaults are left out, so that adding an ordinary feed rebuilds nothing."""
    stated = {
        name: feed.model_dump(include=_BOOK_SETTINGS, exclude_defaults=True)
        for name, feed in feeds.items()
    }
    return json.dumps({name: keys for name, keys in stated.items() if keys}, sort_keys=True)


def _sync_feeds(connection: Connection, feeds: dict[str, Feed], today: date) -> bool:
    """A feed is expected from the day on which it was first configured to be."""
    wanted = {
        (name, feed.format, feed.expected, feed.deadline, feed.deadline_days_after)
        for name, feed in feeds.items()
    }
    stored = connection.execute(
        "select feed, format, expected, deadline, deadline_days_after from ledger.feeds"
    )
    if set(stored) == wanted:
        return False
    connection.execute(
        "delete from ledger.feeds where feed <> all(%s) or expected = 'never'", [list(feeds)]
    )
    connection.cursor().executemany(
        "insert into ledger.feeds values (%s, %s, %s, %s, %s, %s) on conflict (feed) do update set "
        "format = excluded.format, expected = excluded.expected, deadline = excluded.deadline, "
        "deadline_days_after = excluded.deadline_days_after",
        [(*row, today) for row in wanted],
    )
    return True


def expect_feeds_from_their_first_files(connection: Connection) -> None:
    """For simulated files, whose feeds are to seem as old as they are."""
    connection.execute(
        "update ledger.feeds set first_expected_on = "
        "(select min(business_date) from ledger.files where files.feed = feeds.feed) "
        "where feed in (select feed from ledger.files)"
    )
