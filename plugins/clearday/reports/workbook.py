"""Writes results as an xlsx workbook, in flat memory, with nothing rounded, cut or computed."""

import tempfile
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache
from itertools import chain, count, islice
from typing import Any, BinaryIO

import xlsxwriter

from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.core.text import as_text
from clearday.reports.result import Result

SHEET_ROWS = 1_048_575
"""Below the heading."""
_CELL_LENGTH = 32_767
_DIGITS = 15
_FIRST_DATE = date(1900, 3, 1)  # Excel counts a 29 February 1900, which other programs do not
_WIDEST_COLUMN = 70


def write_workbook(sheets: Iterable[tuple[str, Result]], out: BinaryIO) -> dict[str, int]:
    """Gives the number of rows under each title."""
    with tempfile.TemporaryDirectory() as scratch:
        options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        book = _Book(xlsxwriter.Workbook(out, options | {"remove_timezone": True}))
        row_counts = {title: book.add(title, result) for title, result in sheets}
        book.close()
    return row_counts


class _Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._style = cache(lambda pattern: workbook.add_format({"num_format": pattern}))
        self._heading = workbook.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1})

    def add(self, title: str, result: Result) -> int:
        """Rows that do not fit on one sheet go on to the next."""
        rows = iter(result.rows)
        total = self._add_sheet(title, result.columns, islice(rows, SHEET_ROWS))
        for number, first in zip(count(2), rows):
            progress.report(f"A sheet holds {SHEET_ROWS:,} rows. Going on in '{title} {number}'")
            more = chain([first], islice(rows, SHEET_ROWS - 1))
            total += self._add_sheet(f"{title} {number}", result.columns, more)
        return total

    def close(self) -> None:
        try:
            self._workbook.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None  # the OSError, such as a full disk

    def _add_sheet(self, title: str, columns: list[str], rows: Iterable[Sequence[Any]]) -> int:
        sheet = self._workbook.add_worksheet(title)
        for column, name in enumerate(columns):
            _write_text(sheet, 0, column, name, self._heading)
        widths = [len(name) + 2 for name in columns]  # room for the filter's button
        row = 0
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                if value is not None:
                    width = self._write(sheet, row, column, value)
                    if width > _CELL_LENGTH:
                        raise CleardayError(
                            f"Row {row:,} has {width:,} characters in {columns[column]}, and a "
                            f"spreadsheet's cell holds {_CELL_LENGTH:,}. Use --to csv."
                        )
                    widths[column] = max(widths[column], width)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width, _WIDEST_COLUMN) + 2)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, row, max(len(columns) - 1, 0))
        return row

    def _write(self, sheet: Any, row: int, column: int, value: object) -> int:
        """Gives the width of what it wrote."""
        text = as_text(value)
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | Decimal) and _fits_a_float(Decimal(value)):
            decimals = "0" * min(len(text.partition(".")[2]), 30)
            pattern = "0" if isinstance(value, int) else f"#,##0.{decimals}".rstrip(".")
            sheet.write_number(row, column, value, self._style(pattern))
            return len(text) * 4 // 3
        elif pattern := _time_pattern(value):
            sheet.write_datetime(row, column, value, self._style(pattern))
            return len(pattern)
        else:
            _write_text(sheet, row, column, text, self._style("@"))
            return len(text.encode("utf-16-le")) // 2  # as a spreadsheet counts
        return len(text)


def _fits_a_float(number: Decimal) -> bool:
    digits = "".join(map(str, number.as_tuple().digits)).rstrip("0")
    return number.is_finite() and len(digits) <= _DIGITS and abs(number.adjusted()) < 300


def _time_pattern(value: object) -> str:
    if isinstance(value, datetime):
        return "yyyy-mm-dd hh:mm:ss" if value.date() >= _FIRST_DATE else ""
    if isinstance(value, date):
        return "yyyy-mm-dd" if value >= _FIRST_DATE else ""
    return "hh:mm:ss" if isinstance(value, time) and not value.tzinfo else ""


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own XML. In two pieces, it is escaped.
        sheet.write_rich_string(row, column, text[:1], style, text[1:], style)
    else:
        sheet.write_string(row, column, text, style)
