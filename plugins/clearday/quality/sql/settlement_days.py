"""Counts settlement days in SQL, with no table: `check` may come before any build."""

from functools import lru_cache

from clearday.settings import Calendars
from clearday.settings.business_days import Calendar, today_in_new_york
from clearday.warehouse.reference_data import calendar_days


def calendar_columns(changes: Calendars, service: str | None) -> str:
    """The days that break the rule of Monday to Friday, as two sorted arrays.

    As constants they cost no join, and leave a large scan free to run in parallel.
    """
    return _columns(changes.model_dump_json(), service, today_in_new_york().year)


@lru_cache(maxsize=8)
def _columns(changes: str, service: str | None, year: int) -> str:
    calendar = Calendar(Calendars.model_validate_json(changes), service)
    odd = [d for d in calendar_days(year) if calendar.is_settlement_day(d) != (d.weekday() < 5)]
    closed = ",".join(str(day) for day in odd if day.weekday() < 5)
    opened = ",".join(str(day) for day in odd if day.weekday() >= 5)
    return f"'{{{closed}}}'::date[] as closed_weekdays, '{{{opened}}}'::date[] as open_weekend_days"


def settlement_days(after: str, through: str) -> str:
    return f"({_count_through(through)} - {_count_through(after)})"


def _count_through(day: str) -> str:
    days = f"({day} - date '0001-01-01' + 1)"  # that was a Monday
    return (
        f"({days} / 7 * 5 + least(mod({days}, 7), 5) - width_bucket({day}, closed_weekdays) "
        f"+ width_bucket({day}, open_weekend_days))"
    )
