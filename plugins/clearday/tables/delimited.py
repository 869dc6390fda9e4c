"""Rows of cells from a CSV file."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import TextIO

from clearday.core.text import FORMULA_START
from clearday.tables.problems import TableError
from clearday.tables.sheets import MAX_ROW_CHARACTERS, Cell, Sheet, TableFile

_GUARDED_FORMULA = re.compile(FORMULA_START)


def delimited_sheets(file: TableFile) -> list[Sheet]:
    return [Sheet(partial(_rows, file, each), delimiter=each, file=file) for each in ",;\t|"]


def _rows(file: TableFile, delimiter: str) -> Iterator[Sequence[Cell]]:
    with file.open_text() as text:
        yield from Parser(file.name, delimiter).rows(lines_of(text))


def lines_of(text: TextIO) -> Iterator[str]:
    return iter(partial(text.readline, MAX_ROW_CHARACTERS + 1), "")


class Parser:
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
