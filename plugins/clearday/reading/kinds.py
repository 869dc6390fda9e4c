"""For each kind of field, the Polars expression that turns its trimmed text into a value.

Text that is not exactly of its kind gives null, never a guess.
"""

import re
from collections.abc import Callable
from decimal import Decimal

import polars as pl

from clearday.layouts import Field
from clearday.layouts.kinds import OVERPUNCHED_MINUS, OVERPUNCHED_PLUS, SHORT_YEARS

_PRECISION = 38
_WHOLE = r"(?:[0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)"
_FRACTION = re.compile(r"([+-]?) *(?:([0-9]+)(?: +|-))?([0-9]+)/([0-9]+)")
_CLOCK = "(?:[01][0-9]|2[0-3]):?[0-5][0-9]:?[0-5][0-9]"
DATES = {
    "date_ymd": ("[0-9]{8}", "%Y%m%d"),
    "date_mdy": ("[0-9]{8}", "%m%d%Y"),
    "date_mdy_slash": ("[0-9]{2}/[0-9]{2}/[0-9]{4}", "%m/%d/%Y"),
    "date_iso": ("[0-9]{4}-[0-9]{2}-[0-9]{2}", "%F"),
    "date_ymd_short": ("[0-9]{6}", "%Y%m%d"),
    "date_mdy_short": ("[0-9]{6}", "%m%d%Y"),
}
_SHORT_YEAR_AT = {"date_ymd_short": 0, "date_mdy_short": 4}
CELL_TYPES: dict[str, pl.DataType] = {
    "int": pl.Int64(),
    "money": pl.Decimal(_PRECISION, 2),
    "decimal": pl.Decimal(_PRECISION, 20),
    "percent": pl.Decimal(_PRECISION, 20),
}
"""A table's numbers have no width to tell how many decimals they may have."""
_DIGITS = "0123456789"
# COBOL on an ASCII machine marks a negative digit with the zone 7, and leaves a positive one bare.
_MINUS = OVERPUNCHED_MINUS + "pqrstuvwxy"
_LAST_DIGITS = dict(zip(_DIGITS + OVERPUNCHED_PLUS + _MINUS, _DIGITS * 4, strict=True))


def _matching(text: pl.Expr, pattern: str) -> pl.Expr:
    """Polars' casts forgive too much, such as signs and exponents, so the shape comes first."""
    return pl.when(text.str.contains(f"^{pattern}$")).then(text)


def _integer(text: pl.Expr, field: Field) -> pl.Expr:
    return _matching(text, f"[0-9]{{{field.width}}}").cast(pl.Int64, strict=False)


def _implied(text: pl.Expr, field: Field) -> pl.Expr:
    digits = _matching(text, f"[0-9]{{{field.width}}}").cast(pl.Int128, strict=False)
    return digits.cast(pl.Decimal(_PRECISION, 0)) * pl.lit(Decimal(1).scaleb(-field.scale))


def _zoned(text: pl.Expr, field: Field) -> pl.Expr:
    last = text.str.tail(1)
    digit = last.replace_strict(_LAST_DIGITS, default=None, return_dtype=pl.String)
    size = _implied(text.str.head(-1) + digit, field)
    return pl.when(last.is_in(list(_MINUS))).then(-size).otherwise(size)


def _money(text: pl.Expr, field: Field) -> pl.Expr:
    number = _matching(text, rf"{_WHOLE}?\.[0-9]{{2}}").str.replace_all(",", "", literal=True)
    return number.cast(pl.Decimal(_PRECISION, 2), strict=False)


def _point_decimal(text: pl.Expr, field: Field) -> pl.Expr:
    number = _matching(text, rf"[0-9]*\.[0-9]{{{field.scale}}}")
    return _with_a_digit(number).cast(pl.Decimal(_PRECISION, field.scale), strict=False)


def _money_or_cents(text: pl.Expr, field: Field) -> pl.Expr:
    cents = _matching(text, "[0-9]+").str.zfill(2).str.replace("(..)$", ".$1")
    dollars = _matching(text, rf"{_WHOLE}?\.[0-9]{{0,2}}").str.replace_all(",", "", literal=True)
    return _with_a_digit(cents.fill_null(dollars)).cast(pl.Decimal(_PRECISION, 2), strict=False)


def _typed_money(text: pl.Expr, field: Field) -> pl.Expr:
    """Zeros after the cents say nothing; any other digit there would have to be rounded."""
    plain = text.str.strip_prefix("$").str.replace(r"(\.[0-9]{2})0+$", "$1")
    number = _matching(plain, rf"(?:{_WHOLE}(?:\.[0-9]{{0,2}})?|\.[0-9]{{1,2}})")
    return number.str.replace_all(",", "").cast(pl.Decimal(_PRECISION, 2), strict=False)


def _with_a_digit(number: pl.Expr) -> pl.Expr:
    return pl.when(number != ".").then(number)


def _floating_point(field: Field) -> pl.Decimal:
    """Room for the point at any place in the field, so that no digit is ever rounded away."""
    return pl.Decimal(_PRECISION, field.width - 1)


def _comma_decimal(text: pl.Expr, field: Field) -> pl.Expr:
    number = _matching(text, "(?:[0-9]+,?[0-9]*|,[0-9]+)").str.replace(",", ".", literal=True)
    return number.cast(_floating_point(field), strict=False)


def _typed_decimal(text: pl.Expr, field: Field) -> pl.Expr:
    exact = _floating_point(field)
    plain = _matching(text, rf"[+-]?(?:{_WHOLE}(?:\.[0-9]*)?|\.[0-9]+)")
    number = plain.str.replace_all(",", "", literal=True).cast(exact, strict=False)
    fraction = pl.when(text.str.contains("/", literal=True)).then(text)
    return number.fill_null(fraction.map_batches(lambda part: _fractions(part, exact), exact))


def _fractions(texts: pl.Series, exact: pl.Decimal) -> pl.Series:
    if texts.null_count() == texts.len():
        return pl.Series(dtype=exact).clear(texts.len())
    # Members use the same few eighths and thirty-seconds again and again.
    values = {text: _fraction(text, exact.scale) for text in texts.drop_nulls().unique()}
    return texts.replace_strict(values, default=None, return_dtype=exact)


def _fraction(text: str, scale: int) -> Decimal | None:
    """`4-1/8`, `-1-1/4`, `99 16/32`. One with no exact decimal, such as 1/3, is not rounded."""
    if not (match := _FRACTION.fullmatch(text)):
        return None
    whole, above, below = map(int, match.groups("0")[1:])
    if above >= below:
        return None
    units, remainder = divmod((whole * below + above) * 10**scale, below)
    return None if remainder else Decimal(f"{match[1]}{units}e-{scale}")


def _date(text: pl.Expr, field: Field) -> pl.Expr:
    pattern, spelling = DATES[field.kind]
    text = _matching(text, pattern)
    if (at := _SHORT_YEAR_AT.get(field.kind)) is not None:
        is_last_century = "19" + text.str.slice(at, 2) >= str(SHORT_YEARS.start)
        century = pl.when(is_last_century).then(pl.lit("19")).otherwise(pl.lit("20"))
        text = text.str.head(at) + century + text.str.slice(at)
    day = text.str.to_date(spelling, strict=False)
    # Polars has a year 0, which PostgreSQL and Python lack.
    return pl.when(day.dt.year() > 0).then(day)


def _time(text: pl.Expr, field: Field) -> pl.Expr:
    return _matching(text, _CLOCK).str.to_time("%H%M%S", strict=False)


def _minute(text: pl.Expr, field: Field) -> pl.Expr:
    return _time(_matching(text, "[0-9]{4}") + "00", field)


def _iso_timestamp(text: pl.Expr, field: Field) -> pl.Expr:
    """Db2 spells it `2026-12-14-17.05.15.200000`."""
    clock = r"(?:[01][0-9]|2[0-3])[:.][0-5][0-9][:.][0-5][0-9](?:\.[0-9]{1,6})?"
    moment = _matching(text, f"[1-9][0-9]{{3}}-[0-9]{{2}}-[0-9]{{2}}[-T ]{clock}")
    plain = moment.str.replace(r"^(.{10}).(..).(..).", "$1 $2:$3:")
    return plain.str.to_datetime("%F %T%.f", time_unit="us", strict=False)


def _timestamp(text: pl.Expr, field: Field) -> pl.Expr:
    moment = _matching(text, f"[0-9]{{1,2}}-[A-Za-z]{{3}}-[1-9][0-9]{{3}} {_CLOCK}[.:][0-9]")
    with_point = moment.str.replace(":([0-9])$", ".$1")
    return with_point.str.to_datetime("%d-%b-%Y %H:%M:%S%.f", time_unit="us", strict=False)


def _flag(text: pl.Expr, field: Field) -> pl.Expr:
    return pl.when(text == "Y").then(True).when(text == "N").then(False)


DECODERS: dict[str, Callable[[pl.Expr, Field], pl.Expr]] = {
    "int": _integer,
    "implied": _implied,
    "zoned": _zoned,
    "money": _money,
    "money_or_cents": _money_or_cents,
    "point_decimal": _point_decimal,
    "typed_money": _typed_money,
    "decimal": _typed_decimal,
    "comma_decimal": _comma_decimal,
    "time_hms": _time,
    "time_hm": _minute,
    "timestamp": _timestamp,
    "timestamp_iso": _iso_timestamp,
    "flag": _flag,
    **dict.fromkeys(DATES, _date),
}
