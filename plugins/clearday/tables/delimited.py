"""Rows of cells from a CSV file."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import TextIO

import polars as pl

from clearday.core.text import FORMULA_START
from clearday.tables.blocks import Block, BlockSize, RowBlock, TextBlock, taken
from clearday.tables.problems import TableError
from clearday.tables.sheets import MAX_ROW_CHARACTERS, Cell, Sheet, TableFile

_GUARDED_FORMULA = re.compile(FORMULA_START)
_MOST_PLAIN_CELLS = 200
"""In a row. The pattern that checks it grows with them."""


def delimited_sheets(file: TableFile) -> list[Sheet]:
    return [
        Sheet(partial(_rows, file, each), delimiter=each, own_blocks=partial(_blocks, file, each))
        for each in ",;\t|"
    ]


def _rows(file: TableFile, delimiter: str) -> Iterator[Sequence[Cell]]:
    with file.open_text() as text:
        yield from _Parser(file.name, delimiter).rows(_lines(text))


def _blocks(file: TableFile, delimiter: str, above: int, size: BlockSize) -> Iterator[Block]:
    """Polars is far faster than the csv module, and gets the lines that both would read alike."""
    with file.open_text() as text:
        parser, lines = _Parser(file.name, delimiter), _lines(text)
        *_, header = islice(parser.rows(lines), above)
        while some := taken(lines, size, len):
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


def _lines(text: TextIO) -> Iterator[str]:
    return iter(partial(text.readline, MAX_ROW_CHARACTERS + 1), "")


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


class _Parser:
    """Keeps its place, and sees how the file ends, which the csv module keeps to itself."""

    def __init__(self, name: str, delimiter: str) -> None:
        self._name, self._delimiter = name, delimiter
        self._latest: str | None = ""
        self.line = self.row = self.width_above = 0

    def rows(self, lines: Iterable[str]) -> Iterator[Sequence[Cell]]:
        reader = csv.reader(self._noting(lines), delimiter=self._delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                if self._latest is None:
                    raise csv.Error("a quotation mark is never closed")
                if 1 < len(cells) < self.width_above and not self._latest.endswith(("\n", "\r")):
                    raise csv.Error("the file stops in the middle of this row")
                self.row, self.width_above = self.row + 1, len(cells)
                yield [unguarded(cell) if cell.startswith(("'", "=")) else cell for cell in cells]
        except csv.Error as error:
            raise TableError(f"{self._name}, row {self.row + 1}: {error}.") from None

    def _noting(self, lines: Iterable[str]) -> Iterator[str]:
        for line in lines:
            if len(line) > MAX_ROW_CHARACTERS:
                raise csv.Error(f"it passes the limit of {MAX_ROW_CHARACTERS:,} characters")
            self.line, self._latest = self.line + 1, line.rstrip("\x1a")
            yield self._latest
        self._latest = None


def unguarded(text: str) -> str:
    """Takes off what keeps a spreadsheet from reading text as a formula or a number."""
    if text.startswith("'") and _GUARDED_FORMULA.match(text):
        return text[1:]
    quoted = re.fullmatch(r'="([^"]*)"', text)
    return quoted[1] if quoted else text
