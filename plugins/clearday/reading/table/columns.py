"""Reads a whole column at once. `CellReader` has the rules, and is asked as seldom as can be."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from clearday.layouts import Field
from clearday.reading.table.values import MOST_DIGITS, decimals_of, spelled
from clearday.tables.blocks import Block
from clearday.tables.cells import CellReader, plain_text, word_key
from clearday.tables.numbers import digits_of, shapes
from clearday.tables.problems import CellError
from clearday.tables.sheets import Cell

_REMEMBERED_CELLS = 50_000
_LONGEST_REMEMBERED = 100


class Reading(NamedTuple):
    text: str | None
    """The value in its one spelling or, if it cannot be read, the cell as typed."""
    cause: str | None = None


_READING = pl.Schema({"text": pl.String, "cause": pl.String})


class ColumnReader:
    def __init__(self, field: Field, cells: CellReader, words: Mapping[str, str]) -> None:
        self.field = field
        self._cells = cells
        self._words = {word_key(theirs): ours for theirs, ours in words.items()}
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
        return (
            pl.DataFrame({"typed": typed, "easy": easy})
            .join(readings.with_columns(typed=others), "typed", "left", maintain_order="left")
            .select(text=pl.coalesce("easy", "text"), cause="cause")
        )

    def read_cell(self, cell: Cell) -> Reading:
        meant = self._words.get(word_key(cell), cell) if self._words else cell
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
        if not self._words and (pattern := plain_text(self.field)):
            return pl.select(pl.when(typed.str.contains(pattern)).then(typed)).to_series()
        return typed.clear(typed.len())

    def _numbers(self, typed: pl.Series) -> pl.Series:
        """Numbers of one shape have their sign and their decimal mark in the same place."""
        shaped = shapes(typed)
        signs, decimals = {}, {}
        for shape in shaped.filter(~shaped.str.contains("[eE]")).unique():
            with suppress(CellError):
                if isinstance(number := self._cells.value(self.field, shape), Decimal):
                    signs[shape] = "-" * (number < 0)
                    decimals[shape] = -int(number.as_tuple().exponent)
        digits, point = pl.col("digits").str, pl.col("digits").str.len_bytes() - pl.col("decimals")
        whole, fraction = pl.col("whole"), pl.col("fraction")
        fits = whole.str.len_bytes() <= MOST_DIGITS
        fits &= fraction.str.len_bytes() <= decimals_of(self.field)
        number_text = pl.concat_str(
            pl.when((whole != "") | (fraction != "")).then("sign").otherwise(pl.lit("")),
            whole.str.pad_start(1, "0"),
            pl.when(fraction != "").then("." + fraction).otherwise(pl.lit("")),
        )
        return (
            pl.DataFrame(
                {
                    "digits": digits_of(typed),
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
