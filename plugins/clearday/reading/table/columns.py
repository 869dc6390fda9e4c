"""Reads a whole column at once. `CellReader` has the rules, and is asked as seldom as can be."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from clearday.core.text import bare
from clearday.layouts import Field
from clearday.reading.table.blocks import Block, BlockSize, blocks_of
from clearday.reading.table.values import MOST_DIGITS, decimals_of, spelled
from clearday.tables.cells import IN_CAPITALS, CellReader, identifier
from clearday.tables.numbers import SPREADSHEET_DIGITS
from clearday.tables.problems import CellError
from clearday.tables.sheets import Cell

_DIGITS = b"0123456789"
_REMEMBERED_CELLS = 50_000
_LONGEST_REMEMBERED = 100


class Reading(NamedTuple):
    text: str | None
    """The value in its one spelling or, if it cannot be read, the cell as typed."""
    cause: str | None = None


_READING = pl.Schema({"text": pl.String, "cause": pl.String})


class BulkCellReader(CellReader):
    """Looks through the table's other cells by column too."""

    def texts_at(self, indexes: Collection[int], are_numbers: bool) -> Iterator[str]:
        for block in blocks_of(self._table.sheet, self._table.header_row, BlockSize()):
            for texts in (block.texts(index).drop_nulls() for index in indexes):
                yield from (_shapes(texts) if are_numbers else texts).unique()


class ColumnReader:
    def __init__(self, field: Field, cells: CellReader, words: Mapping[str, str]) -> None:
        self.field = field
        self._cells = cells
        self._words = {_word_key(theirs): ours for theirs, ours in words.items()}
        self._remembered = lru_cache(_REMEMBERED_CELLS, typed=True)(self.read_cell)

    def read(self, block: Block, index: int) -> pl.DataFrame:
        """A `Reading` for each row."""
        if cells := block.typed_cells(index):
            return pl.DataFrame(list(map(self._read, cells)), _READING, orient="row")
        typed = block.texts(index)
        easy = self._easy(typed)
        others = typed.filter(easy.is_null()).drop_nulls().unique()
        if others.is_empty():
            return pl.DataFrame({"text": easy, "cause": easy.clear(easy.len())})
        readings = pl.DataFrame(list(map(self._read, others)), _READING, orient="row")
        places = pl.Series(range(others.len()), dtype=pl.UInt32)
        read = readings.select(pl.all().gather(typed.replace_strict(others, places, default=None)))
        return read.with_columns(text=easy.fill_null(read["text"]))

    def read_cell(self, cell: Cell) -> Reading:
        meant = self._words.get(_word_key(cell), cell) if self._words else cell
        try:
            return Reading(spelled(self.field, self._cells.value(self.field, meant)))
        except CellError as error:
            return Reading(spelled(self.field, str(cell)), str(error))

    def _read(self, cell: Cell) -> Reading:
        is_long = isinstance(cell, str) and len(cell) > _LONGEST_REMEMBERED
        return self.read_cell(cell) if is_long else self._remembered(cell)

    def _easy(self, typed: pl.Series) -> pl.Series:
        """References and numbers seldom repeat. Null for a cell that needs a look of its own."""
        if not self._words and not self.field.is_label:
            return self._numbers(typed)
        if not self._words and (pattern := _plain_text(self.field)):
            return pl.select(pl.when(typed.str.contains(pattern)).then(typed)).to_series()
        return typed.clear(typed.len())

    def _numbers(self, typed: pl.Series) -> pl.Series:
        """Numbers of one shape have their sign and their decimal mark in the same place."""
        shaped = _shapes(typed)
        signs, decimals = {}, {}
        distinct = shaped.unique()
        for shape in distinct.filter(~distinct.str.contains("[eEmM]")):
            with suppress(CellError):
                if isinstance(number := self._cells.value(self.field, shape), Decimal):
                    signs[shape] = "-" * (number < 0)
                    decimals[shape] = -int(number.as_tuple().exponent)
        digits, point = pl.col("digits").str, pl.col("digits").str.len_bytes() - pl.col("decimals")
        whole, fraction = pl.col("whole"), pl.col("fraction")
        before, after = whole.str.len_bytes(), fraction.str.len_bytes()
        fits = (before <= MOST_DIGITS) & (after <= decimals_of(self.field))
        fits &= (after == 0) | (before + after < SPREADSHEET_DIGITS)  # more may be a float's noise
        number_text = pl.concat_str(
            pl.when((whole != "") | (fraction != "")).then("sign").otherwise(pl.lit("")),
            whole.str.pad_start(1, "0"),
            pl.when(fraction != "").then("." + fraction).otherwise(pl.lit("")),
        )
        return (
            pl.DataFrame(
                {
                    "digits": _digits_of(typed),
                    "sign": shaped.replace_strict(signs, default=None, return_dtype=pl.String),
                    "decimals": shaped.replace_strict(
                        decimals, default=None, return_dtype=pl.Int64
                    ),
                }
            )
            .with_columns(
                whole=digits.head(point).str.strip_chars_start("0"),
                fraction=digits.slice(point).str.strip_chars_end("0"),
            )
            .select(pl.when(fits).then(number_text))
            .to_series()
        )


def _plain_text(field: Field) -> str | None:
    """A pattern for the cells of a table's column that are their own value."""
    if field.name == "cusip" and field.column_type == "text":
        return "^[0-9A-Z]{9}$"
    if field.kind in ("text", "account") and field.name not in IN_CAPITALS:
        return "^(?:[A-Za-z](?:[ -~]*[!-~])?|[0-9][-/:_0-9A-Za-z]*)$"
    return None


def _word_key(cell: Cell) -> str:
    """The same for `Buy` and `BUY`, and for `0777` and the number 777."""
    text = identifier(str("" if cell is None else cell).strip())
    return str(int(text)) if re.fullmatch("[0-9]{1,40}", text) else bare(text) or text


def _shapes(texts: pl.Series) -> pl.Series:
    """With 1 for every digit, unless the first is 0. A number and its shape read the same ways."""
    ones = _translated(texts, bytes.maketrans(_DIGITS, b"1" * 10))
    starts_with_zero = texts.str.contains("^[^0-9]*0")
    return ones.str.replace("1", "0", literal=True).zip_with(starts_with_zero, ones)


def _digits_of(texts: pl.Series) -> pl.Series:
    return _translated(texts, None, delete=bytes(range(1, 256)).translate(None, _DIGITS))


def _translated(texts: pl.Series, table: bytes | None, delete: bytes = b"") -> pl.Series:
    """Many times faster than a pattern for each digit. No number holds a low-value."""
    joined = texts.fill_null("").str.replace_all("\0", "?", literal=True).str.join("\0").item()
    parts = pl.Series([joined.encode().translate(table, delete).decode()]).str.split("\0")
    return pl.Series(parts[0]).head(texts.len())
