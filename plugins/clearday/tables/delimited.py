"""Rows of cells from a CSV file."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TextIO

from clearday.core.text import FORMULA_START
from clearday.tables.problems import TableError
from clearday.tables.sheets import MAX_ROW_CHARACTERS, Cell, Sheet, TableFile

_GUARDED_FORMULA = re.compile(FORMULA_START)


def delimited_sheets(file: TableFile) -> list[Sheet]:
    return [Sheet(partial(_csv_rows, file, each), delimiter=each) for each in ",;\t|"]


def _csv_rows(file: TableFile, delimiter: str) -> Iterator[Sequence[Cell]]:
    with file.open_text() as text:
        lines = _Lines(text)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        row = width_above = 0
        try:
            for cells in reader:
                if lines.latest is None:
                    raise csv.Error("a quotation mark is never closed")
                if 1 < len(cells) < width_above and not lines.latest.endswith(("\n", "\r")):
                    raise csv.Error("the file stops in the middle of this row")
                row, width_above = row + 1, len(cells)
                if lines.may_be_guarded:
                    lines.may_be_guarded = False
                    cells[:] = map(unguarded, cells)
                yield cells
        except csv.Error as error:
            raise TableError(f"{file.name}, row {row + 1}: {error}.") from None


class _Lines:
    """Lets the reader of a CSV file see how it ends, which the csv module keeps to itself."""

    def __init__(self, file: TextIO) -> None:
        self._file = file
        self.latest: str | None = ""
        self.may_be_guarded = False

    def __iter__(self) -> Iterator[str]:
        while line := self._file.readline(MAX_ROW_CHARACTERS + 1):
            if len(line) > MAX_ROW_CHARACTERS:
                raise csv.Error(f"it passes the limit of {MAX_ROW_CHARACTERS:,} characters")
            if "'" in line or "=" in line:
                self.may_be_guarded = True
            self.latest = line.rstrip("\x1a")
            yield self.latest
        self.latest = None


def unguarded(text: str) -> str:
    """Takes off what keeps a spreadsheet from reading text as a formula or a number."""
    if text.startswith("'") and _GUARDED_FORMULA.match(text):
        return text[1:]
    quoted = text.startswith("=") and re.fullmatch(r'="([^"]*)"', text)
    return quoted[1] if quoted else text
