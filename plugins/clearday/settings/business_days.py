"""Which days trade and settle."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import count
from zoneinfo import ZoneInfo

from clearday.settings.model import CalendarChanges, Calendars
from clearday.settings.spellings import parse_date

NEW_YORK = ZoneInfo("America/New_York")


def today_in_new_york() -> date:
    return datetime.now(NEW_YORK).date()


def parse_moment(typed: str) -> datetime:
    """New York's if it has no zone. A date alone is that day's end."""
    try:
        return datetime.combine(parse_date(typed), time.max, NEW_YORK)
    except ValueError:
        pass
    try:
        moment = datetime.fromisoformat(re.sub(r" +(?=[+-]\d)", "", typed.strip().upper()))
    except ValueError:
        raise ValueError(f"{typed!r} is not a time such as 2026-12-14T17:30, or a date") from None
    return moment if moment.tzinfo else moment.replace(tzinfo=NEW_YORK)


@cache
def _exchange_closings(year: int) -> dict[date, str]:
    import holidays  # slow to import, and most commands never need it

    return dict(holidays.financial_holidays("NYSE", years=year, language="en_US"))


@cache
def _fed_closings(year: int) -> dict[date, str]:
    import holidays

    # The Fed moves a Sunday holiday to Monday, but stays open on the Friday before a Saturday one.
    federal = holidays.country_holidays("US", years=year, observed=False)
    return {day + timedelta(days=day.weekday() == 6): name for day, name in federal.items()}


def days_before(day: date) -> Iterator[date]:
    return (day - timedelta(days=number) for number in count(1))


def is_fed_open(day: date) -> bool:
    return day.weekday() < 5 and day not in _fed_closings(day.year)


def _is_exchange_holiday(day: date) -> bool:
    """Beyond the Fed's. An unscheduled closing, for a storm or a funeral, stops no settlement."""
    return _exchange_closings(day.year).get(day, "").endswith(("Good Friday", "(observed)"))


@dataclass(frozen=True)
class Calendar:
    changes: Calendars = field(default_factory=Calendars)
    service: str | None = None
    """None for the common calendar."""
    seen_open: frozenset[date] = frozenset()
    """Days on which the service's own files have it settle. They outrank the rest."""
    seen_shut: frozenset[date] = frozenset()

    def is_trading_day(self, day: date) -> bool:
        for changes in self._nearest_first:
            if day in changes.remove_trading_days or day in changes.add_trading_days:
                return day not in changes.remove_trading_days
        return day.weekday() < 5 and day not in _exchange_closings(day.year)

    def is_settlement_day(self, day: date) -> bool:
        stated = self._stated_to_settle(day)
        return is_fed_open(day) and not _is_exchange_holiday(day) if stated is None else stated

    def may_settle(self, day: date) -> bool:
        """Also on a day such as Good Friday, when FICC opens in some years."""
        is_in_doubt = self._stated_to_settle(day) is None and day not in self.seen_shut
        return self.is_settlement_day(day) or (is_in_doubt and is_fed_open(day))

    def _stated_to_settle(self, day: date) -> bool | None:
        if day in self.seen_open:
            return True
        for changes in self._nearest_first:
            if day in changes.remove_settlement_days or day in changes.add_settlement_days:
                return day not in changes.remove_settlement_days
        return None

    @property
    def _nearest_first(self) -> tuple[CalendarChanges, ...]:
        own = self.changes.by_service.get(self.service or "")
        return (own, self.changes) if own else (self.changes,)

    def holiday_name(self, day: date) -> str | None:
        return _exchange_closings(day.year).get(day) or _fed_closings(day.year).get(day)

    def next_trading_day(self, day: date) -> date:
        later = (day + timedelta(days=number) for number in count(1))
        return next(filter(self.is_trading_day, later))

    def settlement_day(self, start: date, offset: int) -> date:
        """The day that is `offset` settlement days after `start`; before it, if negative."""
        step = timedelta(days=1 if offset > 0 else -1)
        for _ in range(abs(offset)):
            start += step
            while not self.is_settlement_day(start):
                start += step
        return start
