"""Turns the rows of a table into batches of records, with the cells read as `write` reads them."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import polars as pl

from clearday.core.findings import Finding
from clearday.core.text import counted
from clearday.layouts import Field, Layout
from clearday.layouts.model import CELL_SEPARATOR
from clearday.reading import limits
from clearday.reading.decoding import no_records, sent_text
from clearday.reading.framing import Framing
from clearday.reading.model import Chunk
from clearday.reading.rules import FILE_RULES, refusal
from clearday.reading.table import headings
from clearday.reading.table.values import spelled, typed
from clearday.tables.cells import CellReader
from clearday.tables.problems import CellError
from clearday.tables.sheets import Cell
from clearday.tables.table import Table, is_blank

_CACHED_VALUES_PER_COLUMN = 2_000
_CELLS_EXPLAINED = 20
_ASIDES_NAMED = 10
_SHIFTED = "is in a row with more cells than the header. Look for an unquoted comma"


class _Column(NamedTuple):
    field: Field
    at: int
    read: Callable[[Cell], str | None]


class TableFraming(Framing):
    def batches(self) -> Iterator[pl.DataFrame]:
        """Each field is its value's one spelling or, if it is in `undecodable`, the cell's text."""
        rows, size = [], 0
        with headings.refusing_faults():
            for number, cells in self._data_rows():
                texts, lost = self._read(number, cells)
                rows.append((number, lost, *texts))
                size += sum(map(len, filter(None, texts)))
                if len(rows) >= limits.BATCH_RECORDS or size >= limits.BATCH_BYTES:
                    yield self._frame(rows)
                    rows, size = [], 0
        if rows:
            yield self._frame(rows)

    def decoded(self, records: pl.DataFrame) -> list[Chunk]:
        fields = [column.field for column in self._columns]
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
        return tuple(column.field.name for column in self._columns)

    def votes(self) -> int:
        tables = headings.sampled(self.content, self.edition, self.options)
        return max((len(table.columns) for table in tables), default=0)

    def misfit(self) -> float:
        return -self.votes()

    @property
    def _layout(self) -> Layout:
        (layout,) = self.edition.details.values()
        return layout

    @cached_property
    def _table(self) -> Table:
        return headings.whole_table(self.content, self.edition, self.options)

    @cached_property
    def _columns(self) -> list[_Column]:
        fields = [field for field in self._layout.main if field.name in self._table.columns]
        order = self.options.date_order or self.edition.date_order
        cells = CellReader(self._table, fields, order)

        def reader(field: Field) -> Callable[[Cell], str | None]:
            remembering = lru_cache(_CACHED_VALUES_PER_COLUMN, typed=True)
            return remembering(lambda cell: spelled(field, cells.value(field, cell)))

        return [_Column(field, self._table.columns[field.name], reader(field)) for field in fields]

    def _data_rows(self) -> Iterator[tuple[int, Sequence[Cell]]]:
        table, fields = self._table, self._layout.fields
        for heading, name in table.misspelt(fields).items():
            message = f"The column {heading} is left out. If it is {name}, map it or rename it."
            self._note("TABLE-004", message, table.header_row, name)
        labels = {name for name, field in fields.items() if field.is_label}
        asides, aside_count = [], 0
        for number, cells in table.rows():
            if number > limits.MAX_LINES:
                message = f"The table has too many rows: the limit is {limits.MAX_LINES:,}."
                raise refusal("FILE-004", message)
            if not table.is_aside(cells, labels):
                yield number, cells
            elif (aside_count := aside_count + 1) <= _ASIDES_NAMED:
                asides.append(number)
        if asides:
            named = ", ".join(map(str, asides)) + " and more" * (aside_count > len(asides))
            message = f"Left out {counted(aside_count, 'row')} of totals, comments or headings"
            self._note("TABLE-005", f"{message}: {named}.", asides[0])

    def _read(self, number: int, cells: Sequence[Cell]) -> tuple[list[str | None], str | None]:
        """A row's texts, and the names of the fields that cannot be read."""
        is_shifted = self._table.is_shifted(cells)
        texts: list[str | None] = []
        lost: list[str] = []
        for field, at, read in self._columns:
            cell = cells[at] if at < len(cells) else None
            try:
                if is_shifted and not is_blank(cell):
                    raise CellError(_SHIFTED)
                texts.append(read(cell))
            except CellError as error:
                texts.append(spelled(field, str(cell)))
                if not (is_shifted and lost):
                    self._explain(number, field, str(error))
                lost.append(field.name)
        return texts, " ".join(lost) or None

    def _explain(self, number: int, field: Field, cause: str) -> None:
        if len(self.controls.findings) < _CELLS_EXPLAINED:
            place = f"Row {number:,}, column {self._table.heading_of(field.name)}"
            self._note("TABLE-003", f"{place}: the cell {cause}.", number, field.name)

    def _note(self, rule: str, message: str, row: int, *fields: str) -> None:
        outcome = FILE_RULES[rule].outcome
        finding = Finding(rule=rule, outcome=outcome, message=message, record=row, fields=fields)
        self.controls.findings.append(finding)

    def _frame(self, rows: Sequence[tuple[object, ...]]) -> pl.DataFrame:
        names = self.columns()
        schema = {"record_number": pl.Int32, **dict.fromkeys(("undecodable", *names), pl.String)}
        cells = (
            pl.col(name).fill_null("").str.replace_all(CELL_SEPARATOR, " ", literal=True)
            if name in names
            else pl.lit("")
            for name in self._layout.fields
        )
        raw = pl.concat_str(cells, separator=CELL_SEPARATOR).str.strip_chars_end(CELL_SEPARATOR)
        return (
            pl.DataFrame(rows, pl.Schema(schema), orient="row")
            .with_columns(pl.col("undecodable").str.split(" "), raw=raw)
            .with_columns(record_size=pl.col("raw").str.len_chars().cast(pl.Int32))
        )
