"""Turns the rows of a table into batches of records, with the cells read as `write` reads them."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import polars as pl

from clearday.core.findings import Finding
from clearday.core.text import counted
from clearday.layouts import Edition, Layout
from clearday.layouts.model import CELL_SEPARATOR
from clearday.reading import limits
from clearday.reading.decoding import no_records, sent_text
from clearday.reading.framing import Framing
from clearday.reading.model import Chunk
from clearday.reading.rules import FILE_RULES, refusal
from clearday.reading.table import headings
from clearday.reading.table.columns import ColumnReader
from clearday.reading.table.values import spelled, typed
from clearday.tables.blocks import Block, BlockSize
from clearday.tables.cells import CellReader
from clearday.tables.table import Table, is_blank

_CELLS_EXPLAINED = 20
_ASIDES_NAMED = 10
_SHIFTED = "is in a row with more cells than the header. Look for an unquoted comma"


class TableFraming(Framing):
    def batches(self) -> Iterator[pl.DataFrame]:
        """Each field is its value's one spelling or, if it is in `undecodable`, the cell's text."""
        asides: list[int] = []
        aside_count = 0
        with headings.refusing_faults():
            for heading, name in headings.left_out(self._table, self.edition, self.options).items():
                message = f"The column {heading} is left out. If it is {name}, map it or rename it."
                self._note("TABLE-004", message, self._table.header_row, name)
            for block in self._table.blocks(BlockSize(limits.BATCH_RECORDS, limits.BATCH_BYTES)):
                if block.numbers[-1] > limits.MAX_LINES:
                    message = f"The table has too many rows: the limit is {limits.MAX_LINES:,}."
                    raise refusal("FILE-004", message)
                rows, more = self._sorted_out(block)
                asides, aside_count = [*asides, *more][:_ASIDES_NAMED], aside_count + len(more)
                if rows["is_data"].any():
                    yield self._records(block, rows)
        if asides:
            named = ", ".join(map(str, asides)) + " and more" * (aside_count > len(asides))
            message = f"Left out {counted(aside_count, 'row')} of totals, comments or headings"
            self._note("TABLE-005", f"{message}: {named}.", asides[0])

    def decoded(self, records: pl.DataFrame) -> list[Chunk]:
        fields = [reader.field for reader in self._readers]
        lost = pl.col("undecodable").list
        values = records.with_columns(
            pl.when(lost.contains(field.name)).then(None).otherwise(field.name).alias(field.name)
            for field in fields
        ).with_columns(
            *map(typed, fields),
            *(
                sent_text(field).replace("", None).alias(f"{field.name}_text")
                for field in fields
                if field.kind == "decimal"
            ),
        )
        empty = no_records(self._layout)
        return [Chunk(self._layout, pl.concat([empty, values], how="diagonal")[empty.columns])]

    def columns(self) -> tuple[str, ...]:
        return tuple(reader.field.name for reader in self._readers)

    def votes(self) -> int:
        tables = headings.sampled(self.content, self.edition, self.options)
        return max((len(table.columns) for table in tables), default=0)

    def misfit(self, rivals: Sequence[Edition]) -> float:
        return -self.votes()

    @property
    def _layout(self) -> Layout:
        (layout,) = self.edition.details.values()
        return layout

    @cached_property
    def _table(self) -> Table:
        return headings.whole_table(self.content, self.edition, self.options)

    @cached_property
    def _fixed(self) -> dict[str, str]:
        return headings.fixed_values(self._table, self.edition, self.options)

    @cached_property
    def _readers(self) -> list[ColumnReader]:
        present = self._table.columns.keys() | self._fixed.keys()
        fields = [field for field in self._layout.main if field.name in present]
        cells = CellReader(self._table, fields, self.options.date_order or self.edition.date_order)
        return [ColumnReader(f, cells, self.options.words.get(f.name, {})) for f in fields]

    def _sorted_out(self, block: Block) -> tuple[pl.DataFrame, list[int]]:
        """Each row's number, whether it is data and whether it is shifted; and the asides."""
        table, labels = self._table, {f.name for f in self._layout.main if f.is_label}
        blank, asides, shifted = [], [], []
        for place in table.unusual_rows(block, labels):
            cells, number = block.row(place), block.numbers[place]
            if all(map(is_blank, cells)):
                blank.append(number)
            elif table.is_aside(cells, labels) or table.is_summary(cells, labels):
                asides.append(number)
            elif table.is_another_header(cells):
                message = f"Row {number:,} has the headings again, in another order."
                raise refusal("TABLE-001", f"{message} Make one table of the two.", number)
            elif table.is_shifted(cells):
                shifted.append(number)
        numbers = pl.int_range(block.numbers.start, block.numbers.stop, dtype=pl.Int32)
        rows = pl.select(record_number=numbers).with_columns(
            is_data=~numbers.is_in(blank + asides), is_shifted=numbers.is_in(shifted)
        )
        return rows, asides

    def _readings(self, reader: ColumnReader, block: Block, is_shifted: pl.Series) -> pl.DataFrame:
        field = reader.field
        if field.name in self._fixed:
            text, cause = reader.read_cell(self._fixed[field.name])
            if cause:
                raise refusal("TABLE-002", f"The feed's value for {field.name} {cause}.")
            return pl.select(
                text=pl.repeat(text, len(block.numbers), dtype=pl.String),
                cause=pl.lit(None, pl.String),
            )
        index = self._table.columns[field.name]
        readings = reader.read(block, index)
        cells = {at: block.row(at)[index] for at in is_shifted.arg_true()}
        if moved := [at for at, cell in cells.items() if not is_blank(cell)]:
            as_typed = pl.Series([spelled(field, cells[at]) for at in moved], dtype=pl.String)
            return readings.with_columns(
                readings["text"].scatter(moved, as_typed),
                readings["cause"].scatter(moved, _SHIFTED),
            )
        return readings

    def _records(self, block: Block, rows: pl.DataFrame) -> pl.DataFrame:
        readings = {
            reader.field.name: self._readings(reader, block, rows["is_shifted"]).filter(
                rows["is_data"]
            )
            for reader in self._readers
        }
        numbers = rows.filter("is_data")["record_number"]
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
                if cause and len(self.controls.findings) < _CELLS_EXPLAINED:
                    where = f"Row {number:,}, column {self._table.heading_of(name)}"
                    self._note("TABLE-003", f"{where}: the cell {cause}.", number, name)
                if cause == _SHIFTED:
                    break

    def _note(self, rule: str, message: str, row: int, *fields: str) -> None:
        outcome = FILE_RULES[rule].outcome
        finding = Finding(rule=rule, outcome=outcome, message=message, record=row, fields=fields)
        self.controls.findings.append(finding)
