"""Rows of cells from a CSV file, a workbook or a data frame."""

import codecs
import csv
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from clearday.core.text import FORMULA_START
from clearday.tables.problems import TableError

MAX_TABLE_BYTES = 2 * 1024**3
"""Of a CSV file, or of a workbook once unpacked."""

UNCOMPUTED = "#FORMULA!"
"""Stands for a formula whose result was never saved."""

Cell = object
"""Text, None, or the number, date, time or boolean that a workbook or a frame holds."""

_GUARDED_FORMULA = re.compile(FORMULA_START)


@dataclass(frozen=True)
class Sheet:
    """One way to read a file: a workbook has one for each tab, a CSV file for each delimiter."""

    rows: Callable[[], Iterator[Sequence[Cell]]]
    """Starts again from the first row each time. Empty rows are included."""
    tab: str | None = None
    delimiter: str | None = None


def sheets_of(source: Path | pl.DataFrame) -> list[Sheet]:
    if isinstance(source, pl.DataFrame):
        return [Sheet(partial(_frame_rows, source))]
    _check_size(source, source.stat().st_size)
    with source.open("rb") as file:
        start = file.read(4096)
    if start.startswith(b"PK\x03\x04"):
        return _tabs(source)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise TableError(f"{source} is an xls file, or has a password. Save it as xlsx or CSV.")
    encoding = _encoding(source, start)
    return [
        Sheet(partial(_csv_rows, source, encoding, delimiter), delimiter=delimiter)
        for delimiter in ",;\t|"
    ]


def _check_size(path: Path, size: int) -> None:
    if size > MAX_TABLE_BYTES:
        raise TableError(f"{path} is over the limit of {MAX_TABLE_BYTES >> 30} GiB. Split it.")


def _frame_rows(frame: pl.DataFrame) -> Iterator[Sequence[Cell]]:
    yield frame.columns
    yield from frame.fill_nan(None).iter_rows()


def _encoding(path: Path, start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start.count(0) > len(start) // 3:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    try:
        with path.open(encoding="utf-8") as file:
            while file.read(1 << 20):
                pass
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def _csv_rows(path: Path, encoding: str, delimiter: str) -> Iterator[Sequence[Cell]]:
    # An undecodable byte becomes a character that no field can carry, so its cell is reported.
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        lines = _Lines(file)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        row = width_above = 0
        try:
            for cells in reader:
                if lines.latest is None:
                    raise csv.Error("a quotation mark is never closed")
                if 1 < len(cells) < width_above and not lines.latest.endswith(("\n", "\r")):
                    raise csv.Error("the file stops in the middle of this row")
                row, width_above = row + 1, len(cells)
                yield [_unguarded(cell) if cell.startswith(("'", "=")) else cell for cell in cells]
        except csv.Error as error:
            raise TableError(f"{path}, row {row + 1}: {error}.") from None


class _Lines:
    """Lets the reader of a CSV file see how it ends, which the csv module keeps to itself."""

    def __init__(self, file: Iterable[str]) -> None:
        self._file = file
        self.latest: str | None = ""

    def __iter__(self) -> Iterator[str]:
        for line in self._file:
            self.latest = line.rstrip("\x1a")
            yield self.latest
        self.latest = None


def _unguarded(text: str) -> str:
    """Takes off what keeps a spreadsheet from reading text as a formula or a number."""
    if text.startswith("'") and _GUARDED_FORMULA.match(text):
        return text[1:]
    quoted = re.fullmatch(r'="([^"]*)"', text)
    return quoted[1] if quoted else text


def _tabs(path: Path) -> list[Sheet]:
    with _reading_workbook(path):
        with zipfile.ZipFile(path) as archive:
            _check_size(path, sum(member.file_size for member in archive.infolist()))
        with _workbook(path, data_only=True) as workbook:
            tabs = [tab.title for tab in workbook.worksheets if tab.sheet_state == "visible"]
    return [Sheet(partial(_tab_rows, path, tab), tab=tab) for tab in tabs]


def _tab_rows(path: Path, tab: str) -> Iterator[Sequence[Cell]]:
    # openpyxl gives a formula or its saved result, not both, and a missing result looks blank.
    with (
        _reading_workbook(path),
        _workbook(path, data_only=True) as results,
        _workbook(path, data_only=False) as formulas,
    ):
        for workbook in (results, formulas):
            workbook[tab].reset_dimensions()  # some programs state too few rows
        for row, typed_row in zip(results[tab].rows, formulas[tab].rows, strict=True):
            yield [_shown(cell, typed) for cell, typed in zip(row, typed_row, strict=True)]


def _shown(cell: Any, typed: Any) -> Cell:
    """A cell's value, as text where its format adds to the meaning: `4.125%`, `000123`."""
    value = cell.value
    if value is None:
        return UNCOMPUTED if typed.data_type == "f" and cell.data_type != "str" else None
    if type(value) in (int, float):
        if cell.number_format.endswith("%"):
            return f"{Decimal(f'{value:.15g}').scaleb(2):f}%"
        if "E+" in cell.number_format:  # as a CUSIP with an E in it becomes
            return f"{value:.14E}"
        if re.fullmatch("00+", cell.number_format) and value == int(value) and 0 <= value < 1e15:
            return str(int(value)).zfill(len(cell.number_format))
    return value


@contextmanager
def _workbook(path: Path, *, data_only: bool) -> Iterator[Any]:
    from openpyxl import load_workbook  # slow to import

    # By an open file, since openpyxl judges a path by its suffix.
    with path.open("rb") as file:
        yield load_workbook(file, read_only=True, data_only=data_only, keep_links=False)


@contextmanager
def _reading_workbook(path: Path) -> Iterator[None]:
    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and such, which do not matter
    try:
        yield
    except TableError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways, none of them openpyxl's own
        raise TableError(f"{path} is not a readable xlsx workbook: {error}") from error
