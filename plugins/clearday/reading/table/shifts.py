"""Rows whose cells an unquoted or a lost delimiter has moved from under their headings."""

from collections.abc import Sequence

import polars as pl

from clearday.reading.table.blocks import Block
from clearday.reading.table.columns import ColumnReader
from clearday.reading.table.values import spelled
from clearday.tables.sheets import Cell
from clearday.tables.table import Table, is_blank, texts_in

SHIFTED = "is in a row whose cells are not under their headings. Look for an unquoted comma"
_WITHHELD = "(withheld)"


class Shifts:
    """A shift is how far right of their headings the cells may be; less than 0 for the left."""

    def __init__(self, table: Table, readers: Sequence[ColumnReader]) -> None:
        self._table = table
        self._readers = {table.columns[reader.field.name]: reader for reader in readers}
        self._shown = {at for at, each in self._readers.items() if each.field.kind != "account"}
        self._figures = [at for at, r in self._readers.items() if r.field.column_type != "text"]

    def unread(
        self, readings: dict[str, pl.DataFrame], block: Block, is_data: pl.Series, sure: list[int]
    ) -> dict[str, pl.DataFrame]:
        """No cell of a shifted row has a value. `sure` are the places of the too wide ones."""
        shifts = {place: self._by_width(block.row(place)) for place in sure}
        causes = {str(at): readings[r.field.name]["cause"] for at, r in self._readers.items()}
        faults = pl.DataFrame(causes).select(pl.all().is_not_null())
        for place in ((faults.sum_horizontal() > 0) & is_data).arg_true():
            lost = [int(at) for at, is_lost in faults.row(place, named=True).items() if is_lost]
            if shift := shifts.get(place) or self._likely(block.row(place), lost):
                shifts[place] = shift
        places = sorted(shifts)
        for index, reader in self._readers.items() if places else ():
            kept = [self._kept(block.row(place), index, shifts[place]) for place in places]
            texts = pl.Series([spelled(reader.field, text) for text in kept], dtype=pl.String)
            said = pl.Series([text and SHIFTED for text in texts], dtype=pl.String)
            old = readings[reader.field.name]
            readings[reader.field.name] = old.with_columns(
                old["text"].scatter(places, texts), old["cause"].scatter(places, said)
            )
        return readings

    def _by_width(self, cells: Sequence[Cell]) -> int:
        extra = len(cells) - self._table.width if self._table.sheet.delimiter else 0
        beyond = len(texts_in(cells)) - len(self._table.headings)
        return max(beyond, extra) if beyond > 0 else extra

    def _likely(self, cells: Sequence[Cell], lost: list[int]) -> int:
        """Saving a shifted row again may even out its width, but its figures still lie aside."""
        figures = [at for at in self._figures if at >= min(lost)]
        by_width = self._by_width(cells)
        for shift in (1, 2, 3, min(by_width, 0)) if figures[1:] else ():
            moved = {at: cells[at + shift] for at in figures if 0 <= at + shift < len(cells)}
            filled = [at for at, cell in moved.items() if not is_blank(cell)]
            if filled[1:] and not any(
                self._readers[at].read_cell(moved[at]).cause for at in filled
            ):
                return shift
        return by_width if lost[1:] else 0

    def _kept(self, cells: Sequence[Cell], index: int, shift: int) -> str | None:
        """Its text helps to find the trade, but may be a customer's, from a column not shown."""
        if index >= len(cells) or is_blank(cells[index]):
            return None
        first, last = sorted((index, max(0, index - shift)))
        origins = range(first, min(last + 1, len(self._table.headings)))
        return str(cells[index]) if self._shown.issuperset(origins) else _WITHHELD
