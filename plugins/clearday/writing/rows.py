"""One row of a table to one record."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from clearday.core.text import bare
from clearday.layouts import Edition, Field, Layout
from clearday.tables.cells import CellReader
from clearday.tables.dates import DateOrder
from clearday.tables.problems import CellError, Problems
from clearday.tables.sheets import Cell
from clearday.tables.table import Table, is_blank
from clearday.writing.doubtful import MARK
from clearday.writing.encoding import Record, UnfitValueError, field_encoder

_HEADER_COLUMNS = ("participant_id", "file_date", "compare_zone")
_CACHED_VALUES_PER_COLUMN = 2_000
_LONGEST_VALUE_SHOWN = 60


def header_fields(edition: Edition) -> dict[str, Field]:
    """What a table may give of the header, in columns that hold the same in every row."""
    fields = edition.header.fields if edition.header else {}
    return {name: fields[name] for name in _HEADER_COLUMNS if name in fields}


def fields_of(edition: Edition) -> dict[str, Field]:
    """The columns that a table of this format may have."""
    return header_fields(edition) | {
        name: field
        for layout in edition.details.values()
        for name, field in layout.fields.items()
        if field.column_type
    }


class RowReader:
    """Reports every cell that is unfit to `problems`, and leaves it out of the record."""

    def __init__(
        self, edition: Edition, table: Table, problems: Problems, date_order: DateOrder | None
    ) -> None:
        self.header: dict[str, Any] = {}
        """The header's values, as far as the rows so far have given them."""
        self._in_header = header_fields(edition)
        self._table = table
        self._problems = problems
        self._fields = fields_of(edition)
        self._cells = CellReader(table, self._fields.values(), date_order)
        self._by_id = {layout.id: layout for layout in edition.details.values()}
        self._readers = {
            layout.name: {name: self._reader(layout, name) for name in table.columns}
            for layout in edition.details.values()
        }

    def record(self, row: int, cells: Sequence[Cell]) -> Record | None:
        filled = {
            name: cells[index]
            for name, index in self._table.columns.items()
            if index < len(cells) and not is_blank(cells[index])
        }
        beyond = cells[len(self._table.headings) :]
        if self._table.is_shifted(cells) or not all(map(is_blank, beyond)):
            advice = "more cells follow than the header has. Does a value hold an unquoted comma"
            self._problems.add(row, self._table.headings[-1], f"{advice}?")
            return None
        layout = self._layout(row, filled.pop("record_id", None))
        if layout is None:
            return None
        values = {}
        for name, cell in filled.items():
            try:
                if (value := self._readers[layout.name][name](cell)) is not None:
                    values[name] = value
            except (CellError, UnfitValueError) as error:
                self._report(row, name, f"{self._shown(name, cell)} {error}.")
        self._take_header(row, values)
        if "rebate_rate_sign" in layout.fields:
            move_minus_to_sign(values)
        return Record(layout, {name: values[name] for name in values if name in layout.fields})

    def _layout(self, row: int, record_id: Cell) -> Layout | None:
        if record_id is None and len(self._by_id) == 1:
            return next(iter(self._by_id.values()))
        typed = str(record_id).strip().upper().removesuffix(".0")
        titles = {bare(layout.title): layout for layout in self._by_id.values()}
        if typed not in self._by_id and bare(typed) in titles:
            return titles[bare(typed)]
        if typed not in self._by_id:
            choices = (f"{id} ({layout.title.lower()})" for id, layout in self._by_id.items())
            self._report(row, "record_id", f"must be {' or '.join(choices)}.")
        return self._by_id.get(typed)

    def _reader(self, layout: Layout, name: str) -> Callable[[Cell], object]:
        field = layout.fields.get(name, self._fields[name])
        belongs = name in layout.fields or name in self._in_header
        check = field_encoder(layout, field) if belongs else partial(_refuse_in, layout)

        def read(cell: Cell) -> object:
            if field.column_type != "text" and isinstance(cell, str) and cell.startswith(MARK):
                raise CellError(f"is in doubt. Mend the value, and take {MARK.strip()!r} away")
            value = self._cells.value(field, cell)
            check(abs(value) if name == "rebate_rate" and isinstance(value, Decimal) else value)
            return value

        cached = lru_cache(_CACHED_VALUES_PER_COLUMN)(read)
        return lambda cell: cached(cell) if isinstance(cell, str) else read(cell)

    def _take_header(self, row: int, values: dict[str, Any]) -> None:
        for name in self._in_header:
            if name in values and self.header.setdefault(name, values[name]) != values[name]:
                message = f"{values[name]} differs from {self.header[name]} above; a file has one."
                self._report(row, name, message)

    def _shown(self, name: str, cell: Cell) -> str:
        text = str(cell).strip()
        if self._fields[name].kind == "account" or len(text) > _LONGEST_VALUE_SHOWN:
            return "the value"
        return repr(text)

    def _report(self, row: int, name: str, message: str) -> None:
        self._problems.add(row, self._table.heading_of(name), message)


def _refuse_in(layout: Layout, value: object) -> None:
    if value is not None:
        raise CellError(f"has no place in a record of type {layout.id} ({layout.title.lower()})")


def move_minus_to_sign(values: dict[str, Any]) -> None:
    """Loanet keeps a rate's sign in a field of its own."""
    if values.get("rebate_rate", 0) < 0:
        values["rebate_rate"] = -values["rebate_rate"]
        values.setdefault("rebate_rate_sign", "N")
