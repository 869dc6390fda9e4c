"""The loads that are validated together, and the queries that give their records."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from psycopg import sql

from clearday.layouts import Edition, Layout
from clearday.ledger.loads import Load
from clearday.quality.edits.declarations import Edit, Subject
from clearday.quality.lists.outside_data import OutsideData
from clearday.quality.lists.security_master import SecurityMaster
from clearday.quality.sql import vocabulary
from clearday.quality.sql.settlement_days import calendar_columns
from clearday.warehouse import Connection, scalar
from clearday.warehouse.areas import Area

_RECORDS = re.compile(r"\brecords\((\w+)\)")


def among(load_ids: Iterable[int]) -> str:
    return f"load_id = any('{{{','.join(map(str, load_ids))}}}'::integer[])"


@dataclass(frozen=True)
class Batch:
    """Loads of one edition of a format, and the edits that they get."""

    area: Area
    edition: Edition
    subjects: Sequence[Subject]
    loads: Sequence[Load]
    outside: OutsideData

    @cached_property
    def feeds(self) -> dict[int, str | None]:
        """The feed of each load, by its id."""
        return {load.load_id: load.feed for load in self.loads}

    @property
    def record_count(self) -> int:
        return sum(load.records_read - load.records_voided for load in self.loads)

    @property
    def scope(self) -> str:
        return among(self.feeds)

    def table(self, layout: Layout) -> str:
        return self.area.table(layout).as_string()

    def layouts_present(self, connection: Connection) -> list[Layout]:
        # Ordered, so that the key's index answers however many older rows there are.
        probe = "select load_id from {} where {} order by load_id limit 1"
        return [
            layout
            for layout in self.edition.staged_layouts
            if scalar(connection, probe.format(self.table(layout), self.scope)) is not None
        ]

    def query(self, layout: Layout) -> str:
        """A row for each record, with all that its edits may use."""
        lookups = [lookup for s in self.subjects for lookup in s.lookups]
        joins = [
            f"left join ({self._spelled_out(lookup.query)}) as lookup_{number} "
            f"using ({', '.join(lookup.key)})"
            for number, lookup in enumerate(lookups)
            if lookup.covers(layout)
        ]
        if self.outside.master and "cusip" in layout.fields:
            joins.append(f"left join {SecurityMaster.TABLE} using (cusip)")
        changes, service = self.outside.calendar, self.edition.service
        calendar = f", {calendar_columns(changes, service)}" if changes else ""
        return (
            f"select *{calendar} from {self._records(layout)} as records "
            f"left join {self._files} using (file_id) {' '.join(joins)}"
        )

    def groups(self, edit: Edit) -> str:
        """A row for each record that an edit with `falls_with` covers, with its group as `head`."""
        return " union all ".join(
            f"select load_id, record_number, '{layout.name}' as record_type, "
            f"{edit.falls_with} as head from ({self.query(layout)}) as records"
            for layout in self.edition.details.values()
            if edit.covers(layout)
        )

    @cached_property
    def _files(self) -> str:
        """What an edit may know of a record's file."""
        rows = ", ".join(
            f"({load.load_id}, '{load.business_date}'::date, {load.date_source == 'arrival'}, "
            f"{load.date_source == 'name'}, {sql.quote(load.participant_id)}::text)"
            for load in self.loads
        )
        return (
            f"(select file_id as load_id, * from (values {rows}) as files (file_id, "
            "business_date, is_date_assumed, is_date_from_name, header_participant_id)) as files"
        )

    def _spelled_out(self, query: str) -> str:
        query = vocabulary.with_terms(query, self.subjects)
        return _RECORDS.sub(lambda call: self._records(self.edition.details[call[1]]), query)

    def _records(self, layout: Layout) -> str:
        normalised = {
            name: vocabulary.with_terms(meaning, self.subjects)
            for subject in self.subjects
            if layout.name in subject.records
            for name, meaning in subject.normalised.items()
        }
        columns = [
            f"{normalised[name]} as {name}, {name} as sent_{name}" if name in normalised else name
            for name in (column.name for column in layout.columns)
        ]
        # To an edit, a load is its file.
        return (
            f"(select load_id as file_id, {', '.join(columns)} "
            f"from {self.table(layout)} where {self.scope})"
        )
