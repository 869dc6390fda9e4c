"""Consecutive rows of a table, empty ones too, to be read by column."""

import csv
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from operator import length_hint
from types import NoneType
from typing import NamedTuple, TypeVar

import polars as pl

from clearday.tables.delimited import Parser, lines_of
from clearday.tables.sheets import Cell, Sheet, TableFile

T = TypeVar("T")
_AT_A_TIME = 50
_MOST_PLAIN_CELLS = 200
"""In a row. The pattern that checks it grows with them."""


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


def blocks_of(sheet: Sheet, above: int, size: BlockSize) -> Iterator[Block]:
    """Of the rows after the first `above`."""
    if sheet.file and sheet.delimiter:
        yield from _delimited_blocks(sheet.file, sheet.delimiter, above, size)
        return
    rows = islice(sheet.rows(), above, None)
    while some := _taken(rows, size, lambda cells: sum(map(length_hint, cells), 8 * len(cells))):
        yield RowBlock(above + 1, some)
        above += len(some)


def _delimited_blocks(
    file: TableFile, delimiter: str, above: int, size: BlockSize
) -> Iterator[Block]:
    """Polars is far faster than the csv module, and gets the lines that both would read alike."""
    with file.open_text() as text:
        parser, lines = Parser(file.name, delimiter), lines_of(text)
        *_, header = islice(parser.rows(lines), above)
        while some := _taken(lines, size, len):
            first_number = parser.row + 1
            if (frame := _plain_frame(some, delimiter, len(header))) is not None:
                parser.row, parser.width_above = parser.row + frame.height, frame.width
                yield TextBlock(first_number, frame)
                continue
            rows, last_line = [], parser.line + len(some)
            for cells in parser.rows(chain(some, lines)):  # the last row may go on in more lines
                rows.append(cells)
                if parser.line >= last_line:
                    break
            yield RowBlock(first_number, rows)


def _plain_frame(lines: list[str], delimiter: str, width: int) -> pl.DataFrame | None:
    """None unless each line is one whole row of that width, with nothing odd in it."""
    if not 1 < width <= _MOST_PLAIN_CELLS or max(map(len, lines)) > csv.field_size_limit():
        return None
    odd, between = r'"\r\n\x00\x1a\ufeff', rf"\x{ord(delimiter):02x}"
    quoted = rf'''"(?:(?:[^{odd}'=]|"")(?:[^{odd}]|"")*)?"'''
    unquoted = rf" *(?:[^{odd}{between}'= ][^{odd}{between}]*)?"
    cell = f"(?:{quoted}|{unquoted})"
    text = "".join(lines)
    row = rf"{cell}(?:{between}{cell}){{{width - 1}}}\r?\n"
    if not pl.Series([text]).str.contains(f"^(?:{row})+$").item():
        return None
    schema = {str(index): pl.String for index in range(width)}
    frame = pl.read_csv(text.encode(), has_header=False, separator=delimiter, schema=schema)
    return frame.fill_null("")


def _taken(rows: Iterator[T], size: BlockSize, characters_in: Callable[[T], int]) -> list[T]:
    some: list[T] = []
    characters = 0
    while characters < size.characters and (
        more := list(islice(rows, min(_AT_A_TIME, size.rows - len(some))))
    ):
        some += more
        characters += sum(map(characters_in, more))
    return some
