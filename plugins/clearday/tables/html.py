"""Rows of cells from an HTML page, as many systems export to Excel."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from operator import length_hint

from clearday.tables.delimited import unguarded
from clearday.tables.merges import MOST_COLUMNS, Merges
from clearday.tables.problems import TableError
from clearday.tables.sheets import MAX_ROW_CHARACTERS, Cell, Sheet, TableFile, check_size

MAX_HTML_BYTES = 256 * 2**20
"""lxml keeps the text that it has been fed."""
_SPANS = ("colspan", "rowspan")


def html_sheets(file: TableFile) -> list[Sheet]:
    """One for the whole page: its tables lie one below the other, with an empty row between."""
    check_size(file.name, file.size, "HTML", MAX_HTML_BYTES)
    return [Sheet(partial(_rows, file))]


def _rows(file: TableFile) -> Iterator[Sequence[Cell]]:
    from lxml.etree import HTMLParser

    page, waiting, size = _Page(), 0, 0
    too_long = TableError(f"{file.name} has a row past {MAX_ROW_CHARACTERS:,} characters.")
    parser = HTMLParser(target=page)
    with file.open_text() as text:
        while block := text.read(2**14):
            parser.feed(block)
            if (waiting := 0 if page.rows else waiting + len(block)) > MAX_ROW_CHARACTERS:
                raise too_long
            for row in page.rows:
                if (length := sum(map(length_hint, row))) > MAX_ROW_CHARACTERS:
                    raise too_long
                check_size(file.name, size := size + length)  # merged cells repeat their text
                yield row
            page.rows.clear()
    if page.tables:  # the parser is never closed, as it would then close them itself
        raise TableError(f"{file.name} is cut short or malformed: its HTML table is never closed.")


class _Page:
    """Is told of each tag by lxml, which supplies the end tags that HTML lets a writer omit."""

    def __init__(self) -> None:
        self.rows: list[Sequence[Cell]] = []
        self.tables: list[tuple[list[tuple[list[str], int, int]], Merges]] = []
        """Of each open one, the open row's cells: their text, width and height."""
        self._text: list[str] = []

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in ("table", "script", "style", "td", "th"):
            self._text = []
        if tag == "table":
            self.tables.append(([], Merges()))
        elif tag in ("br", "p", "div"):
            self.data(" ")
        elif self.tables and tag == "tr" and self.tables[-1][0]:
            self.end(tag)
        elif self.tables and tag in ("td", "th"):
            spans = (re.search("[1-9][0-9]{0,4}", attributes.get(name, "")) for name in _SPANS)
            width, height = (int(span[0]) if span else 1 for span in spans)
            self.tables[-1][0].append((self._text, width, height))

    def data(self, text: str) -> None:
        self._text.append(text)

    def end(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._text = []
        elif self.tables and (tag in ("tr", "table") or (tag == "thead" and self.tables[-1][0])):
            cells, merges = self.tables.pop() if tag == "table" else self.tables[-1]
            row: list[Cell] = []
            for texts, width, height in cells[:MOST_COLUMNS]:
                while merges.covers(len(row)):
                    row.append(None)
                row.append(unguarded(re.sub(r"[ \t\r\n]+", " ", "".join(texts)).strip(" ")))
                if width * height > 1:
                    merges.add(len(row) - 1, width, height, row[-1])
            cells.clear()
            self.rows.append(merges.filled(row))
