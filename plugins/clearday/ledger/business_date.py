"""Which business day a file belongs to."""

import re
from contextlib import suppress
from datetime import date
from typing import TYPE_CHECKING

from clearday.settings import Reading
from clearday.settings.business_days import Calendar

if TYPE_CHECKING:
    from clearday.reading.model import FileFacts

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


def date_in_header(facts: "FileFacts", reading: Reading, calendar: Calendar) -> date | None:
    created, cutoff = facts.created_at, reading.previous_day_before
    # A damaged header may date a file at the very start of the calendar, which has no day before.
    if created and cutoff and created.time() < cutoff and created.year > date.min.year:
        return calendar.settlement_day(created.date(), -1)
    return facts.header_date
