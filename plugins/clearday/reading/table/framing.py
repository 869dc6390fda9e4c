"""A file that is a table, or a workbook with a table for each service."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import polars as pl

from clearday.layouts import Edition, Field, Layout
from clearday.reading.framing import Framing
from clearday.reading.model import Chunk
from clearday.reading.rules import refusal
from clearday.reading.table import headings
from clearday.reading.table.records import TableRecords
from clearday.reading.table.values import decoded_rows


class TableFraming(Framing):
    def batches(self) -> Iterator[pl.DataFrame]:
        """Each field is its value's one spelling or, if it is in `undecodable`, the cell's text."""
        tabs: dict[str | None, str | None] = {}
        above, has_several = 0, len(self._tables) > 1
        with headings.refusing_faults():
            for tab, lacks in headings.near_misses(self.content, self.edition, self.options):
                message = f"The sheet {tab} is left out: it lacks a column for {', '.join(lacks)}."
                self._tables[0].note("TABLE-006", message, None)
            for each in self._tables:
                tab = each.table.sheet.tab
                for records in each.batches(above, has_several):
                    absent = [name for name in self.columns() if name not in records.columns]
                    for service in records[headings.SERVICE].unique() if has_several else ():
                        if service and tabs.setdefault(service, tab) != tab:
                            raise refusal(
                                "TABLE-001",
                                f"The table has rows of one service on {tabs[service]} and on "
                                f"{tab}. Choose with --sheet.",
                            )
                    yield records.with_columns(pl.lit(None, pl.String).alias(n) for n in absent)
                above = each.last_record

    def decoded(self, records: pl.DataFrame) -> list[Chunk]:
        return [Chunk(self._layout, decoded_rows(self._layout, self._fields, records))]

    def columns(self) -> tuple[str, ...]:
        return tuple(field.name for field in self._fields)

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
    def _fields(self) -> list[Field]:
        return [f for f in self._layout.main if any(f in each.fields for each in self._tables)]

    @cached_property
    def _tables(self) -> list[TableRecords]:
        return [
            TableRecords(table, self.edition, self.options, self.controls.findings)
            for table in headings.whole_tables(self.content, self.edition, self.options)
        ]
