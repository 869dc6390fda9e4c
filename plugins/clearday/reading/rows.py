"""Decoded records as users see them: the fields as sent, in file order, with no bookkeeping."""

from collections.abc import Sequence
from functools import cache

import polars as pl

from clearday.layouts import Field, Format, Layout
from clearday.reading.decoding import no_records, sent_text
from clearday.reading.model import Chunk
from clearday.reading.reader import FileReader

_HEADER_COLUMNS = ("file_date", "compare_zone")
"""What only a header says. A table carries it, so that the file can be written back."""
PLACE_COLUMN = "file"
"""Of a file of several: the member that a row is from."""


def as_sent(chunk: Chunk) -> pl.DataFrame:
    """A chunk's fields, with each decimal as exact text that has the decimals it was sent with."""
    return chunk.frame.select(_as_sent(chunk.layout))


@cache
def _as_sent(layout: Layout) -> list[pl.Expr]:
    return [
        _decimal_text(field).alias(name)
        if (field := layout.fields.get(name)) and field.column_type == "numeric"
        else pl.col(name)
        for name in _names(layout)
    ]


def _names(layout: Layout) -> list[str]:
    fields = [name for name, field in layout.fields.items() if field.column_type]
    image = [column.name for column in layout.traits.columns if column.name == "print_image"]
    return ["record_number", *fields, *image]


def _decimal_text(field: Field) -> pl.Expr:
    text = pl.col(field.name).cast(pl.String)
    if field.kind not in ("decimal", "comma_decimal", "percent"):
        return text
    mark = "," if field.kind == "comma_decimal" else r"\."
    sent_places = sent_text(field).str.extract(f"{mark}([0-9]*)$").str.len_chars().fill_null(0)
    shortest = text.str.strip_chars_end("0")
    length = pl.max_horizontal(shortest.str.len_chars(), text.str.find(r"\.") + 1 + sent_places)
    return text.str.head(length).str.strip_chars_end(".")


def in_file_order(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    return frames[0] if len(frames) == 1 else pl.concat(frames).sort("record_number")


class Table:
    """One set of columns for all the record types of a file.

    A name that is text in one type and a number or date in another, as in FICC's rejects, is text.
    """

    def __init__(
        self, reader: FileReader, *, decimals_as_text: bool = False, place: str | None = None
    ) -> None:
        self._reader, self._place = reader, place
        self.schema = _table_schema(reader.format, decimals_as_text)
        if place is not None:
            self.schema = pl.Schema({PLACE_COLUMN: pl.String(), **self.schema})

    def frame(self, batch: Sequence[Chunk]) -> pl.DataFrame:
        return in_file_order([self._widened(chunk) for chunk in batch])

    def _widened(self, chunk: Chunk) -> pl.DataFrame:
        rows = as_sent(chunk)
        return rows.select(
            (pl.col(name) if name in rows else pl.lit(self._header_value(name)))
            .cast(dtype)
            .alias(name)
            for name, dtype in self.schema.items()
        )

    def _header_value(self, name: str) -> object:
        if name == PLACE_COLUMN:
            return self._place
        return self._reader.header.get(name) if name in _HEADER_COLUMNS else None


def _table_schema(file_format: Format, decimals_as_text: bool) -> pl.Schema:
    """The same for all editions, so that their files can share a table."""
    types: dict[str, pl.DataType] = {}
    for layout in (each for edition in file_format.editions for each in edition.details.values()):
        own = no_records(layout).schema
        for name in _names(layout):
            is_mixed = types.setdefault(name, own[name]) != own[name]
            if is_mixed or (decimals_as_text and own[name].is_decimal()):
                types[name] = pl.String()
    if "print_image" in types:
        types["print_image"] = types.pop("print_image")
    for header in filter(None, (edition.header for edition in file_format.editions)):
        own = no_records(header).schema
        types |= {name: own[name] for name in _HEADER_COLUMNS if name in own and name not in types}
    return pl.Schema(types)
