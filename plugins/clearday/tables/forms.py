"""Tells a table's form by its content, since programs save any of them as `.xls`."""

import re
from pathlib import Path

from clearday.tables.delimited import delimited_sheets
from clearday.tables.frames import Frame, frame_sheet
from clearday.tables.html import html_sheets
from clearday.tables.problems import TableError
from clearday.tables.sheets import Sheet, TableFile, check_size
from clearday.tables.workbooks import xls_sheets, xlsx_sheets

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HTML = re.compile(r"\s*<(?:[!?]|(?:html|head|meta|title|style|body|div|p|h\d|table)\b)", re.I)
_EXCEL_XML = re.compile(r"<(?:\w+:)?Workbook\b[^>]*urn:schemas-microsoft-com:office:spreadsheet")


def is_workbook(start: bytes) -> bool:
    return start.startswith((_XLSX, _XLS))


def sheets_of(source: "TableFile | Path | Frame") -> list[Sheet]:
    if not isinstance(source, TableFile | Path):
        return [frame_sheet(source)]
    file = TableFile(str(source), lambda: source.open("rb")) if isinstance(source, Path) else source
    check_size(file.name, file.size)
    if is_workbook(file.start):
        return xlsx_sheets(file) if file.start.startswith(_XLSX) else xls_sheets(file)
    with file.open_text() as text:
        start = text.read(4096)
    if _EXCEL_XML.search(start):
        raise TableError(f"{file.name} is an XML Spreadsheet 2003. Save it as xlsx or CSV.")
    return html_sheets(file) if _HTML.match(start) else delimited_sheets(file)
