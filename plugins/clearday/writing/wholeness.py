"""Looks for signs that an outbound table is cut short, as is done for one that is loaded."""

from collections.abc import Mapping, Sequence

import polars as pl

from clearday.layouts import Field
from clearday.reading.table.wholeness import LastCell, Totals, doubt_of
from clearday.tables.asides import Kind
from clearday.tables.cells import CellReader
from clearday.tables.dates import DateOrder
from clearday.tables.sheets import Cell
from clearday.tables.table import Table

_BATCH_ROWS = 10_000
_SIDES = ("side", "submitter_side", "borrow_or_loan")


class Wholeness:
    """Takes the table's rows in order."""

    def __init__(self, table: Table, fields: Sequence[Field], order: DateOrder | None) -> None:
        self._totals = Totals(table, fields, CellReader(table, fields, order))
        self._last_cell = LastCell(table, fields)
        self._side = next((name for name in _SIDES if name in table.columns), "")
        self._batch: list[tuple[object, ...]] = []
        self._last_row: int | None = None

    def take(self, row: int, cells: Sequence[Cell], values: Mapping[str, object]) -> None:
        last = cells[self._last_cell.index] if self._last_cell.index < len(cells) else ""
        figures = (str(values.get(name, 0)) for name in self._totals.fields)
        self._batch.append((row, str(last), str(values.get(self._side)), *figures))
        self._last_row = row
        if len(self._batch) == _BATCH_ROWS:
            self._add_up()

    def take_other(self, row: int, cells: Sequence[Cell], kind: Kind) -> None:
        self._last_row = None
        if kind is Kind.ASIDE:
            self._totals.take_aside(row, cells)

    def doubts(self) -> list[str]:
        self._add_up()
        doubt = doubt_of(self._totals, self._last_cell, self._last_row)
        return [doubt] if doubt else []

    def _add_up(self) -> None:
        if self._batch:
            names = ["record_number", "last cell", "side", *self._totals.fields]
            records = pl.DataFrame(self._batch, names, orient="row")
            self._totals.take(records.with_columns(undecodable=pl.lit(None, pl.List(pl.String))))
            self._last_cell.take(records["last cell"])
            self._batch.clear()
