"""One table's rows as batches of records, with the cells read as `write` reads them."""

from collections.abc import Iterator

import polars as pl

from clearday.core.findings import Finding
from clearday.core.text import counted
from clearday.layouts import Edition
from clearday.layouts.model import CELL_SEPARATOR
from clearday.reading import limits
from clearday.reading.model import ReadOptions
from clearday.reading.rules import FILE_RULES, refusal
from clearday.reading.table import headings
from clearday.reading.table.blocks import Block, BlockSize, blocks_of
from clearday.reading.table.columns import BulkCellReader, ColumnReader
from clearday.reading.table.rows import sorted_rows
from clearday.reading.table.shifts import SHIFTED, Shifts
from clearday.reading.table.wholeness import LastCell, Totals, doubt_of
from clearday.tables.asides import Kind, RowSorter
from clearday.tables.table import Table

_CELLS_EXPLAINED = 20
_ASIDES_NAMED = 10


class TableRecords:
    def __init__(
        self, table: Table, edition: Edition, options: ReadOptions, findings: list[Finding]
    ) -> None:
        self.table, self._edition, self._options = table, edition, options
        self._findings = findings
        (self._layout,) = edition.details.values()
        self._fixed = headings.fixed_values(table, edition, options)
        present = table.columns.keys() | self._fixed.keys()
        self.fields = [field for field in self._layout.main if field.name in present]
        cells = BulkCellReader(table, self.fields, options.date_order or edition.date_order)
        self._readers = [ColumnReader(f, cells, options.words.get(f.name, {})) for f in self.fields]
        self._sorter = RowSorter(table, [field.name for field in self.fields if field.is_label])
        self._totals = Totals(table, self.fields, cells)
        self._last_cell = LastCell(table, self.fields)
        self._shifts = Shifts(table, [r for r in self._readers if r.field.name not in self._fixed])
        self._left_out: dict[Kind, list[int]] = {Kind.ASIDE: [], Kind.OTHER: []}
        self._left_out_counts = dict.fromkeys(self._left_out, 0)
        self._above, self._sheet = 0, ""
        self.last_record = 0

    def batches(self, above: int, is_named: bool) -> Iterator[pl.DataFrame]:
        """Rows are numbered on from `above`. A field in `undecodable` has the cell's text."""
        table, last_data = self.table, 0
        self._above, self._sheet = above, f"Sheet {table.sheet.tab}: " if is_named else ""
        self.last_record = above + table.header_row
        if above:
            self.note("TABLE-005", f"Its row 1 is record {above + 1:,}.", 1)
        for heading, name in headings.left_out(table, self._edition, self._options).items():
            message = f"The column {heading} is left out. If it is {name}, map it or rename it."
            self.note("TABLE-004", message, table.header_row, name)
        size = BlockSize(limits.BATCH_RECORDS, limits.BATCH_BYTES)
        for block in blocks_of(table.sheet, table.header_row, size):
            self.last_record = above + block.numbers[-1]
            if self.last_record > limits.MAX_LINES:
                message = f"The table has too many rows: the limit is {limits.MAX_LINES:,}."
                raise refusal("FILE-004", message)
            is_data, shifted = self._sorted_out(block)
            if is_data.any():
                records = self._records(block, is_data, shifted)
                self._totals.take(records)
                self._last_cell.take(block.texts(self._last_cell.index).filter(is_data))
                last_data = records["record_number"][-1]
                yield records.with_columns(pl.col("record_number") + above)
        self._note_left_out()
        last_row = last_data if above + last_data == self.last_record else None
        if doubt := doubt_of(self._totals, self._last_cell, last_row):
            self.note("TABLE-007", doubt, None)

    def note(self, rule: str, message: str, row: int | None, *fields: str) -> None:
        self._findings.append(
            Finding(
                rule=rule,
                outcome=FILE_RULES[rule].outcome,
                message=self._sheet + message,
                record=row and self._above + row,
                fields=fields,
            )
        )

    def _sorted_out(self, block: Block) -> tuple[pl.Series, list[int]]:
        """Whether each row is data; and the places of those that are surely shifted."""
        is_data, shifted = [True] * len(block.numbers), []
        for place, cells, kind in sorted_rows(self.table, self._sorter, block):
            is_data[place], number = kind is Kind.DATA, block.numbers[place]
            if kind is Kind.DATA and self.table.is_shifted(cells):
                shifted.append(place)
            if kind is Kind.ASIDE:
                self._totals.take_aside(number, cells)
            if kind in self._left_out:
                self._left_out[kind][_ASIDES_NAMED - 1 :] = [number]
                self._left_out_counts[kind] += 1
        return pl.Series(is_data), shifted

    def _note_left_out(self) -> None:
        for kind, rule, what in (
            (Kind.ASIDE, "TABLE-005", "totals, comments or headings"),
            (Kind.OTHER, "TABLE-006", "another table"),
        ):
            if rows := list(map(str, self._left_out[kind])):
                count = self._left_out_counts[kind]
                named = ", ".join([*rows[:-1], *["..."] * (count > len(rows)), rows[-1]])
                message = f"Left out {counted(count, 'row')} of {what}: {named}."
                self.note(rule, message, self._left_out[kind][0])

    def _readings(self, reader: ColumnReader, block: Block) -> pl.DataFrame:
        name = reader.field.name
        if name not in self._fixed:
            return reader.read(block, self.table.columns[name])
        text, cause = reader.read_cell(self._fixed[name])
        if cause:
            raise refusal("TABLE-002", f"The feed's value for {name} {cause}.")
        return pl.select(
            text=pl.repeat(text, len(block.numbers), dtype=pl.String), cause=pl.lit(None, pl.String)
        )

    def _records(self, block: Block, is_data: pl.Series, surely_shifted: list[int]) -> pl.DataFrame:
        readings = {reader.field.name: self._readings(reader, block) for reader in self._readers}
        readings = self._shifts.unread(readings, block, is_data, surely_shifted)
        readings = {name: each.filter(is_data) for name, each in readings.items()}
        numbers = pl.int_range(block.numbers.start, block.numbers.stop, dtype=pl.Int32, eager=True)
        return self._joined(numbers.filter(is_data).alias("record_number"), readings)

    def _joined(self, numbers: pl.Series, readings: dict[str, pl.DataFrame]) -> pl.DataFrame:
        causes = pl.DataFrame({name: each["cause"] for name, each in readings.items()})
        self._explain(numbers, causes)
        lost = (pl.when(pl.col(name).is_not_null()).then(pl.lit(name)) for name in readings)
        undecodable = pl.concat_str(lost, separator=" ", ignore_nulls=True).replace("", None)
        cells = (
            pl.col(name).fill_null("").str.replace_all(CELL_SEPARATOR, " ", literal=True)
            if name in readings
            else pl.lit("")
            for name in self._layout.fields
        )
        raw = pl.concat_str(cells, separator=CELL_SEPARATOR).str.strip_chars_end(CELL_SEPARATOR)
        return (
            pl.DataFrame({name: each["text"] for name, each in readings.items()})
            .hstack([numbers, *causes.select(undecodable=undecodable.str.split(" "))])
            .with_columns(raw=raw)
            .with_columns(record_size=pl.col("raw").str.len_chars().cast(pl.Int32))
        )

    def _explain(self, numbers: pl.Series, causes: pl.DataFrame) -> None:
        is_faulty = causes.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
        for place in is_faulty.arg_true().head(_CELLS_EXPLAINED):
            number = numbers[place]
            for name, cause in causes.row(place, named=True).items():
                if cause and len(self._findings) < _CELLS_EXPLAINED:
                    where = f"Row {number:,}, column {self.table.heading_of(name)}"
                    self.note("TABLE-003", f"{where}: the cell {cause}.", number, name)
                if cause == SHIFTED:
                    break
