"""One typed value to the text of one field."""

import re
from collections.abc import Callable
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from clearday.core.text import counted
from clearday.layouts import Field, Layout
from clearday.layouts.kinds import OVERPUNCHED_MINUS, OVERPUNCHED_PLUS, SHORT_YEARS

Number = Decimal | int

_MONTHS = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC"  # strftime's depend on the locale
_OUTSIDE_LATIN_1 = re.compile("[^\x20-\x7e\xa0-\xff]")


class UnfitValueError(ValueError):
    """A field cannot hold a value exactly. The message leaves the value out: it may be private."""


class Verbatim(str):
    """Text that goes into a field of any kind as it is, padded on the right."""

    __slots__ = ()


def field_encoder(layout: Layout, field: Field) -> Callable[[Any], str]:
    """Gives the function from a value, or None for a blank, to exactly `field.width` characters."""
    spell, width = _SPELLINGS.get(field.kind, _text), field.width
    on_the_right = field.kind == "money" and layout.right_aligns_money
    blank = ("0" if field.column_type == "date" and layout.zero_fills_dates else " ") * width

    def encode(value: Any) -> str:
        if value is None:
            return blank
        if type(value) is Verbatim:
            text: str = value
        else:
            text = spell(field, value).rjust(width) if on_the_right else spell(field, value)
        if len(text) > width:
            raise UnfitValueError(f"needs {len(text)} characters, and the field holds {width}")
        return text.ljust(width)

    return encode


def _text(field: Field, value: str) -> str:
    if not (value.isascii() and value.isprintable()) and (odd := _OUTSIDE_LATIN_1.search(value)):
        raise UnfitValueError(f"holds the character {odd[0]!r}, which the file cannot carry")
    return value


def _flag(field: Field, value: bool) -> str:
    """FICC's marks of a changed or faulty field are Y or blank."""
    return "Y" if value else "" if field.name.endswith(("_modified", "_error")) else "N"


def _digits(value: Number, scale: int | None = None) -> tuple[str, str]:
    """The digits before and after the point; exactly `scale` of the latter, if that is given."""
    if value < 0:
        raise UnfitValueError("is negative, and the field has no sign")
    whole, _, fraction = f"{Decimal(value).copy_abs():f}".partition(".")
    if scale is None:
        return whole, fraction
    if fraction[scale:].strip("0"):
        room = counted(scale, "decimal") if scale else "whole numbers only"
        raise UnfitValueError(f"would have to be rounded: the field holds {room}")
    return whole, fraction[:scale].ljust(scale, "0")


def _implied(field: Field, value: Number) -> str:
    digits = "".join(_digits(value, field.scale)).lstrip("0")
    if len(digits) > field.width:
        most = Decimal("9" * field.width).scaleb(-field.scale)
        raise UnfitValueError(f"is too large: the field holds {most:,f} at most")
    return digits.zfill(field.width)


def _zoned(field: Field, value: Number) -> str:
    digits = _implied(field, Decimal(value).copy_abs())
    return digits[:-1] + (OVERPUNCHED_MINUS if value < 0 else OVERPUNCHED_PLUS)[int(digits[-1])]


def _money(field: Field, value: Number) -> str:
    whole, cents = _digits(value, 2)
    return f"{int(whole):,}.{cents}"


def _cents(field: Field, value: Number) -> str:
    return _implied(field._replace(scale=2), value)


def _point_decimal(field: Field, value: Number) -> str:
    whole, fraction = _digits(value, field.scale)
    return f"{whole.lstrip('0')}.{fraction}".zfill(field.width)


def _comma_decimal(field: Field, value: Number) -> str:
    """Keeps the decimals as given, but for zeros that there is no room for."""
    whole, fraction = _digits(value)
    text = f"{whole.lstrip('0')},{fraction}"
    if len(text) > field.width:
        text = text[: field.width] + text[field.width :].rstrip("0")
    return text.zfill(field.width)


def _decimal(field: Field, value: Number) -> str:
    return f"{Decimal(value):f}"


def _date_ymd(field: Field, value: date) -> str:
    return value.isoformat().replace("-", "")


def _date_mdy_slash(field: Field, value: date) -> str:
    return f"{value.month:02}/{value.day:02}/{value.year:04}"


def _date_mdy(field: Field, value: date) -> str:
    return _date_mdy_slash(field, value).replace("/", "")


def _short_year(value: date) -> str:
    if value.year not in SHORT_YEARS:
        first, last = SHORT_YEARS[0], SHORT_YEARS[-1]
        raise UnfitValueError(f"needs its century: the field holds the years {first} to {last}")
    return f"{value.year % 100:02}"


def _time_hm(field: Field, value: time) -> str:
    if value.second or value.microsecond:
        raise UnfitValueError("would have to be rounded: the field holds whole minutes only")
    return f"{value:%H%M}"


def _timestamp_iso(field: Field, value: datetime) -> str:
    text = value.isoformat(" ", "microseconds")
    if text[field.width :].strip(".0"):
        raise UnfitValueError("would have to be rounded: the field holds fewer decimals")
    return text[: field.width].removesuffix(".")


def _time_hms(field: Field, value: time) -> str:
    if value.microsecond:
        raise UnfitValueError("would have to be rounded: the field holds whole seconds only")
    return value.isoformat().replace(":", "")


def _timestamp(field: Field, value: datetime) -> str:
    tenths, rest = divmod(value.microsecond, 100_000)
    if rest:
        raise UnfitValueError("would have to be rounded: the field holds tenths of a second")
    month = _MONTHS[3 * value.month - 3 :][:3]
    return f"{value.day:02}-{month}-{value.year:04} {value:%H:%M:%S}.{tenths}"


_SPELLINGS: dict[str, Callable[[Field, Any], str]] = {
    "flag": _flag,
    "int": _implied,
    "implied": _implied,
    "zoned": _zoned,
    "money": _money,
    "money_or_cents": _cents,
    "point_decimal": _point_decimal,
    "typed_money": _money,
    "decimal": _decimal,
    "comma_decimal": _comma_decimal,
    "date_ymd": _date_ymd,
    "date_mdy": _date_mdy,
    "date_mdy_slash": _date_mdy_slash,
    "date_ymd_short": lambda _, value: f"{_short_year(value)}{value:%m%d}",
    "date_mdy_short": lambda _, value: f"{value:%m%d}{_short_year(value)}",
    "date_iso": lambda _, value: value.isoformat(),
    "time_hm": _time_hm,
    "timestamp_iso": _timestamp_iso,
    "time_hms": _time_hms,
    "timestamp": _timestamp,
}
