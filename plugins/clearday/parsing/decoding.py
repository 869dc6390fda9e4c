"""Turns records of one layout into typed columns, with Polars expressions made from the layout."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import polars as pl

from clearday.layouts import Field, Layout

_PRECISION = 38
_WHOLE = r"(?:[0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)"
_FRACTION = r"^[+-]? *(?:(?<whole>[0-9]+)(?: +|-))?(?<above>[0-9]+)/(?<below>[0-9]+)$"
_CLOCK = "(?:[01][0-9]|2[0-3]):?[0-5][0-9]:?[0-5][0-9]"
_DATES = {
    "date_ymd": ("[0-9]{8}", "%Y%m%d"),
    "date_mdy": ("[0-9]{8}", "%m%d%Y"),
    "date_mdy_slash": ("[0-9]{2}/[0-9]{2}/[0-9]{4}", "%m/%d/%Y"),
}
_NO_DATE = ["00000000", "00/00/0000"]
_UNFRAMED = [
    *(pl.lit(None, pl.Int32).alias(name) for name in ("record_number", "record_size")),
    *(pl.lit(None, pl.String).alias(name) for name in ("print_image", "raw_overflow")),
    pl.lit(False).alias("had_secret"),
]


class _Plan(NamedTuple):
    cuts: list[pl.Expr]
    """Each field's trimmed text, null when blank."""
    values: dict[str, pl.Expr]
    """The typed value of each field that is not text."""
    watched: list[Field]
    """The fields that are undecodable if they have text and no value."""


def decode(layout: Layout, records: pl.DataFrame) -> pl.DataFrame:
    """Adds the rest of `layout.columns` to the records' numbers, sizes and text."""
    plan = _plan(layout)
    texts = records.select(plan.cuts)
    values = texts.select(**plan.values)
    columns = {column.name: column for column in (*records, *texts, *values)}
    columns |= {f"{name}_text": texts[name] for name in plan.values}
    columns["undecodable"] = _undecodable(plan.watched, texts, values)
    return pl.DataFrame({column.name: columns[column.name] for column in layout.columns})


def decode_texts(layout: Layout, texts: list[str]) -> pl.DataFrame:
    """Decodes records that have no place among the details: a header, or none, for the types."""
    records = pl.DataFrame({"raw": texts}, {"raw": pl.String})
    return decode(layout, records.with_columns(_UNFRAMED))


def sent_text(field: Field) -> pl.Expr:
    """A field's text without the blanks around it."""
    return _slice(field).str.strip_chars(" ")


def _slice(field: Field) -> pl.Expr:
    record = pl.col("raw_overflow" if field.in_overflow else "raw")
    return record.str.slice(field.start - 1, field.width)


@cache
def _plan(layout: Layout) -> _Plan:
    fields = [field for field in layout.fields.values() if field.kind != "reserved"]
    values = {
        field.name: _DECODERS[field.kind](pl.col(field.name), field)
        for field in fields
        if field.kind in _DECODERS
    }
    return _Plan(
        [_cut(field, layout).alias(field.name) for field in fields],
        values,
        [field for field in fields if field.name in values or not field.column_type],
    )


def _cut(field: Field, layout: Layout) -> pl.Expr:
    if field.kind == "secret":
        return pl.when("had_secret").then(pl.lit("*"))
    if field.kind == "implied" and layout.framing == "mro":
        # FICC right-justifies these, and may pad them with blanks instead of zeros.
        text = _slice(field).str.strip_chars_end(" ").str.replace_all(" ", "0", literal=True)
        is_digits = _slice(field).str.contains("^ *[0-9]+$")
        return pl.when(is_digits).then(text).otherwise(sent_text(field)).replace("", None)
    return sent_text(field).replace("", None)


def _undecodable(watched: list[Field], texts: pl.DataFrame, values: pl.DataFrame) -> pl.Series:
    """Counting nulls is free, so only the fields that lost a value are looked at."""
    names = []
    for field in watched:
        text, value = texts[field.name], values.get_column(field.name, default=None)
        if text.null_count() == (texts.height if value is None else value.null_count()):
            continue
        is_lost = text.is_not_null()
        if value is not None:
            is_lost &= value.is_null()
        if field.kind in _DATES:
            is_lost &= ~text.is_in(_NO_DATE)
        names.append(pl.when(is_lost).then(pl.lit(field.name)))
    if not names:
        return pl.Series(dtype=pl.List(pl.String)).clear(texts.height)
    joined = pl.concat_str(names, separator=" ", ignore_nulls=True).replace("", None)
    return pl.select(joined.str.split(" ")).to_series()


def _matching(text: pl.Expr, pattern: str) -> pl.Expr:
    """Polars' casts forgive too much, such as signs and exponents, so the shape comes first."""
    return pl.when(text.str.contains(f"^{pattern}$")).then(text)


def _integer(text: pl.Expr, field: Field) -> pl.Expr:
    return _matching(text, f"[0-9]{{{field.width}}}").cast(pl.Int64, strict=False)


def _implied(text: pl.Expr, field: Field) -> pl.Expr:
    digits = _matching(text, f"[0-9]{{{field.width}}}").cast(pl.Int128, strict=False)
    return digits.cast(pl.Decimal(_PRECISION, 0)) * pl.lit(Decimal(1).scaleb(-field.scale))


def _money(text: pl.Expr, field: Field) -> pl.Expr:
    number = _matching(text, rf"{_WHOLE}?\.[0-9]{{2}}").str.replace_all(",", "", literal=True)
    return number.cast(pl.Decimal(_PRECISION, 2), strict=False)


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
    """`4-1/8`, `-1-1/4`, `99 16/32`. One with no exact decimal, such as 1/3, is not rounded."""
    if texts.null_count() == texts.len():
        return pl.Series(dtype=exact).clear(texts.len())
    parts = texts.str.extract_groups(_FRACTION).struct.unnest().cast(pl.Int128)
    below = pl.col("below").replace(0, None)
    units = pl.col("above") * 10**exact.scale
    size = pl.col("whole").fill_null(0) * 10**exact.scale + units // below
    signed = pl.when(texts.str.starts_with("-")).then(0 - size).otherwise(size)
    value = signed.cast(pl.Decimal(_PRECISION, 0)) * pl.lit(Decimal(1).scaleb(-exact.scale))
    is_exact = (units % below == 0) & (pl.col("above") < below)
    return parts.select(pl.when(is_exact).then(value).cast(exact)).to_series()


def _date(text: pl.Expr, field: Field) -> pl.Expr:
    pattern, spelling = _DATES[field.kind]
    day = _matching(text, pattern).str.to_date(spelling, strict=False)
    # Polars has a year 0, which PostgreSQL and Python lack.
    return pl.when(day.dt.year() > 0).then(day)


def _time(text: pl.Expr, field: Field) -> pl.Expr:
    return _matching(text, _CLOCK).str.to_time("%H%M%S", strict=False)


def _timestamp(text: pl.Expr, field: Field) -> pl.Expr:
    moment = _matching(text, f"[0-9]{{1,2}}-[A-Za-z]{{3}}-[1-9][0-9]{{3}} {_CLOCK}[.:][0-9]")
    with_point = moment.str.replace(":([0-9])$", ".$1")
    return with_point.str.to_datetime("%d-%b-%Y %H:%M:%S%.f", time_unit="us", strict=False)


def _flag(text: pl.Expr, field: Field) -> pl.Expr:
    return pl.when(text == "Y").then(True).when(text == "N").then(False)


_DECODERS: dict[str, Callable[[pl.Expr, Field], pl.Expr]] = {
    "int": _integer,
    "implied": _implied,
    "money": _money,
    "decimal": _typed_decimal,
    "comma_decimal": _comma_decimal,
    "time_hms": _time,
    "timestamp": _timestamp,
    "flag": _flag,
    **dict.fromkeys(_DATES, _date),
}
