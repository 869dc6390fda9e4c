"""Finds the header in a sheet, and gives the rows below it."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from pathlib import Path

import polars as pl

from clearday.tables.problems import Problems, TableError
from clearday.tables.sheets import Cell, Sheet, sheets_of

_HEADER_WITHIN_ROWS = 50
_FEWEST_KNOWN_COLUMNS = 3
_NOT_DATA = re.compile(r"(grand |sub-?)?totals?:?|# .*", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    name: str
    sheet: Sheet
    header_row: int
    headings: list[str]
    columns: dict[str, int]
    """The index of each known column, by field name."""

    def rows(self) -> Iterator[tuple[int, Sequence[Cell]]]:
        """Every row below the header that holds something, with its number from 1."""
        for number, cells in islice(enumerate(self.sheet.rows(), start=1), self.header_row, None):
            if not all(map(is_blank, cells)):
                yield number, cells

    def cells_of(self, names: Collection[str]) -> Iterator[Cell]:
        indexes = [index for name, index in self.columns.items() if name in names]
        return (cells[index] for _, cells in self.rows() for index in indexes if index < len(cells))

    def is_aside(self, cells: Sequence[Cell]) -> bool:
        """A comment, a row of totals, or the header over again."""
        first = next(_heading(cell) for cell in cells if not is_blank(cell))
        if first in self.headings:
            return [_heading(cell) for cell in cells[: len(self.headings)]] == self.headings
        if not _NOT_DATA.fullmatch(first):
            return False
        # A reference may be any text, but then its row has a security too.
        securities = (self.columns.get(name, len(cells)) for name in ("cusip", "option_symbol"))
        return all(_heading(cells[at]) in ("", first) for at in securities if at < len(cells))

    def heading_of(self, name: str) -> str:
        return self.headings[self.columns[name]] if name in self.columns else name

    def unknown_headings(self) -> list[str]:
        known = self.columns.values()
        return [text for index, text in enumerate(self.headings) if text and index not in known]


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def open_table(source: Path | pl.DataFrame, names: Collection[str], tab: str | None) -> Table:
    """The table whose header has most of `names`, in any letter case and spacing."""
    name = str(source) if isinstance(source, Path) else "The table"
    sheets = sheets_of(source)
    if tab is not None:
        sheets = [sheet for sheet in sheets if (sheet.tab or "").casefold() == tab.casefold()]
        if not sheets:
            raise TableError(f"{name} has no sheet called {tab!r}.")
    tables = [table for sheet in sheets if (table := _find_header(name, sheet, names))]
    if not tables:
        raise TableError(
            f"{name} has no header in its first {_HEADER_WITHIN_ROWS} rows. One row must name the "
            f"columns as `clearday read --to csv` does: {', '.join(names)}."
        )
    if len(tabs := [table.sheet.tab for table in tables if table.sheet.tab]) > 1:
        raise TableError(f"{name} has a table on {' and on '.join(tabs)}. Choose with --sheet.")
    table = max(tables, key=lambda table: len(table.columns))
    _check_headings(table, names)
    return table


def _find_header(name: str, sheet: Sheet, names: Collection[str]) -> Table | None:
    by_key = {_key(name): name for name in names}
    best = None
    for number, cells in enumerate(_first_rows(sheet), start=1):
        headings = [_heading(cell) for cell in cells]
        columns: dict[str, int] = {}
        for index, heading in enumerate(headings):
            if _key(heading) in by_key:
                columns.setdefault(by_key[_key(heading)], index)
        if len(columns) >= (len(best.columns) + 1 if best else _FEWEST_KNOWN_COLUMNS):
            while not headings[-1]:
                headings.pop()
            best = Table(name, sheet, number, headings, columns)
    return best


def _first_rows(sheet: Sheet) -> Iterator[Sequence[Cell]]:
    try:
        yield from islice(sheet.rows(), _HEADER_WITHIN_ROWS)
    except TableError:
        # It may be the wrong delimiter. If not, reading the rows meets the same fault again.
        if not sheet.delimiter:
            raise


def _check_headings(table: Table, names: Collection[str]) -> None:
    """An extra column is harmless, unless it doubles a field or is one misspelt."""
    problems = Problems(table.name)
    present = {_key(name) for name in table.columns}
    absent = {_key(name): name for name in names if name not in table.columns}
    for heading in table.unknown_headings():
        if _key(heading) in present:
            problems.add(table.header_row, heading, "this heading is there twice.")
        elif close := get_close_matches(_key(heading), absent, n=1, cutoff=0.8):
            advice = f"no field has this name. Call it {absent[close[0]]}, or remove it."
            problems.add(table.header_row, heading, advice)
    problems.raise_any()


def _heading(cell: Cell) -> str:
    return "" if cell is None else str(cell).strip()


def _key(heading: str) -> str:
    return re.sub("[^a-z0-9]", "", heading.lower())
