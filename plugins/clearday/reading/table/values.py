"""A cell's value in its one spelling, and a column of those to its type."""

from collections.abc import Sequence
from datetime import date, time
from decimal import Decimal

import polars as pl

from clearday.layouts import Field, Layout
from clearday.reading.decoding import no_records, sent_text
from clearday.reading.kinds import CELL_TYPES
from clearday.tables.problems import CellError

MOST_DIGITS = 18
"""Before the decimal mark. So many fit any column."""


def spelled(field: Field, value: object) -> str | None:
    """The same for the same value, however the table wrote it."""
    match value:
        case None:
            return None
        case str():
            # PostgreSQL's text cannot hold a low-value.
            return value.replace("\0", " ").replace("\r\n", "\n").strip(" ") or None
        case Decimal():
            return _number(field, value)
        case bool():
            return "Y" if value else "N"
        case date() | time():
            return value.isoformat()
    raise TypeError(type(value))


def decimals_of(field: Field) -> int:
    exact = CELL_TYPES[field.kind]
    return exact.scale if isinstance(exact, pl.Decimal) else 0


def _number(field: Field, number: Decimal) -> str:
    whole, _, fraction = f"{number:f}".partition(".")
    fraction = fraction.rstrip("0")
    if len(fraction) > (scale := decimals_of(field)):
        room = f"{scale} decimals" if scale else "whole numbers only"
        raise CellError(f"would have to be rounded: the column holds {room}")
    if len(whole.lstrip("-")) > MOST_DIGITS:
        raise CellError(f"has more than {MOST_DIGITS} digits")
    return f"{whole}.{fraction}" if fraction else whole if number else "0"


def decoded_rows(layout: Layout, fields: Sequence[Field], records: pl.DataFrame) -> pl.DataFrame:
    """`layout.columns`, from records that have a column of text for each of the fields."""
    lost = pl.col("undecodable").list
    values = records.with_columns(
        pl.when(lost.contains(field.name)).then(None).otherwise(field.name).alias(field.name)
        for field in fields
    ).with_columns(
        *map(typed, fields),
        *(
            sent_text(field).replace("", None).alias(f"{field.name}_text")
            for field in fields
            if field.kind == "decimal"
        ),
    )
    empty = no_records(layout)
    return pl.concat([empty, values], how="diagonal")[empty.columns]


def typed(field: Field) -> pl.Expr:
    text, column_type = pl.col(field.name), CELL_TYPES.get(field.kind, pl.String())
    match field.column_type:
        case "boolean":
            return text == "Y"
        case "date":
            return text.str.to_date("%F")
        case "time":
            return text.str.to_time("%T%.f")
        case "timestamp":
            return text.str.to_datetime("%FT%T%.f", time_unit="us")
    return text.cast(column_type)
