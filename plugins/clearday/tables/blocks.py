"""A table's rows a block at a time, turned into columns."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice, zip_longest
from operator import length_hint
from types import NoneType

import polars as pl

from clearday.tables.sheets import Cell

_ROWS_AT_A_TIME = 100


class Block:
    """Consecutive rows, empty ones too."""

    def __init__(self, first_number: int, rows: list[Sequence[Cell]]) -> None:
        self.numbers = range(first_number, first_number + len(rows))
        self.rows = rows
        self._texts: dict[int, pl.Series] = {}

    @cached_property
    def _columns(self) -> list[Sequence[Cell]]:
        return list(zip_longest(*self.rows))

    @property
    def width(self) -> int:
        return len(self._columns)

    def cells(self, index: int) -> Sequence[Cell]:
        return self._columns[index] if index < self.width else [None] * len(self.rows)

    def is_text(self, index: int) -> bool:
        """A workbook's column may hold numbers and dates."""
        return set(map(type, self.cells(index))) <= {str, NoneType}

    def texts(self, index: int) -> pl.Series:
        """Null where a cell is not text."""
        if index not in self._texts:
            cells = self.cells(index)
            if not self.is_text(index):
                cells = [cell if isinstance(cell, str) else None for cell in cells]
            self._texts[index] = pl.Series(cells, dtype=pl.String)
        return self._texts[index]


def blocks_of(
    rows: Iterator[Sequence[Cell]], first_number: int, most_rows: int, most_characters: int
) -> Iterator[Block]:
    while True:
        taken: list[Sequence[Cell]] = []
        size = 0
        while size < most_characters and (
            more := list(islice(rows, min(_ROWS_AT_A_TIME, most_rows - len(taken))))
        ):
            taken += more
            size += sum(map(length_hint, chain.from_iterable(more)))
        if not taken:
            return
        yield Block(first_number, taken)
        first_number += len(taken)
