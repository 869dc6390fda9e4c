"""What Clearday made of some files, in words of its own and counts alone, so that it can be shared.

No text passes from a file to a summary. Rules, outcomes and statuses are Clearday's constants, and
every other name is looked up among the layouts.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from psycopg import sql

from clearday.layouts import Catalogue, Edition
from clearday.preflight.check import Checked
from clearday.quality.stored import SEVERITY
from clearday.warehouse import Connection, Warehouse, scalar
from clearday.warehouse.areas import LIVE, Area
from clearday.warehouse.marts import are_built


@dataclass(frozen=True)
class RuleCount:
    rule: str
    outcome: str
    record_type: str | None
    fields: tuple[str, ...]
    findings: int


@dataclass(frozen=True)
class EditionSummary:
    format: str | None
    edition: str | None
    files: dict[str, int]
    """By status."""
    records: int
    rejected: int
    dropped: int
    record_types: dict[str, int]
    rules: list[RuleCount]


class _File(NamedTuple):
    load_id: int | None
    """None if its records and findings do not count."""
    format: str | None
    edition: str | None
    status: str
    records: int
    rejected: int
    dropped: int


def summarise_checked(checked: Checked) -> list[EditionSummary]:
    files = [
        _File(load_id, f.format, f.edition, f.status, f.records, f.rejected, f.dropped)
        for load_id, f in checked.files.items()
    ]
    return _Tally(checked.connection, checked.area, checked.area.findings, checked.catalogue).of(
        files
    )


def summarise_loaded(warehouse: Warehouse) -> list[EditionSummary]:
    """A duplicate, superseded or withdrawn file adds to the count of files alone."""
    with warehouse.one_look() as connection:
        rows = connection.execute("""
            select case when status in ('loaded', 'refused') then load_id end, format, edition,
                coalesce(status, 'waiting'), records_read, records_rejected, records_dropped
            from ledger.files
        """)
        files = [_File(*row) for row in rows]
        findings: sql.Composable = LIVE.findings
        if are_built(connection):
            findings = sql.SQL(
                "(select load_id, rule, outcome, record_type, fields "
                "from marts.fct_findings inner join ledger.files using (file_id))"
            )
        return _Tally(connection, LIVE, findings, warehouse.catalogue).of(files)


@dataclass(frozen=True)
class _Tally:
    connection: Connection
    area: Area
    findings: sql.Composable
    catalogue: Catalogue

    def of(self, files: list[_File]) -> list[EditionSummary]:
        groups = defaultdict(list)
        for file in files:
            groups[_known_names(file, self.catalogue)].append(file)
        in_order = sorted(groups, key=lambda names: [(name is None, name) for name in names])
        return [self._summary(*names, groups[names]) for names in in_order]

    def _summary(self, format: str | None, name: str | None, files: list[_File]) -> EditionSummary:
        edition = self.catalogue.edition_of(format, name) if format else None
        counting = {file.load_id: file for file in files if file.load_id is not None}
        return EditionSummary(
            format=format,
            edition=name,
            files=dict(sorted(Counter(file.status for file in files).items())),
            records=sum(file.records for file in counting.values()),
            rejected=sum(file.rejected for file in counting.values()),
            dropped=sum(file.dropped for file in counting.values()),
            record_types=self._record_types(edition, counting) if edition and name else {},
            rules=self._rules(edition, counting),
        )

    def _record_types(self, edition: Edition, loads: Mapping[int, _File]) -> dict[str, int]:
        staged = [load_id for load_id, file in loads.items() if file.records]
        query = sql.SQL("select count(*) from {} where load_id = any(%s)")
        return {
            layout.name: count
            for layout in (edition.staged_layouts if staged else ())
            if (count := scalar(self.connection, query.format(self.area.table(layout)), [staged]))
        }

    def _rules(self, edition: Edition | None, load_ids: Collection[int]) -> list[RuleCount]:
        layouts = (edition.header, *edition.staged_layouts, edition.trailer) if edition else ()
        types = {layout.name for layout in layouts if layout}
        names = {name for layout in layouts if layout for name in layout.fields}
        query = sql.SQL(
            "select rule, outcome, record_type, fields, count(*) from {} as findings "
            "where load_id = any(%s) group by rule, outcome, record_type, fields"
        ).format(self.findings)
        counts: Counter[tuple[str, str, str | None, tuple[str, ...]]] = Counter()
        for rule, outcome, type_, fields, count in self.connection.execute(query, [[*load_ids]]):
            known = tuple(name for name in fields if name in names)
            shown_type = type_ if type_ in types else None
            counts[rule, outcome, shown_type, known] += count
        found = [RuleCount(*key, count) for key, count in counts.items()]
        return sorted(
            found, key=lambda r: (SEVERITY.index(r.outcome), r.rule, r.record_type or "", r.fields)
        )


def _known_names(file: _File, catalogue: Catalogue) -> tuple[str | None, str | None]:
    if not (format_ := catalogue.formats.get(file.format or "")):
        return None, None
    edition = format_.edition(file.edition)
    return format_.name, edition.name if edition else None
