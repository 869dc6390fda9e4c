"""Consecutive rows of a table, empty ones too, to be read by column."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, zip_longest
from operator import length_hint
from types import NoneType
from typing import NamedTuple, TypeVar

import polars as pl

Cell = object
"""Text, None, or the number, date, time or boolean that a workbook or a frame holds."""

T = TypeVar("T")
_AT_A_TIME = 100


class BlockSize(NamedTuple):
    rows: int = 20_000
    characters: int = 2**23


class Block(ABC):
    numbers: range
    """Of its rows, from 1."""
    widths: pl.Series

    @abstractmethod
    def row(self, place: int) -> Sequence[Cell]: ...

    @abstractmethod
    def texts(self, index: int) -> pl.Series:
        """A column, with null where a cell is not text."""

    def typed_cells(self, index: int) -> Sequence[Cell] | None:
        """A column that holds more than text, as a workbook's may."""
        return None


class TextBlock(Block):
    def __init__(self, first_number: int, frame: pl.DataFrame) -> None:
        self.numbers = range(first_number, first_number + frame.height)
        self.widths = pl.repeat(frame.width, frame.height, eager=True)
        self._frame = frame

    def row(self, place: int) -> Sequence[Cell]:
        return self._frame.row(place)

    def texts(self, index: int) -> pl.Series:
        return self._frame.to_series(index)


class RowBlock(Block):
    def __init__(self, first_number: int, rows: list[Sequence[Cell]]) -> None:
        self.numbers = range(first_number, first_number + len(rows))
        self.widths = pl.Series(map(len, rows))
        self._rows = rows
        self._columns = dict(enumerate(zip_longest(*rows)))
        self._is_text = {
            index: set(map(type, cells)) <= {str, NoneType}
            for index, cells in self._columns.items()
        }

    def row(self, place: int) -> Sequence[Cell]:
        return self._rows[place]

    def texts(self, index: int) -> pl.Series:
        cells: Sequence[Cell] = self._columns.get(index) or [None] * len(self._rows)
        if self.typed_cells(index):
            cells = [cell if isinstance(cell, str) else None for cell in cells]
        return pl.Series(cells, dtype=pl.String)

    def typed_cells(self, index: int) -> Sequence[Cell] | None:
        return None if self._is_text.get(index, True) else self._columns[index]


def row_blocks(rows: Iterator[Sequence[Cell]], above: int, size: BlockSize) -> Iterator[Block]:
    """Of the rows after the first `above`."""
    rows = islice(rows, above, None)
    while some := taken(rows, size, lambda cells: sum(map(length_hint, cells))):
        yield RowBlock(above + 1, some)
        above += len(some)


def taken(rows: Iterator[T], size: BlockSize, characters_in: Callable[[T], int]) -> list[T]:
    some: list[T] = []
    characters = 0
    while characters < size.characters and (
        more := list(islice(rows, min(_AT_A_TIME, size.rows - len(some))))
    ):
        some += more
        characters += sum(map(characters_in, more))
    return some
