"""A copy of a load's records as they were sent, on which adjustments and the edits are tried."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from psycopg import sql

from clearday.core.errors import CleardayError
from clearday.layouts import Layout
from clearday.ledger import loads, stakes
from clearday.ledger.adjustments import Adjustment
from clearday.ledger.files import LedgerFile
from clearday.pipeline.adjusting import applying
from clearday.pipeline.adjusting.retyping import require_fit, texts_of
from clearday.reports.staged_record import StagedRecord, read_records, staged_rows
from clearday.settings import Settings, load_settings
from clearday.warehouse import Connection, Warehouse, scalar
from clearday.warehouse.areas import LIVE, Area
from clearday.warehouse.scratch import scratch_area

if TYPE_CHECKING:
    from clearday.quality.validation import Validator


class Trial:
    def __init__(
        self,
        connection: Connection,
        area: Area,
        edits: "Validator",
        settings: Settings,
        file: LedgerFile,
    ) -> None:
        self._connection, self._area, self._edits, self._file = connection, area, edits, file
        [self._load] = loads.get(connection, [file.load_id or 0])
        self._edition = edits.rulebook.catalogue.edition_of(str(file.format), file.edition)
        self._date_order = settings.reading(self._load.feed).date_order or self._edition.date_order
        self._subjects = edits.rulebook.of(self._edition)
        self.consequent_rules = {e.id for one in self._subjects for e in one.edits if e.falls_with}
        """Those that reject a record for the fault of another."""

    def take(self, number: int) -> None:
        """The record alone, unless an edit looks at others."""
        is_whole = bool(self.consequent_rules) or any(one.lookups for one in self._subjects)
        values = {"load": self._load.load_id, "only": None if is_whole else number}
        for layout in self._edition.staged_layouts:
            statement = sql.SQL(_AS_SENT).format(
                copy=self._area.table(layout),
                table=LIVE.table(layout),
                type=layout.name,
                columns=sql.SQL(", ").join(sql.Identifier(one.name) for one in layout.columns),
            )
            self._connection.execute(statement, values)

    def apply(self, made: Collection[Adjustment]) -> None:
        applying.apply(self._connection, self._area, self._load.load_id, self._edition, made)

    def followers(self, number: int) -> list[int]:
        return self._edits.followers(self._connection, self._load, number)

    def texts_to_set(
        self, head: int, numbers: Collection[int], typed: Mapping[str, str]
    ) -> dict[int, dict[str, str]]:
        """By record: those of `head`, and of each other for the fields in which it repeats that."""
        staged = staged_rows(
            self._connection, self._area, self._edition, self._load.load_id, numbers
        )
        rows = {row["record_number"]: (layout, row) for layout, row in staged}
        layout, own = rows.pop(head)
        texts = {head: texts_of(self._edition, layout, typed, self._date_order)}
        require_fit(self._edition, layout, own, texts[head])

        def sent(layout: Layout, raw: str, name: str) -> str | None:
            return raw[layout.fields[name].span_in(raw)] if name in layout.fields else None

        for number, (its_layout, row) in rows.items():
            if repeated := {
                name: text
                for name, text in texts[head].items()
                if sent(its_layout, row["raw"], name) == sent(layout, own["raw"], name) is not None
            }:
                texts[number] = repeated
        return texts

    def validate(self, made: Collection[Adjustment]) -> list[int]:
        """Gives the records that are rejected here and not as published, or the reverse."""
        connection, load_id = self._connection, self._load.load_id
        applying.add_findings(connection, self._area, load_id, self._edition, made)
        counts = (
            sql.SQL("select count(*) from {}").format(table) for table in self._tables(self._area)
        )
        if count := sum(scalar(connection, query) for query in counts):
            with connection.transaction():
                load = replace(self._load, records_read=count, records_voided=0)
                self._edits.validate(connection, [load])
        return [
            number
            for tables in zip(self._tables(self._area), self._tables(LIVE), strict=True)
            for (number,) in connection.execute(sql.SQL(_TURNED).format(*tables), [load_id])
        ]

    def at_stake(self, numbers: Collection[int]) -> Decimal | None:
        areas = LIVE, self._area
        service = self._edits.rulebook.catalogue.service_of(self._file.format)
        return stakes.of_records(
            self._connection, areas, self._edition, self._file, service, numbers
        )

    def records(self, numbers: Collection[int]) -> dict[int, StagedRecord]:
        """As they would be."""
        found = read_records(self._connection, self._area, self._edition, self._file, numbers)
        published = self.published([number for number in numbers if number not in found])
        return found | {
            number: replace(record, status="voided", adjustment="void")
            for number, record in published.items()
        }

    def published(self, numbers: Collection[int]) -> dict[int, StagedRecord]:
        found = read_records(self._connection, LIVE, self._edition, self._file, numbers)
        if len(found) < len(numbers):
            raise CleardayError(
                f"{self._file.file_name} has just been loaded again. Try once more."
            )
        return found

    def _tables(self, area: Area) -> list[sql.Identifier]:
        return [area.table(layout) for layout in self._edition.staged_layouts]


@contextmanager
def trial_of(
    warehouse: Warehouse, connection: Connection, file: LedgerFile, number: int
) -> Iterator[Trial]:
    from clearday.quality.validation import validator  # slow to import

    settings = load_settings(warehouse.home)
    with (
        scratch_area(warehouse, warehouse.catalogue.get(str(file.format))) as area,
        validator(warehouse, settings, area) as edits,
    ):
        trial = Trial(connection, area, edits, settings, file)
        trial.take(number)
        yield trial


_AS_SENT = """
    insert into {copy} (load_id, {columns})
    select load_id, {columns}
    from (
        select * from {table}
        where load_id = %(load)s and record_number not in (
            select record_number from ledger.adjusted_records
            where load_id = %(load)s and record_number is not null
        )
        union all
        select kept.*
        from ledger.adjusted_records, jsonb_populate_record(null::{table}, sent) as kept
        where adjusted_records.load_id = %(load)s and sent_type = {type}
    ) as records
    where %(only)s::int is null or record_number = %(only)s::int
"""

_TURNED = """
    select record_number
    from {} as tried inner join {} as published using (load_id, record_number)
    where load_id = %s and tried.is_rejected <> published.is_rejected
"""
