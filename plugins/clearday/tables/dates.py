"""Dates and times as people and spreadsheets write them."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from clearday.layouts.kinds import SHORT_YEARS
from clearday.layouts.model import DateOrder as DateOrder
from clearday.tables.problems import CellError

_DAY_ZERO = date(1899, 12, 30)
_SERIAL = re.compile(r"([1-6]\d{4})(?:\.0*)?")  # 1927 to 2091
_MIDNIGHT = re.compile(
    r"[T ]+(?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?AM)(?: ?Z| ?UTC|[-+]\d\d:?\d\d)?$", re.I
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", re.I)
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b", re.I)
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_CLOCK = re.compile(r"(?:T|,? +)(?=\d\d?:\d\d)")
_TIME_SPELLINGS = ("%H:%M:%S", "%H:%M", "%H:%M:%S.%f", "%I:%M:%S%p", "%I:%M%p")


def parse_date(text: str, date_order: Callable[[], DateOrder | None]) -> date:
    """`date_order` is asked only about a date that reads two ways, such as `01/02/2026`."""
    readings = _readings(text)
    if not readings:
        raise CellError("is not a date such as 2026-12-14")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if order := date_order():
        return readings[order]
    raise CellError(
        f"could be {readings['mdy']} or {readings['dmy']}. "
        "Write it so, or give --month-first or --day-first"
    )


def date_orders_in(texts: Iterable[str]) -> set[DateOrder]:
    """The orders that some date proves, as `12/14/2026` does."""
    orders: set[DateOrder] = set()
    for text in texts:
        if len(readings := _readings(text)) == 1:
            orders |= readings.keys()
    return orders


def parse_time(text: str) -> time:
    if re.fullmatch(r"\d{5,6}(?:\.0)?", text):  # HHMMSS, which may have lost a zero
        text = ":".join(re.findall("..", text.removesuffix(".0").zfill(6)))
    elif re.fullmatch(r"0\.\d{1,20}", text):  # a spreadsheet's part of a day
        seconds = Decimal(text) * 86_400
        if abs(seconds - round(seconds)) < Decimal("0.01"):
            return (datetime.min + timedelta(seconds=round(seconds))).time()
    text = re.sub(r"(?<=\.\d{6})0+\b", "", text)  # Polars writes nine decimals, SQL Server seven
    for spelling in _TIME_SPELLINGS:
        try:
            return datetime.strptime("".join(text.split()), spelling).time()
        except ValueError:
            continue
    raise CellError("is not a time such as 14:05:30")


def parse_timestamp(text: str, date_order: Callable[[], DateOrder | None]) -> datetime:
    """A date, and perhaps a time. One with a zone is refused: the column has none."""
    day, clock = split_timestamp(text)
    return datetime.combine(parse_date(day, date_order), parse_time(clock) if clock else time())


def split_timestamp(text: str) -> tuple[str, str]:
    clock = _CLOCK.search(text[:100])
    return (text[: clock.start()], text[clock.end() :]) if clock else (text, "")


def without_time(text: str) -> str:
    """A time with a zone stays, since its day may not be New York's."""
    day, clock = split_timestamp(text)
    try:
        parse_time(clock)
    except CellError:
        return text
    return day


@lru_cache(10_000)
def _readings(text: str) -> dict[DateOrder, date]:
    """What the text means with the month first, and with the day first; often the same."""
    if serial := _SERIAL.fullmatch(text):
        text = str(_DAY_ZERO + timedelta(days=int(serial[1])))
    text = _ORDINAL.sub("", _WEEKDAY.sub("", _MIDNIGHT.sub("", text[:100])))
    candidates = _candidates(text)
    return {order: day for order, parts in candidates.items() if (day := _real_date(*parts))}


def _candidates(text: str) -> dict[DateOrder, tuple[str, str, str]]:
    """Year, month and day under each order."""
    if digits := re.fullmatch(r"(\d{7,8})(?:\.0)?", text):  # as the files have it
        text = digits[1].zfill(8)
        text = text if text.startswith(("19", "20")) else text[4:] + text[:4]
        parts = [text[:4], text[4:6], text[6:]]
    elif re.fullmatch(r"[\w/.,\- ]+", text):
        parts = re.findall(r"\d+|[^\W\d]+", text)
    else:
        return {}
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        return {"mdy": (first, second, third), "dmy": (first, second, third)}
    if first.isalpha() or second.isalpha():
        month, day = (first, second) if first.isalpha() else (second, first)
        return {"mdy": (third, month, day), "dmy": (third, month, day)}
    if len(third) == 2 and "-" in text:  # 26-12-14 may have the year first
        return {"mdy": (third, first, second)} if int(second) > 12 else {}
    return {"mdy": (third, first, second), "dmy": (third, second, first)}


def _real_date(year: str, month: str, day: str) -> date | None:
    if len(year) == 2:
        year = f"{19 if f'19{year}' >= str(SHORT_YEARS.start) else 20}{year}"
    if len(month) >= 3:
        numbers = (str(n) for n, name in enumerate(_MONTHS, 1) if name.startswith(month.lower()))
        month = next(numbers, "")
    try:
        return date(int(year), int(month), int(day)) if year[:2] in ("19", "20") else None
    except (ValueError, OverflowError):
        return None
