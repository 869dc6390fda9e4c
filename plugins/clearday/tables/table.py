"""Finds the header in a sheet."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from itertools import islice, zip_longest
from pathlib import Path

from clearday.core.text import bare
from clearday.tables.forms import sheets_of
from clearday.tables.frames import Frame
from clearday.tables.merges import MergedRow
from clearday.tables.problems import Problems, TableError
from clearday.tables.sheets import HEADER_WITHIN_ROWS, Cell, Sheet

Wanted = Mapping[str, Sequence[str]]
"""By field name, the headings that its column may have, the likeliest first."""

_FEWEST_KNOWN_COLUMNS = 3
_FIGURE = re.compile(r"\W{0,3}\d")


@dataclass(frozen=True)
class Table:
    name: str
    sheet: Sheet
    header_row: int
    headings: list[str]
    columns: dict[str, int]
    """The index of each known column, by field name."""
    heading_rows: Sequence[list[str]] = ()
    """The one or two that the headings are made of."""

    @cached_property
    def width(self) -> int:
        """Of the header, with its empty cells."""
        start = self.header_row - len(self.heading_rows)
        return max(map(len, self.sheet.first_rows[start : self.header_row]), default=0)

    @cached_property
    def _usual_width(self) -> int:
        """Some programs end every row but the header with a delimiter."""
        widths = map(len, self.sheet.first_rows[self.header_row :])
        return min((width for width in widths if width >= self.width), default=self.width)

    def rows(self) -> Iterator[tuple[int, Sequence[Cell]]]:
        """Those below the header, with their numbers from 1."""
        return islice(enumerate(self.sheet.rows(), start=1), self.header_row, None)

    def is_shifted(self, cells: Sequence[Cell]) -> bool:
        """An unquoted delimiter has split a value, and moved those after it."""
        if not self.sheet.delimiter or len(cells) <= self.width:
            return False
        return len(cells) > self._usual_width or not all(map(is_blank, cells[len(self.headings) :]))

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


def is_figure(cell: Cell) -> bool:
    """A number or a date, which a heading is not."""
    return bool(_FIGURE.match(cell)) if isinstance(cell, str) else cell is not None


def texts_in(cells: Sequence[Cell]) -> list[str]:
    """Up to the last that is filled."""
    texts = list(map(_heading, cells))
    while texts and not texts[-1]:
        texts.pop()
    return texts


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
    """Each row as the header; and then each two, which win only if they have more."""
    rows, ones, twos = sheet.first_rows, [], []
    known = {bare(choice) for choices in wanted.values() for choice in choices}
    for number, cells in enumerate(rows, start=1):
        texts = texts_in(cells)
        if headings := texts_in(cells.seen) if isinstance(cells, MergedRow) else texts:
            ones.append(Table(name, sheet, number, headings, _columns(headings, wanted), [texts]))
        if number > 1 and texts and not any(map(is_figure, cells)):
            above = texts_in(rows[number - 2])
            headings = list(_joined(above, headings, known))
            table = Table(name, sheet, number, headings, _columns(headings, wanted), [above, texts])
            # Under headings that are merged downwards, the second row is never data.
            if table.columns and isinstance(cells, MergedRow) and set(above) & set(texts) - {""}:
                ones.insert(0, table)
            elif table.columns:
                twos.append(table)
    return ones + twos


def _joined(above: list[str], below: list[str], known: Collection[str]) -> Iterator[str]:
    """`Trade` may be above `Date`; or above a group, of which a CSV file has it in the first."""
    group = ""
    for upper, lower in zip_longest(above, below, fillvalue=""):
        group = upper or (group if lower else "")
        both = upper if upper == lower else f"{upper} {lower}".strip()
        choices = (both, lower, f"{group} {lower}", f"{lower} {group}", upper)
        yield next((text for text in choices if bare(text) in known), both)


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
