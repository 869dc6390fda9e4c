"""Reads findings back, and the records that they are about."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

from psycopg import sql

from clearday.core.findings import Finding
from clearday.layouts import Edition
from clearday.quality.privacy import MISALIGNED, masked
from clearday.warehouse import Connection, scalar
from clearday.warehouse.areas import Area

SEVERITY = ("refuse", "reject", "drop", "warn", "normalise")

_COLUMNS = (
    "record_number, record_type, rule, outcome, fields, positions, found, message, override_reason"
)


@dataclass(frozen=True, kw_only=True)
class StoredFinding(Finding):
    record_type: str | None
    override_reason: str | None


class FindingGroup(NamedTuple):
    """A fault that a file repeats."""

    total: int
    examples: list[StoredFinding]


class MarkedText(NamedTuple):
    """A record or its overflow, with accounts masked, and the bytes that a finding points at."""

    text: str
    positions: list[tuple[int, int]]
    is_overflow: bool


def findings_of(
    connection: Connection, area: Area, load_id: int, record: int | None = None
) -> Iterator[StoredFinding]:
    """All of a file's or of one record's, in file order, a few thousand in memory at a time."""
    query = sql.SQL(f"""
        select {_COLUMNS} from {{}}
        where load_id = %(load)s and (%(record)s::integer is null or record_number = %(record)s)
        order by record_number nulls first, rule collate "C"
    """).format(area.findings)
    with connection.transaction(), connection.cursor("findings") as cursor:
        cursor.itersize = 5000
        yield from map(_finding, cursor.execute(query, {"load": load_id, "record": record}))


def groups_of(
    connection: Connection, area: Area, load_id: int, examples: int
) -> list[FindingGroup]:
    """The gravest faults first, each with its first few findings."""
    query = sql.SQL(f"""
        select first_record, total, {_COLUMNS}
        from (
            select *, row_number() over fault as place, count(*) over fault as total,
                min(record_number) over fault as first_record
            from {{}}
            where load_id = %s
            window fault as (
                partition by rule collate "C", outcome collate "C", message collate "C"
                order by record_number rows between unbounded preceding and unbounded following
            )
        ) as findings
        where place <= %s
        order by array_position(%s, outcome), first_record nulls first, rule, message, place
    """).format(area.findings)
    rows = connection.execute(query, [load_id, examples, list(SEVERITY)])
    found = ((total, _finding(rest)) for _, total, *rest in rows)
    faults = groupby(found, lambda pair: (pair[0], pair[1].rule, pair[1].outcome, pair[1].message))
    return [FindingGroup(key[0], [finding for _, finding in pairs]) for key, pairs in faults]


def _finding(row: Any) -> StoredFinding:
    record, record_type, rule, outcome, fields, positions, found, message, reason = row
    spans = (span.split("-") for span in positions)
    return StoredFinding(
        record=record,
        record_type=record_type,
        rule=rule,
        outcome=outcome,
        fields=tuple(fields),
        positions=tuple((int(first), int(last)) for first, last in spans),
        found=found,
        message=message,
        override_reason=reason,
    )


def marked_texts(
    connection: Connection, area: Area, load_id: int, edition: Edition, finding: StoredFinding
) -> list[MarkedText]:
    """Empty for a finding about a whole file, its header or its trailer, or a table's cell."""
    layout = next((x for x in edition.staged_layouts if x.name == finding.record_type), None)
    if layout is None or finding.record is None or edition.traits.has_cells:
        return []
    texts = []
    for is_overflow, column in ((False, "raw"), (True, "raw_overflow")):
        fields = [f for f in map(layout.fields.get, finding.fields) if f]
        if positions := [(f.start, f.end) for f in fields if f.in_overflow == is_overflow]:
            query = sql.SQL("select {} from {} where load_id = %s and record_number = %s").format(
                sql.Identifier(column), area.table(layout)
            )
            text = scalar(connection, query, [load_id, finding.record]) or ""
            shown = masked(text, layout, edition, whole=finding.found == MISALIGNED)
            texts.append(MarkedText(shown, positions, is_overflow))
    return texts
