"""Types for settings that take times, dates, amounts and lists as people type them."""

import re
from datetime import date, datetime, time
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator, Field

_TIME = re.compile(
    r"(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d)(?::(?P<second>\d\d))?)?"
    r" *(?:(?P<half>[ap])\.?m?\.?)? *(?:e[sd]?t|eastern|ny|new york)?"
)
_AMOUNT = re.compile(r"\$? *(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?")


def parse_date(typed: str) -> date:
    for spelling in ("%Y-%m-%d", "%Y%m%d", "%m/%d/%Y", "%Y/%m/%d"):
        try:
            return datetime.strptime(typed.strip(), spelling).date()
        except ValueError:
            continue
    raise ValueError(f"{typed!r} is not a date such as 2026-12-14")


def _date(typed: object) -> object:
    return parse_date(str(typed)) if isinstance(typed, str | int) else typed


def _time(typed: object) -> object:
    if typed is None or isinstance(typed, time):
        return typed
    text = " ".join(str(typed).lower().split())
    if match := _TIME.fullmatch({"noon": "12:00", "midnight": "0:00"}.get(text, text)):
        hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
        if match["half"]:
            hour = hour % 12 + (12 if match["half"] == "p" else 0) if hour <= 12 else 24
        if hour < 24 and minute < 60 and second < 60:
            return time(hour, minute, second)
    raise ValueError(f'{str(typed)!r} is not a New York time such as "07:30" or "7:30 pm"')


def _amount(typed: object) -> object:
    if not isinstance(typed, str):
        return typed
    if not _AMOUNT.fullmatch(typed.strip()):
        raise ValueError(f'{typed!r} is not an amount such as 1000000 or "$1,000,000.00"')
    return re.sub(r"[$, ]", "", typed.strip())


def _percent(typed: object) -> object:
    return typed.strip().removesuffix("%").strip() if isinstance(typed, str) else typed


def _word(typed: object) -> object:
    return typed.strip().lower().replace(" ", "_") if isinstance(typed, str) else typed


def _code(typed: object) -> object:
    return typed.strip().upper() if isinstance(typed, str) else typed


def _items(typed: object) -> object:
    if isinstance(typed, str):
        return [item.strip() for item in re.split("[,;]", typed) if item.strip()]
    return [typed] if isinstance(typed, date) else typed


AnyCase = BeforeValidator(_word)
Capitals = BeforeValidator(_code)
OneOrMore = BeforeValidator(_items)
Time = Annotated[time, BeforeValidator(_time)]
Date = Annotated[date, BeforeValidator(_date)]
Dates = Annotated[list[Date], OneOrMore]
Amount = Annotated[Decimal, Field(ge=0), BeforeValidator(_amount)]
Percent = Annotated[Decimal, Field(ge=0, le=100), BeforeValidator(_percent)]
