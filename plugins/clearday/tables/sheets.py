"""A file that holds a table, and the rows of cells that each of its forms gives."""

import codecs
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import BinaryIO, TextIO

from clearday.tables.blocks import Block, BlockSize, row_blocks
from clearday.tables.blocks import Cell as Cell
from clearday.tables.problems import TableError

MAX_TABLE_BYTES = 2 * 1024**3
"""Of a CSV file, or of a workbook once unpacked."""
MAX_ROW_CHARACTERS = 2**20
HEADER_WITHIN_ROWS = 50

UNCOMPUTED = "#FORMULA!"
"""Stands for a formula whose result was never saved."""
TOO_COARSE = "#FLOAT32!"
"""Stands for a number in a frame whose type is too narrow to have kept its cents."""


@dataclass(frozen=True)
class Sheet:
    """One way to read a file: a workbook has one for each tab, a CSV file for each delimiter."""

    rows: Callable[[], Iterator[Sequence[Cell]]]
    """Starts again from the first row each time. Empty rows are included."""
    tab: str | None = None
    delimiter: str | None = None
    own_blocks: Callable[[int, BlockSize], Iterator[Block]] | None = None
    """For a form that has a quicker way to them than through `rows`."""

    def blocks(self, above: int, size: BlockSize) -> Iterator[Block]:
        """Of the rows after the first `above`."""
        if self.own_blocks:
            return self.own_blocks(above, size)
        return row_blocks(self.rows(), above, size)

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
        if self.start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return "utf-16"
        if self.start.count(0) > len(self.start) // 3:
            return "utf-16-be" if self.start[0] == 0 else "utf-16-le"
        if self.start.startswith(codecs.BOM_UTF8):
            return "utf-8-sig"
        try:
            with io.TextIOWrapper(self.open(), "utf-8") as file:
                while file.read(1 << 20):
                    pass
        except UnicodeDecodeError:
            return "cp1252"
        return "utf-8"


def check_size(name: str, size: int) -> None:
    if size > MAX_TABLE_BYTES:
        raise TableError(f"{name} is over the limit of {MAX_TABLE_BYTES >> 30} GiB. Split it.")
