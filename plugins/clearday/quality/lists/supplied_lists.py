"""What the lists that a user supplies have in common: a CSV file, a workbook, or one id a line."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeVar

from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home
from clearday.ledger import list_files
from clearday.tables.forms import sheets_of
from clearday.tables.sheets import Cell, Sheet

_TITLE_ROWS = 20
_YES = {"Y", "YES", "TRUE", "1", "X"}
_NO = {"N", "NO", "FALSE", "0", ""}

T = TypeVar("T")


def read_list(home: Home, setting: str, stated: str, read: Callable[[Path, int], T]) -> T:
    """`read` is also given the file's time, so that it can be cached."""
    path = list_files.path_of(home, stated)
    try:
        return read(path, path.stat().st_mtime_ns)
    except OSError as error:
        raise UsageError(f"{setting}: {path}: {error.strerror}.") from None
    except CleardayError as error:
        raise UsageError(f"{setting}: {error}") from None


@dataclass(frozen=True)
class Row:
    place: str
    cells: dict[str, str]
    """By column, in capitals."""

    def is_set(self, column: str) -> bool:
        if (text := self.cells.get(column, "")) not in _YES | _NO:
            raise UsageError(f"{self.place}: expected Y or N, not {text!r}.")
        return text in _YES


@dataclass(frozen=True)
class SuppliedList:
    path: Path
    sheet: Sheet
    rows_above: int
    columns: dict[str, int]

    def rows(self) -> Iterator[Row]:
        """Those that have an `id`."""
        for number, cells in islice(enumerate(self.sheet.rows(), start=1), self.rows_above, None):
            texts = {name: _text(cells[i]) for name, i in self.columns.items() if i < len(cells)}
            if texts.get("id"):
                yield Row(f"{self.path}, row {number}", texts)


def find_list(
    path: Path, headings: Mapping[str, Sequence[str]], is_id: Callable[[str], bool]
) -> SuppliedList | None:
    """Under a heading of the column `id`; failing that, from the first cell that is an id.

    `headings` has each column's, the best first, in small letters and digits alone.
    """
    sheets = sheets_of(path)
    for sheet, index, cells in _first_rows(sheets):
        found = [re.sub("[^a-z0-9]", "", _text(cell).lower()) for cell in cells]
        columns = {
            column: found.index(name)
            for column, names in headings.items()
            for name in reversed(names)
            if name in found
        }
        if "id" in columns:
            return SuppliedList(path, sheet, index + 1, columns)
    for sheet, index, cells in _first_rows(sheets):
        for column, text in enumerate(map(_text, cells)):
            if is_id(text):
                return SuppliedList(path, sheet, index, {"id": column})
    return None


def _first_rows(sheets: list[Sheet]) -> Iterator[tuple[Sheet, int, Sequence[Cell]]]:
    for sheet in sheets:
        for index, cells in enumerate(islice(sheet.rows(), _TITLE_ROWS)):
            yield sheet, index, cells


def _text(cell: Cell) -> str:
    return "" if cell is None else str(cell).strip().removeprefix("'").upper()
