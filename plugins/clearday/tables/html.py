"""Rows of cells from an HTML page, as many systems export to Excel."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from html.parser import HTMLParser

from clearday.tables.delimited import unguarded
from clearday.tables.problems import TableError
from clearday.tables.sheets import MAX_ROW_CHARACTERS, Cell, Sheet, TableFile

_MOST_COLUMNS = 2**14
_LIMIT = f"has a row past {MAX_ROW_CHARACTERS:,} characters or {_MOST_COLUMNS:,} columns"
_DEEPEST = 100
_UNSEEN = ("script", "style")
_CELLS = ("td", "th")
_BREAKS = ("br", "p", "div")


def html_sheets(file: TableFile) -> list[Sheet]:
    """One for the whole page: its tables lie one below the other, as Excel shows them."""
    return [Sheet(partial(_rows, file))]


def _rows(file: TableFile) -> Iterator[Sequence[Cell]]:
    page = _Page()
    with file.open_text() as text:
        try:
            while block := text.read(2**16):
                page.feed(block)
                yield from page.take_rows()
        except (ValueError, AssertionError):  # the parser's own way to say "malformed"
            raise TableError(f"{file.name} is malformed HTML, or {_LIMIT}.") from None
    if page.is_in_table:
        raise TableError(f"{file.name} is cut short: its HTML table is never closed.")


@dataclass
class _OpenTable:
    row: list[Cell] = field(default_factory=list)
    is_in_row: bool = False
    text: list[str] | None = None
    """Of the open cell."""
    spans: tuple[int, int] = (1, 1)
    """Its columns and rows."""
    row_number: int = 0
    covered_until: dict[int, int] = field(default_factory=dict)
    """By column, the row where a cell that is merged downwards has ended."""

    def open_cell(self, attributes: Mapping[str, str | None]) -> None:
        self.close_cell()
        self.is_in_row = True
        while self.covered_until.get(len(self.row), 0) > self.row_number:
            self.row.append(None)
        self.text = []
        self.spans = _span(attributes.get("colspan")), _span(attributes.get("rowspan"))

    def close_cell(self) -> None:
        if self.text is None:
            return
        columns, rows = self.spans
        if rows > 1:
            covered = range(len(self.row), len(self.row) + columns)
            self.covered_until |= dict.fromkeys(covered, self.row_number + rows)
        text = re.sub(r"[ \t\r\n]+", " ", "".join(self.text)).strip(" ")
        self.row += [unguarded(text), *[None] * (columns - 1)]
        self.text = None
        if len(self.row) > _MOST_COLUMNS:
            raise ValueError(_LIMIT)

    def close_row(self) -> list[Sequence[Cell]]:
        """The row, if one is open."""
        if not self.is_in_row:
            return []
        self.close_cell()
        row, self.row, self.is_in_row = self.row, [], False
        self.row_number += 1
        return [row]


def _span(stated: str | None) -> int:
    return max(1, int(stated)) if stated and re.fullmatch(r"\s*[0-9]{1,5}\s*", stated) else 1


class _Page(HTMLParser):
    """Keeps no more of the page than the open row. HTML lets cells and rows go unclosed."""

    def __init__(self) -> None:
        super().__init__()
        self._tables: list[_OpenTable] = []
        self._rows: list[Sequence[Cell]] = []
        self._row_size = 0
        self._is_unseen = False

    @property
    def is_in_table(self) -> bool:
        return bool(self._tables)

    def take_rows(self) -> list[Sequence[Cell]]:
        # `rawdata` is what waits for the end of a tag, a comment or a text.
        if self._row_size + len(self.rawdata) > MAX_ROW_CHARACTERS or self._tables[_DEEPEST:]:
            raise ValueError(_LIMIT)
        rows, self._rows = self._rows, []
        return rows

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._is_unseen = tag in _UNSEEN
        if tag == "table":
            self._tables.append(_OpenTable())
        elif tag in _BREAKS:
            self.handle_data(" ")
        elif self._tables and tag in _CELLS:
            self._tables[-1].open_cell(dict(attrs))
        elif self._tables and tag == "tr":
            self._close_row()
            self._tables[-1].is_in_row = True

    def handle_data(self, data: str) -> None:
        if self._tables and (cell := self._tables[-1].text) is not None and not self._is_unseen:
            cell.append(data)
            self._row_size += len(data)

    def handle_endtag(self, tag: str) -> None:
        self._is_unseen = False
        if self._tables and tag in _CELLS:
            self._tables[-1].close_cell()
        elif self._tables and tag in ("tr", "thead", "table"):
            self._close_row()
            if tag == "table":
                self._tables.pop()

    def _close_row(self) -> None:
        self._rows += self._tables[-1].close_row()
        self._row_size = 0
