"""Rows of cells from the visible tabs of a workbook, xlsx or the older xls."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import time
from decimal import Decimal
from functools import lru_cache, partial
from operator import eq, ge, gt, le, length_hint, lt, ne
from typing import Any

from clearday.tables.merges import MOST_COLUMNS, Merges
from clearday.tables.problems import TableError
from clearday.tables.sheets import (
    MAX_ROW_CHARACTERS,
    UNCOMPUTED,
    Cell,
    Sheet,
    ShownInCents,
    TableFile,
    check_size,
)

MAX_WHOLE_BYTES = 64 * 2**20
"""Of what is held in memory whole: an xls, and each part of an xlsx but its sheets."""
_MOST_ROWS = 2**20
_LONGEST_CELL = 32_767
_CHUNK = 2**23
_MARKS = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"|f>')
_FORMAT_PART = re.compile(r'("[^"]*"|\\.)|[_*].|\[([<>]=?|=|<>)(-?\d*\.?\d+)]|\[.*?]|(.)')
_BOUND_IS = {"<": gt, "<=": ge, ">": lt, ">=": le, "=": eq, "<>": ne}
_NEVER_COMPUTED = re.compile(rb'fullCalcOnLoad="(?:1|true)"|calcOnSave="(?:0|false)"')
_XLS_FORMULA_OF_NOTHING = re.compile(
    rb"\x06\0[\x17-\xff]\0(..)(.)\0..(?:\x03\0{5}\xff\xff|\0{8})", re.S
)


def xlsx_sheets(file: TableFile) -> list[Sheet]:
    with _reading(file, "xlsx"), file.open() as stream, zipfile.ZipFile(stream) as archive:
        parts = archive.infolist()
        check_size(file.name, sum(part.file_size for part in parts))
        marks = {}
        for part in parts:
            if re.search("worksheets/[^/]+$", part.filename):
                marks[part.filename] = _marks(file, archive, part)
            elif not re.search("media/|pivotCache/|calcChain", part.filename):
                limit = MAX_WHOLE_BYTES * (4 if "sharedStrings" in part.filename else 1)
                check_size(file.name, part.file_size, "a workbook's texts or styles", limit)
        book = _xlsx(stream, data_only=True)
        is_computed = not _NEVER_COMPUTED.search(archive.read(book.parser.workbook_part_name))
        visible = [tab.title for tab in book.wb.worksheets if tab.sheet_state == "visible"]
        paths = {tab.name: part.target for tab, part in book.parser.find_sheets()}
    return [
        Sheet(partial(_xlsx_rows, file, tab, marks.get(paths[tab], {""}), is_computed), tab=tab)
        for tab in visible
    ]


def _marks(file: TableFile, archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> set[str]:
    """A sheet's merged ranges, which a streaming openpyxl omits; and "" if it has a formula."""
    marks, text = set(), b""
    with archive.open(part) as xml:
        while chunk := xml.read(_CHUNK):
            if len(chunk) == _CHUNK and b"row" not in chunk:
                raise TableError(f"{file.name} has a row, or formatting, of over 8 MiB.")
            text = text[-50:] + chunk
            marks |= {mark.decode() for mark in _MARKS.findall(text)}
    return marks


def _xlsx(stream: Any, *, data_only: bool) -> Any:
    from openpyxl.reader.excel import ExcelReader  # slow to import

    book = ExcelReader(stream, read_only=True, data_only=data_only, keep_links=False)
    book.read()
    return book


def _xlsx_rows(file: TableFile, tab: str, marks: set[str], is_computed: bool) -> Iterator[Any]:
    from openpyxl.utils import range_boundaries

    def rows(stream: Any, data_only: bool) -> Any:
        sheet = _xlsx(stream, data_only=data_only).wb[tab]
        sheet.reset_dimensions()  # some programs state too few rows
        return (row[:MOST_COLUMNS] for row in sheet.rows)

    def value(cell: Any, formula: Any = None) -> Cell:
        if formula is not None and formula.data_type == "f":
            # XlsxWriter saves 0 as every result, and asks the spreadsheet to compute them.
            is_missing = cell.value is None and cell.data_type != "str"
            if is_missing or (not is_computed and cell.value in (None, 0, time())):
                return UNCOMPUTED
        is_number = type(cell.value) in (int, float)
        return _shown(cell.value, cell.number_format) if is_number else cell.value

    with _reading(file, "xlsx"), file.open() as one, file.open() as other:
        # openpyxl gives a formula or its saved result, not both.
        passes = [rows(one, True), *([rows(other, False)] if "" in marks else [])]
        bounds = map(range_boundaries, marks - {""})
        merged = [(top - 1, bottom, left - 1, right) for left, top, right, bottom in bounds]
        yield from _tidy(
            file, (list(map(value, *row)) for row in zip(*passes, strict=True)), merged
        )


def xls_sheets(file: TableFile) -> list[Sheet]:
    import xlrd

    check_size(file.name, file.size, "xls", MAX_WHOLE_BYTES)
    with _reading(file, "xls"), file.open() as stream:
        saved = stream.read()
        # Left alone, xlrd prints its warnings among the command's output.
        book = xlrd.open_workbook(
            file_contents=saved, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
        )
    # xlrd does not tell a formula from its result. A spreadsheet computes them, and adds a summary.
    is_computed = "SummaryInformation".encode("utf-16-le") in saved
    formulas = [] if is_computed else _XLS_FORMULA_OF_NOTHING.findall(saved)
    uncomputed = {(int.from_bytes(row, "little"), ord(column)) for row, column in formulas}

    def value(cell: Any, place: tuple[int, int]) -> Cell:
        match cell.ctype:
            case xlrd.XL_CELL_EMPTY | xlrd.XL_CELL_BLANK:
                return None
            case _ if not cell.value and place in uncomputed:
                return UNCOMPUTED
            case xlrd.XL_CELL_NUMBER:
                number_format = book.format_map[book.xf_list[cell.xf_index].format_key]
                return _shown(cell.value, number_format.format_str or "")
            case xlrd.XL_CELL_DATE if abs(cell.value) < 2e6:
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR | xlrd.XL_CELL_DATE:
                return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        return cell.value or None

    def rows(tab: Any) -> Iterator[Sequence[Cell]]:
        with _reading(file, "xls"):
            numbered = enumerate(tab.get_rows())
            cells = ([value(cell, (n, at)) for at, cell in enumerate(row)] for n, row in numbered)
            yield from _tidy(file, cells, tab.merged_cells)

    return [Sheet(partial(rows, tab), tab=tab.name) for tab in book.sheets() if not tab.visibility]


def _tidy(
    file: TableFile, rows: Iterable[list[Cell]], merged: Iterable[tuple[int, int, int, int]]
) -> Iterator[Sequence[Cell]]:
    """Fills merged cells, and keeps the limits: many cells of a small file may share one text."""
    merges, starts, size = Merges(), defaultdict(list), 0
    for top, bottom, left, right in merged:
        starts[top].append((left, right - left, bottom - top))
    for number, cells in enumerate(rows):
        for left, width, height in starts.pop(number, ()):
            merges.add(left, width, height, cells[left] if left < len(cells) else None)
        while cells and cells[-1] is None:
            cells.pop()
        lengths = list(map(length_hint, cells := merges.filled(cells)))
        if max(lengths, default=0) > _LONGEST_CELL or sum(lengths) > MAX_ROW_CHARACTERS:
            limits = f"{_LONGEST_CELL:,} characters in a cell, or {MAX_ROW_CHARACTERS:,} in a row"
            raise TableError(f"{file.name}, row {number + 1}: it passes the limit of {limits}.")
        if number == _MOST_ROWS:
            raise TableError(f"{file.name} has more than a sheet's {_MOST_ROWS:,} rows.")
        check_size(file.name, size := size + sum(lengths))
        yield cells


def _shown(value: float, number_format: str) -> Cell:
    """A number, as text where its format adds to the meaning: `4.125%`, `000123`."""
    sections = _sections(number_format)
    codes, text, _ = next((each for each in sections if each[2](value)), sections[-1])
    if "%" in codes + text:  # only a bare % multiplies, not one in quotes or after a backslash
        return f"{Decimal(f'{value:.15g}').scaleb(2 * codes.count('%')):f}%"
    if "E+" in codes:  # as a CUSIP with an E in it becomes
        return f"{value:.14E}"
    if re.fullmatch("00+", codes) and 0 <= value < 1e15 and value == int(value):
        return str(int(value)).zfill(len(codes))
    return ShownInCents(value) if re.search(r"\.00(?![0#?,])", codes) else value


@lru_cache(1_000)
def _sections(number_format: str) -> list[tuple[str, str, Callable[[float], bool]]]:
    """Each as its codes, the text that it adds, and whether it is for a number: `[<1]`."""
    sections: list[tuple[str, str, Callable[[float], bool]]] = [("", "", lambda value: value >= 0)]
    for text, sign, bound, code in _FORMAT_PART.findall(number_format):
        codes, texts, is_for = sections.pop()
        is_for = partial(_BOUND_IS[sign], float(bound)) if sign else is_for
        sections.append((codes + code, texts + text, is_for))
        if code == ";":
            sections.append(("", "", lambda _: True))
    return [each for each in sections if re.search("[0#?G]", each[0])] or sections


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
