"""Which business day a file belongs to."""

import re
from contextlib import suppress
from datetime import date, datetime, time
from typing import TYPE_CHECKING

from clearday.settings import Reading
from clearday.settings.business_days import Calendar, days_before, is_fed_open

if TYPE_CHECKING:
    from clearday.reading.model import FileFacts

SMALL_HOURS_END = time(6)

# A time of day may follow with no separator, as in 20261214183000.
_DATE_IN_NAME = re.compile(
    r"(?<!\d)(?=((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?:\d{4}|\d{6}|\d{9})?(?!\d))", re.ASCII
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = (
    rf"(?<![a-z])(?P<month>{'|'.join(_MONTHS)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
)
_YEAR = r"(?P<year>20\d\d)(?!\d)"
# As people name an export. Digits alone have the month first.
_TYPED_DATES = [
    re.compile(spelling, re.ASCII | re.IGNORECASE)
    for spelling in (
        rf"(?<!\d)(?P<month>\d\d?)([-_. ])(?P<day>\d\d?)\2{_YEAR}",
        rf"(?<!\d)(?P<month>\d\d)(?P<day>\d\d){_YEAR}",
        rf"(?<!\d)(?P<day>\d\d?)[-_. ]?{_MONTH}[-_. ]?{_YEAR}",
        rf"{_MONTH}[-_. ]?(?P<day>\d\d?),?[-_. ]{_YEAR}",
    )
]


def date_in_name(file_name: str) -> date | None:
    for year, _, month, day in _DATE_IN_NAME.findall(file_name):
        with suppress(ValueError):
            return date(int(year), int(month), int(day))
    for found in (found for spelling in _TYPED_DATES for found in spelling.finditer(file_name)):
        month = found["month"].lower()
        number = int(month) if month.isdigit() else _MONTHS.index(month) + 1
        with suppress(ValueError):
            return date(int(found["year"]), number, int(found["day"]))
    return None


def date_in_header(
    facts: "FileFacts", reading: Reading, calendar: Calendar, *, is_mro: bool
) -> date | None:
    created, cutoff = facts.created_at, reading.previous_day_before
    if created and has_neighbours(created) and (is_mro or (cutoff and created.time() < cutoff)):
        return day_made_for(created, cutoff, calendar)
    return facts.header_date


def day_made_for(created: datetime, cutoff: time | None, calendar: Calendar) -> date:
    """A file that is made in the small hours, or on a day off, is for the last day of work."""
    day = created.date()
    is_day_off = not (is_fed_open(day) or calendar.is_settlement_day(day))
    if is_day_off or created.time() < (cutoff or SMALL_HOURS_END):
        return next(filter(calendar.may_settle, days_before(day)))
    return day


def has_neighbours(created: datetime) -> bool:
    """A damaged header may put a file at either end of the calendar."""
    return date.min.year < created.year < date.max.year
