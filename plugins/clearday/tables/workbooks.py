"""Rows of cells from the visible tabs of a workbook, xlsx or the older xls."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from typing import Any

from clearday.tables.problems import TableError
from clearday.tables.sheets import UNCOMPUTED, Cell, Sheet, TableFile, check_size

MAX_XLS_BYTES = 64 * 2**20
"""An xls workbook is read into memory whole."""
_MOST_ROWS = 2**20


def xlsx_sheets(file: TableFile) -> list[Sheet]:
    with _reading(file, "xlsx"):
        with file.open() as stream, zipfile.ZipFile(stream) as archive:
            check_size(file.name, sum(member.file_size for member in archive.infolist()))
        with _xlsx(file, data_only=True) as workbook:
            tabs = [tab.title for tab in workbook.worksheets if tab.sheet_state == "visible"]
    return [Sheet(partial(_xlsx_rows, file, tab), tab=tab) for tab in tabs]


def _xlsx_rows(file: TableFile, tab: str) -> Iterator[Sequence[Cell]]:
    # openpyxl gives a formula or its saved result, not both, and a missing result looks blank.
    with (
        _reading(file, "xlsx"),
        _xlsx(file, data_only=True) as results,
        _xlsx(file, data_only=False) as formulas,
    ):
        for workbook in (results, formulas):
            workbook[tab].reset_dimensions()  # some programs state too few rows
        for above, rows in enumerate(zip(results[tab].rows, formulas[tab].rows, strict=True)):
            if above == _MOST_ROWS:
                raise TableError(f"{file.name} has more than a sheet's {_MOST_ROWS:,} rows.")
            yield [_xlsx_cell(cell, typed) for cell, typed in zip(*rows, strict=True)]


def _xlsx_cell(cell: Any, typed: Any) -> Cell:
    value = cell.value
    if value is None:
        return UNCOMPUTED if typed.data_type == "f" and cell.data_type != "str" else None
    return _shown(value, cell.number_format) if type(value) in (int, float) else value


@contextmanager
def _xlsx(file: TableFile, *, data_only: bool) -> Iterator[Any]:
    from openpyxl import load_workbook  # slow to import

    with file.open() as stream:
        yield load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)


def xls_sheets(file: TableFile) -> list[Sheet]:
    import xlrd

    if file.size > MAX_XLS_BYTES:
        limit = f"{MAX_XLS_BYTES >> 20} MiB"
        raise TableError(f"{file.name} is over the limit of {limit} for xls. Save it as xlsx.")
    with _reading(file, "xls"), file.open() as stream:
        # Left alone, xlrd prints its warnings among the command's output.
        book = xlrd.open_workbook(
            file_contents=stream.read(),
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
        )
    visible = [tab for tab in book.sheets() if not tab.visibility]
    return [Sheet(partial(_xls_rows, file, tab), tab=tab.name) for tab in visible]


def _xls_rows(file: TableFile, tab: Any) -> Iterator[Sequence[Cell]]:
    with _reading(file, "xls"):
        for row in tab.get_rows():
            yield [_xls_cell(cell, tab.book) for cell in row]


def _xls_cell(cell: Any, book: Any) -> Cell:
    import xlrd

    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return _shown(cell.value, number_format or "")
        case xlrd.XL_CELL_DATE:
            try:
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            except OverflowError:
                return "#VALUE!"
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
    return cell.value or None


def _shown(value: float, number_format: str) -> Cell:
    """A number, as text where its format adds to the meaning: `4.125%`, `000123`."""
    if number_format.endswith("%"):
        return f"{Decimal(f'{value:.15g}').scaleb(2):f}%"
    if "E+" in number_format:  # as a CUSIP with an E in it becomes
        return f"{value:.14E}"
    if re.fullmatch("00+", number_format) and 0 <= value < 1e15 and value == int(value):
        return str(int(value)).zfill(len(number_format))
    return value


@contextmanager
def _reading(file: TableFile, form: str) -> Iterator[None]:
    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and such, which do not matter
    try:
        yield
    except TableError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways, and they may quote a cell
        raise TableError(
            f"{file.name} is not a readable {form} workbook: it is damaged or cut short, or has a "
            "password. Save it as xlsx or CSV, with none."
        ) from error
