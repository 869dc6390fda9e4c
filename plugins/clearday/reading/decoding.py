"""Turns records of one layout into typed columns, with Polars expressions made from the layout."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import polars as pl

from clearday.layouts import Edition, Field, Layout
from clearday.layouts.kinds import KEPT_AS_TYPED, ColumnType
from clearday.layouts.model import CELL_SEPARATOR
from clearday.reading.kinds import CELL_TYPES, DATES, DECODERS
from clearday.reading.model import Chunk

_NO_DATE = ["00000000", "000000", "00/00/0000", "0000-00-00"]
_FRAMED = {
    "record_number": pl.Int32(),
    "record_size": pl.Int32(),
    "raw": pl.String(),
    "print_image": pl.String(),
    "raw_overflow": pl.String(),
}
_PLAIN_TYPES: dict[ColumnType, pl.DataType] = {
    "text": pl.String(),
    "bigint": pl.Int64(),
    "numeric": pl.Decimal(38, 0),
    "date": pl.Date(),
    "time": pl.Time(),
    "timestamp": pl.Datetime("us"),
    "boolean": pl.Boolean(),
}
"""For the columns whose type no field settles, such as another edition's."""
_FEW_RECORDS = 1_000
"""For fewer, handing the columns to other threads takes longer than computing them."""


class _Recipe(NamedTuple):
    field: Field
    text: pl.Expr
    """From the record: the field's trimmed text, null when blank."""
    columns: list[pl.Expr]
    """From that text: the field's columns, unless the text is all it has."""


def decode_by_layout(
    edition: Edition, records: pl.DataFrame, kept: Sequence[str] = ()
) -> list[Chunk]:
    """One chunk for each layout among the records."""
    if not edition.unknown:
        (layout,) = edition.details.values()
        return [Chunk(layout, decode(layout, records, kept))]
    layouts = {layout.id or "": layout for layout in edition.details.values()}
    marked = records.with_columns(known_id=known_id(edition))
    return [
        Chunk(layout := layouts.get(key, edition.unknown), decode(layout, group, kept))
        for (key,), group in marked.partition_by("known_id", as_dict=True).items()
    ]


def decode(layout: Layout, records: pl.DataFrame, kept: Sequence[str] = ()) -> pl.DataFrame:
    """Adds the rest of `layout.columns` to the records' numbers, sizes and text, and `kept`."""
    # Most of a wide record is blank from a file's start to its end, and need not be cut out.
    filled = _filled_fields(layout, records)
    used = [recipe for recipe in _recipes(layout) if recipe.field.name in filled]
    is_few = records.height < _FEW_RECORDS
    add_columns = pl.DataFrame.with_columns_seq if is_few else pl.DataFrame.with_columns
    texts = add_columns(records, [recipe.text for recipe in used])
    values = add_columns(texts, [column for recipe in used for column in recipe.columns])
    values = values.hstack(_undecodable([recipe.field for recipe in used], texts, values))
    empty = no_records(layout)
    # The diagonal makes the columns of the blank fields, as nulls.
    return pl.concat([empty, values], how="diagonal")[[*empty.columns, *kept]]


@cache
def no_records(layout: Layout) -> pl.DataFrame:
    """`layout.columns` with their types, and no rows."""
    framed = {**_FRAMED, "undecodable": pl.List(pl.String)}
    types = framed | (_cell_types(layout) if layout.traits.has_cells else _byte_types(layout))
    return pl.DataFrame(
        schema={
            each.name: types[each.name] if each.name in types else _PLAIN_TYPES[each.type]
            for each in layout.columns
        }
    )


def _byte_types(layout: Layout) -> dict[str, pl.DataType]:
    recipes = [recipe for recipe in _recipes(layout) if recipe.field.column_type]
    frame = pl.LazyFrame(schema={recipe.field.name: pl.String() for recipe in recipes})
    return dict(frame.with_columns(c for each in recipes for c in each.columns).collect_schema())


def _cell_types(layout: Layout) -> dict[str, pl.DataType]:
    return {field.name: CELL_TYPES[field.kind] for field in layout.main if field.kind in CELL_TYPES}


def known_id(edition: Edition) -> pl.Expr:
    """A record's id if the format has a layout for it, else null. Empty if it uses no ids."""
    if not edition.unknown:
        return pl.lit("")
    record_id = sent_text(edition.unknown.fields[edition.unknown.id_field])
    ids = [layout.id for layout in edition.details.values()]
    return pl.when(record_id.is_in(ids)).then(record_id)


def sent_text(field: Field) -> pl.Expr:
    """A field's text without the blanks around it."""
    return _slice(field).str.strip_chars(" ")


def _slice(field: Field) -> pl.Expr:
    if field.is_cell:
        return pl.col("raw").str.split(CELL_SEPARATOR).list.get(field.start - 1, null_on_oob=True)
    record = pl.col("raw_overflow" if field.in_overflow else "raw")
    return record.str.slice(field.start - 1, field.width)


def _filled_fields(layout: Layout, records: pl.DataFrame) -> set[str]:
    width = layout.main[-1].end
    main = _filled_bytes(records["raw"], width)
    overflow = _filled_bytes(records["raw_overflow"], width) if layout.overflow else b""
    return {
        name
        for name, field in layout.fields.items()
        if 1 in (overflow if field.in_overflow else main)[field.span] or field.kind == "secret"
    }


def _filled_bytes(records: pl.Series, width: int) -> bytes:
    """1 at each position where some record may have anything but a blank."""
    grid = np.array(records.drop_nulls().cast(pl.Binary).to_list(), f"S{width}")
    bits = np.bitwise_or.reduce(grid.view(np.uint8).reshape(-1, width), axis=0)
    is_filled = bits & ~np.uint8(ord(" ")) != 0
    # After a letter of several bytes, a byte's position is no longer its character's.
    return bytes(is_filled | np.maximum.accumulate(bits > 0x7F))


@cache
def _recipes(layout: Layout) -> list[_Recipe]:
    return [_recipe(field, layout) for field in layout.fields.values() if field.kind != "reserved"]


def _recipe(field: Field, layout: Layout) -> _Recipe:
    text = pl.col(field.name)
    columns = []
    if field.kind in DECODERS:
        columns.append(DECODERS[field.kind](text, field).alias(field.name))
    if field.kind in KEPT_AS_TYPED:
        columns.append(text.alias(f"{field.name}_text"))
    return _Recipe(field, _text(field, layout).alias(field.name), columns)


def _text(field: Field, layout: Layout) -> pl.Expr:
    if field.kind == "secret":
        return pl.when("had_secret").then(pl.lit("*"))
    text = sent_text(field)
    if field.kind == "implied" and layout.traits.pads_digits_with_blanks:
        # FICC right-justifies these, and may pad them with blanks instead of zeros.
        is_justified = _slice(field).str.len_chars() == field.width
        is_justified &= _slice(field).str.contains("[0-9]$")
        text = pl.when(is_justified).then(text.str.pad_start(field.width, "0")).otherwise(text)
    return text.replace("", None)


def _undecodable(fields: list[Field], texts: pl.DataFrame, values: pl.DataFrame) -> pl.DataFrame:
    """Counting nulls is free, so only the fields that lost a value are looked at."""
    names = []
    for field in fields:
        if field.column_type == "text":
            continue
        text = texts.get_column(field.name)
        value = values.get_column(field.name) if field.column_type else text.clear(text.len())
        if text.null_count() == value.null_count():
            continue
        is_lost = text.is_not_null() & value.is_null()
        if field.kind in DATES:
            is_lost &= ~text.is_in(_NO_DATE)
        if is_lost.any():
            names.append(pl.when(is_lost).then(pl.lit(field.name)))
    if not names:
        return pl.DataFrame()
    joined = pl.concat_str(names, separator=" ", ignore_nulls=True).replace("", None)
    return pl.select(undecodable=joined.str.split(" "))
