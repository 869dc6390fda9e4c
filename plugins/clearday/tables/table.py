"""Finds the header in a sheet, and gives the rows below it."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from pathlib import Path

import polars as pl

from clearday.core.text import bare
from clearday.tables.blocks import Block, BlockSize
from clearday.tables.forms import sheets_of
from clearday.tables.frames import Frame
from clearday.tables.problems import Problems, TableError
from clearday.tables.sheets import HEADER_WITHIN_ROWS, Cell, Sheet

Wanted = Mapping[str, Sequence[str]]
"""By field name, the headings that its column may have, the likeliest first."""

_FEWEST_KNOWN_COLUMNS = 3
_NOT_DATA = re.compile(r"(?i)(grand |sub-?)?totals?:?|# .*")
_TOTAL = re.compile(r"(?i)\b(sub)?totals?\b")
_ENOUGH_LABELS = 3
_SECURITIES = ("cusip", "option_symbol")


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

    def blocks(self, size: BlockSize) -> Iterator[Block]:
        return self.sheet.blocks(self.header_row, size)

    def texts_of(self, names: Collection[str]) -> Iterator[pl.Series]:
        indexes = [index for name, index in self.columns.items() if name in names]
        blocks = self.blocks(BlockSize())
        return (block.texts(index).drop_nulls() for block in blocks for index in indexes)

    def first_texts(self, index: int) -> list[str]:
        """Of one column, in the few rows below the header that are at hand."""
        rows = self.sheet.first_rows[self.header_row :]
        return [_heading(cells[index]) for cells in rows if index < len(cells)]

    def unusual_rows(self, block: Block, labels: Collection[str]) -> list[int]:
        """The places in a block of the rows that may be blank, shifted or no data."""
        start = min(self.columns.values())
        is_unusual = ~block.texts(start).str.contains("[0-9A-Za-z]")
        is_unusual |= block.widths > len(self.sheet.first_rows[self.header_row - 1])
        for index in range(start + 1):  # one of these is the row's first cell
            text = block.texts(index).fill_null("").str.strip_chars()
            is_unusual |= text.is_in(list(filter(None, self.headings)))
            is_unusual |= text.str.contains(_NOT_DATA.pattern)
        if self.columns.keys() & _SECURITIES:
            indexes = [at for name, at in self.columns.items() if name in labels][:_ENOUGH_LABELS]
            is_filled = (block.texts(at).str.contains("[!-~]").alias(str(at)) for at in indexes)
            is_unusual |= pl.DataFrame(list(is_filled)).sum_horizontal() < 2
            for at in indexes:
                is_unusual |= block.texts(at).fill_null("").str.contains(_TOTAL.pattern)
        return is_unusual.fill_null(True).arg_true().to_list()

    def is_aside(self, cells: Sequence[Cell], labels: Collection[str]) -> bool:
        """A comment, a row of totals, or the header over again. `labels` are not numbers."""
        first = next(_heading(cell) for cell in cells if not is_blank(cell))
        if first in self.headings:
            return [_heading(cell) for cell in cells[: len(self.headings)]] == self.headings
        if not _NOT_DATA.fullmatch(first):
            return False
        # A reference may be any text, but then its row has a security too, or some other label.
        names = self.columns.keys() & _SECURITIES or self.columns.keys() & labels
        indexes = (self.columns[name] for name in names)
        return all(_heading(cells[at]) in ("", first) for at in indexes if at < len(cells))

    def is_summary(self, cells: Sequence[Cell], labels: Collection[str]) -> bool:
        """Among securities: totals under any label or none, a ruled line, or a footer."""
        if not self.columns.keys() & _SECURITIES:
            return False
        filled = {at: _heading(cell) for at, cell in enumerate(cells) if not is_blank(cell)}
        labelled = [filled[at] for n, at in self.columns.items() if n in labels and at in filled]
        if not any(map(bare, filled.values())):
            return True
        if len(filled) == 1:
            return not labelled or " " in labelled[0] or bool(_TOTAL.search(labelled[0]))
        return not labelled or (
            len(labelled) < _ENOUGH_LABELS and any(map(_TOTAL.search, labelled))
        )

    def is_another_header(self, cells: Sequence[Cell]) -> bool:
        """It has the known headings in other places, so the rows below would be misread."""
        texts = [_heading(cell) for cell in cells]
        known = {at: self.headings[at] for at in self.columns.values()}
        return set(known.values()) <= set(texts) and not known.items() <= set(enumerate(texts))

    def is_shifted(self, cells: Sequence[Cell]) -> bool:
        """An unquoted delimiter has split a value, and moved those after it."""
        return (
            len(cells) > len(self.sheet.first_rows[self.header_row - 1])
            and bool(self.sheet.delimiter)
            and not all(map(is_blank, cells[len(self.headings) :]))
        )

    def heading_of(self, name: str) -> str:
        return self.headings[self.columns[name]] if name in self.columns else name

    def unknown_headings(self) -> list[str]:
        known = self.columns.values()
        return [text for index, text in enumerate(self.headings) if text and index not in known]

    def misspelt(self, names: Collection[str]) -> dict[str, str]:
        """The unknown headings that are nearly the name of a missing column, with that name."""
        absent = {bare(name): name for name in names if name not in self.columns}
        return {
            heading: absent[close[0]]
            for heading in self.unknown_headings()
            if (close := get_close_matches(bare(heading), absent, n=1, cutoff=0.8))
        }


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def open_table(source: "Path | Frame", names: Collection[str], tab: str | None) -> Table:
    """The table whose header has most of `names`, in any letter case and spacing."""
    name = str(source) if isinstance(source, Path) else "The table"
    found = find_tables(name, sheets_of(source), {name: [name] for name in names}, tab)
    fewest = min(_FEWEST_KNOWN_COLUMNS, len(names))
    if not (tables := [table for table in found if len(table.columns) >= fewest]):
        raise TableError(
            f"{name} has no header in its first {HEADER_WITHIN_ROWS} rows. One row must name the "
            f"columns as `clearday read --to csv` does: {', '.join(names)}."
        )
    table = only_table(tables)
    _check_headings(table, names)
    return table


def find_tables(name: str, sheets: list[Sheet], wanted: Wanted, tab: str | None) -> list[Table]:
    """For each sheet, the table below the row that has most of the wanted headings."""
    if tab is not None:
        sheets = [sheet for sheet in sheets if (sheet.tab or "").casefold() == tab.casefold()]
        if not sheets:
            raise TableError(f"{name} has no sheet called {tab!r}.")
    return [max(tables, key=likeness) for sheet in sheets if (tables := _all(name, sheet, wanted))]


def likeness(table: Table) -> tuple[int, int]:
    """Where no heading is known, the first of the fullest rows is the likeliest header."""
    return len(table.columns), 0 if table.columns else sum(map(bool, table.headings))


def only_table(tables: Sequence[Table]) -> Table:
    """Of the ways to read one file, the best. Two tabs are two tables, and nothing chooses."""
    if len(tabs := [table.sheet.tab for table in tables if table.sheet.tab]) > 1:
        raise TableError(
            f"{tables[0].name} has a table on {' and on '.join(tabs)}. Choose with --sheet."
        )
    return max(tables, key=likeness)


def _all(name: str, sheet: Sheet, wanted: Wanted) -> list[Table]:
    tables = []
    for number, cells in enumerate(sheet.first_rows, start=1):
        headings = [_heading(cell) for cell in cells]
        while headings and not headings[-1]:
            headings.pop()
        if headings:
            tables.append(Table(name, sheet, number, headings, _columns(headings, wanted)))
    return tables


def _columns(headings: list[str], wanted: Wanted) -> dict[str, int]:
    """The very spelling wins, since `Amount $` and `Amount %` are otherwise alike."""
    last_first = list(enumerate(headings))[::-1]
    exact = {heading: index for index, heading in last_first if heading}
    loose = {key: index for index, heading in last_first if (key := bare(heading))}
    columns: dict[str, int] = {}
    for name, choices in wanted.items():
        for choice in choices:
            if (index := exact.get(choice, loose.get(bare(choice)))) is not None:
                columns.setdefault(name, index)
    return dict(sorted(columns.items(), key=lambda pair: pair[1]))


def _check_headings(table: Table, names: Collection[str]) -> None:
    """An extra column is harmless, unless it doubles a field or is one misspelt."""
    problems = Problems(table.name)
    present, misspelt = {bare(name) for name in table.columns}, table.misspelt(names)
    for heading in table.unknown_headings():
        if bare(heading) in present:
            problems.add(table.header_row, heading, "this heading is there twice.")
        elif heading in misspelt:
            advice = f"no field has this name. Call it {misspelt[heading]}, or remove it."
            problems.add(table.header_row, heading, advice)
    problems.raise_any()


def _heading(cell: Cell) -> str:
    return "" if cell is None else str(cell).strip()
