"""A file that holds a table, and the rows of cells that each of its forms gives."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import BinaryIO, TextIO

from clearday.core.saved_text import encoding_of
from clearday.tables.problems import TableError

Cell = object
"""Text, None, or the number, date, time or boolean that a workbook or a frame holds."""

MAX_TABLE_BYTES = 2 * 1024**3
"""Of a CSV file, or of a workbook once unpacked."""
MAX_ROW_CHARACTERS = 2**20
HEADER_WITHIN_ROWS = 50

UNCOMPUTED = "#FORMULA!"
"""Stands for a formula whose result was never saved."""
TOO_COARSE = "#FLOAT32!"
"""Stands for a number in a frame whose type is too narrow to have kept its cents."""


class ShownInCents(float):
    """A workbook's number whose format has two decimals."""


@dataclass(frozen=True)
class Sheet:
    """One way to read a file: a workbook has one for each tab, a CSV file for each delimiter."""

    rows: Callable[[], Iterator[Sequence[Cell]]]
    """Starts again from the first row each time. Empty rows are included."""
    tab: str | None = None
    delimiter: str | None = None
    file: "TableFile | None" = None
    """If it has a delimiter."""

    @cached_property
    def first_rows(self) -> list[Sequence[Cell]]:
        """Where the header may be."""
        rows: list[Sequence[Cell]] = []
        # It may be the wrong delimiter. If not, reading the rows meets the same fault again.
        with suppress(*(() if self.tab else (TableError,))):
            for cells in islice(self.rows(), HEADER_WITHIN_ROWS):
                rows.append(cells)
        return rows


@dataclass(frozen=True)
class TableFile:
    name: str
    """For messages."""
    open: Callable[[], BinaryIO]
    """A stream of its own each time: a cell may need a look at the rest of the table."""

    @cached_property
    def start(self) -> bytes:
        with self.open() as file:
            return file.read(4096)

    @property
    def size(self) -> int:
        with self.open() as file:
            return file.seek(0, io.SEEK_END)

    def open_text(self) -> TextIO:
        # An undecodable byte becomes a character that no field can carry, so its cell is reported.
        return io.TextIOWrapper(self.open(), self._encoding, errors="replace", newline="")

    @cached_property
    def _encoding(self) -> str:
        with self.open() as file:
            return encoding_of(file)


def check_size(name: str, size: int, form: str = "a table", limit: int | None = None) -> None:
    if size > (limit := limit or MAX_TABLE_BYTES):
        raise TableError(f"{name} is over the limit of {limit >> 20:,} MiB for {form}. Split it.")
