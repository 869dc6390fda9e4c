"""The files that are validated together, and the queries that give their records."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from psycopg import sql

from clearday.layouts import Format, Layout, get_format
from clearday.quality import vocabulary
from clearday.quality.declarations import subjects_of
from clearday.quality.security_master import SecurityMaster, is_used_by
from clearday.warehouse import Connection, scalar
from clearday.warehouse.areas import Area

_RECORDS = re.compile(r"\brecords\((\w+)\)")


def among(file_ids: Iterable[int]) -> str:
    return f"file_id = any('{{{','.join(map(str, file_ids))}}}'::integer[])"


@dataclass(frozen=True)
class Batch:
    """Files of one format."""

    area: Area
    format: Format
    feeds: dict[int, str | None]
    """The feed of each file, by its id."""
    record_count: int
    security_master: SecurityMaster | None

    @property
    def scope(self) -> str:
        return among(self.feeds)

    def table(self, layout: Layout) -> str:
        return self.area.table(layout).as_string()

    def layouts_present(self, connection: Connection) -> list[Layout]:
        # Ordered, so that the key's index answers however many older rows there are.
        probe = "select file_id from {} where {} order by file_id limit 1"
        return [
            layout
            for layout in self.format.staged_layouts
            if scalar(connection, probe.format(self.table(layout), self.scope)) is not None
        ]

    def query(self, layout: Layout) -> str:
        """A row for each record, with all that its edits may use."""
        lookups = [lookup for s in subjects_of(self.format.name) for lookup in s.lookups]
        joins = [
            f"left join ({self._spelled_out(lookup.query)}) as lookup_{number} "
            f"using ({', '.join(lookup.key)})"
            for number, lookup in enumerate(lookups)
            if lookup.covers(layout)
        ]
        if self.security_master and "cusip" in layout.fields:
            joins.append(f"left join {SecurityMaster.TABLE} using (cusip)")
        files = (
            "select file_id, business_date, is_date_assumed, "
            "participant_id as header_participant_id "
            f"from {self.area.files.as_string()} where {self.scope}"
        )
        return (
            f"select * from {self._records(layout)} as records "
            f"left join ({files}) as files using (file_id) {' '.join(joins)}"
        )

    def _spelled_out(self, query: str) -> str:
        query = vocabulary.with_terms(query, self.format.name)
        return _RECORDS.sub(lambda call: self._records(self.format.details[call[1]]), query)

    def _records(self, layout: Layout) -> str:
        normalised = {
            name: vocabulary.with_terms(meaning, self.format.name)
            for subject in subjects_of(self.format.name)
            if layout.name in subject.records
            for name, meaning in subject.normalised.items()
        }
        columns = [
            f"{normalised[name]} as {name}, {name} as sent_{name}" if name in normalised else name
            for name in (column.name for column in layout.columns)
        ]
        return (
            f"(select file_id, {', '.join(columns)} from {self.table(layout)} where {self.scope})"
        )


def batches(
    connection: Connection, area: Area, file_ids: Collection[int], master: SecurityMaster | None
) -> list[Batch]:
    query = sql.SQL("""
        select format, array_agg(file_id order by file_id), array_agg(feed order by file_id),
            sum(records_read)
        from {} where file_id = any(%s) group by format order by format
    """).format(area.files)
    return [
        Batch(
            area,
            get_format(name),
            dict(zip(ids, feeds, strict=True)),
            record_count,
            master if is_used_by(name) else None,
        )
        for name, ids, feeds, record_count in connection.execute(query, [list(file_ids)])
    ]
