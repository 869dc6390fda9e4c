"""Dates and times as people and spreadsheets write them."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from functools import lru_cache
from zoneinfo import ZoneInfo

from dateutil import parser

from clearday.layouts.kinds import SHORT_YEARS
from clearday.layouts.model import DateOrder as DateOrder
from clearday.settings.business_days import NEW_YORK
from clearday.tables.problems import CellError

_DAY_ZERO = date(1899, 12, 30)
_MOMENT = re.compile(
    r"(?:.*\d,? as of )?(?P<day>.*?)"
    r"(?:(?:(?:T|[,;]? +(?:at )?|[;:]|(?<=\d{8})-)(?=\d\d?:\d\d)| (?=\d\d?\.\d\d\.\d\d\b)"
    r"|(?<=\d{8})(?:[T; ]|, |)(?=\d{6}\b|\d{6}Z))"
    r"(?P<clock>[\d:.,]+(?:\s?[AP]M)?) ?(?P<zone>.*))?",
    re.IGNORECASE | re.DOTALL,
)
_YEAR_LAST = re.compile(r"([A-Z][a-z]{2} +\d\d?)( \d\d:\d\d:\d\d(?: [A-Z]+)?)( \d{4})$")
"""As Java and Unix print: `Mon Dec 14 10:38:28 EST 2026`."""
_ZONES = {"BST": "Europe/London", "CEST": "Europe/Paris", "JST": "Asia/Tokyo", "HKT": "Hongkong"}
_CITIES = {"E": "New_York", "C": "Chicago", "M": "Denver", "P": "Los_Angeles"}


class _Spelling(parser.parserinfo):  # type: ignore[misc]
    def convertyear(self, year: int, century_specified: bool = False) -> int:
        return SHORT_YEARS[(year - SHORT_YEARS[0]) % 100] if year < 100 else year


def parse_timestamp(text: str, date_order: Callable[[], DateOrder | None]) -> datetime:
    """In New York. `date_order` is asked only about a date that reads two ways: `01/02/2026`."""
    day, clock, zone_name = split_timestamp(text)
    if not (readings := _readings(day)):
        raise CellError("is not a date such as 2026-12-14")
    order = next(iter(readings)) if len(set(readings.values())) == 1 else date_order()
    if not order:
        raise CellError(
            f"could be {readings['mdy']} or {readings['dmy']}. "
            "Write it so, or give --month-first or --day-first"
        )
    clock = re.sub(r"(?<=[.,]\d{6})\d+", "", clock)  # nanoseconds
    moment = datetime.combine(readings[order], parse_time(clock) if clock else time())
    # Midnight is a date to which a program has added a time.
    if zone_name and (zone := _zone(zone_name)) and moment.time() != time():
        return moment.replace(tzinfo=zone).astimezone(NEW_YORK).replace(tzinfo=None)
    return moment


@lru_cache(100)
def _zone(name: str) -> tzinfo:
    if offset := re.fullmatch(r"(?:UTC|GMT|Z)? ?(?:([-+])([01]?\d):?([0-5]\d)?)?(?:\[.+])?", name):
        sign, hours, minutes = offset.groups("0")
        return timezone(timedelta(hours=int(sign + hours), minutes=int(sign + minutes)))
    if american := re.fullmatch("([ECMP])[SD]?T", name):
        return ZoneInfo(f"America/{_CITIES[american[1]]}")
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(_ZONES.get(name, name))
    raise CellError("has a time zone that is not known. Give its offset, such as -05:00")


def split_timestamp(text: str) -> tuple[str, ...]:
    """The day, the time and the zone. Of `12/15/2026 as of 12/14/2026`, the second day."""
    parts = _MOMENT.fullmatch(_YEAR_LAST.sub(r"\1\3\2", text)) if len(text) < 100 else None
    return parts.groups("") if parts else ("", "", "")


def date_orders_in(texts: Iterable[str]) -> set[DateOrder]:
    """The orders that some date proves, as `12/14/2026` does."""
    return {order for each in map(_readings, texts) if len(each) == 1 for order in each}


def parse_time(text: str) -> time:
    if re.fullmatch(r"0\.\d{1,20}", text):  # a spreadsheet's part of a day
        seconds = Decimal(text) * 86_400
        if abs(seconds - round(seconds)) < Decimal("0.01"):
            return (datetime.min + timedelta(seconds=round(seconds))).time()
    # HHMMSS may have lost a zero. Polars writes nine decimals, and SQL Server seven.
    clock = re.sub(r"^(\d\d?)\.?(\d\d)\.?(\d\d)\b", r"\1:\2:\3", text)
    if re.fullmatch(r"\d\d?:\d\d(:\d\d([.,]\d{1,6}0*)?)?(\s*[AP]M)?", clock, re.IGNORECASE):
        with suppress(ValueError):  # far quicker
            return time.fromisoformat(clock)
        with suppress(ValueError):
            moment: datetime = parser.parse(" ".join(clock.split()))
            return moment.time()
    raise CellError("is not a time such as 14:05:30")


@lru_cache(10_000)
def _readings(text: str) -> dict[DateOrder, date]:
    """What the text means with the month first, and with the day first; often the same."""
    if serial := re.fullmatch(r"([1-6]\d{4})(?:\.0*)?", text):  # 1927 to 2091
        text = str(_DAY_ZERO + timedelta(days=int(serial[1])))
    elif digits := re.fullmatch(r"(\d{7,8})(?:\.0)?", text):  # as the files have it
        text = digits[1].zfill(8)
        text = text if text.startswith(("19", "20")) else text[4:] + text[:4]
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    spellings: dict[DateOrder, str] = {}
    if parts := re.fullmatch(
        r"(?:(?i:mo|tu|we|th|fr|sa|su)[a-zA-Z]*,? )?0?(\d+)[-/., ]+(\d+)[-/., ]+(\d+)\.?", text
    ):
        first, second, third = parts.groups()
        if len(first) == 4:
            spellings = dict.fromkeys(("mdy", "dmy"), f"{first}/{second}/{third}")
        elif len(third) != 2 or "-" not in text or int(second) > 12:  # 26-12-14 may be year first
            year = _Spelling().convertyear(int(third)) if len(third) == 2 else third
            spellings = {"mdy": f"{year}/{first}/{second}", "dmy": f"{year}/{second}/{first}"}
    elif len(re.findall(r"\d+", text)) == 2:  # the day and the year of a month in letters
        with suppress(ValueError, OverflowError):
            days = {parser.parse(text, _Spelling(), default=datetime(n, n, n)) for n in (1, 3)}
            if len(days) == 1:  # nothing was left to the default
                spellings = dict.fromkeys(("mdy", "dmy"), f"{days.pop():%Y/%m/%d}")
    readings = {}
    for order, spelling in spellings.items():
        with suppress(ValueError):
            if spelling.startswith(("19", "20")):
                readings[order] = datetime.strptime(spelling, "%Y/%m/%d").date()
    return readings
