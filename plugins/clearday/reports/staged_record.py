"""One record as it was staged: its text, its fields and its findings, with accounts masked."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Context, Decimal

from psycopg import sql

from clearday.core.errors import UsageError
from clearday.core.text import as_text, counted
from clearday.layouts import Catalogue, Edition, Field, Layout
from clearday.layouts.model import UNKNOWN
from clearday.ledger.adjustments import RULES
from clearday.ledger.files import LedgerFile
from clearday.quality.privacy import MASK, MISALIGNED, masked
from clearday.quality.stored import StoredFinding, findings_of
from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection, scalar
from clearday.warehouse.areas import LIVE, Area
from clearday.warehouse.staging_tables import present_columns


@dataclass(frozen=True)
class StagedField:
    name: str
    start: int
    end: int
    in_overflow: bool
    text: str
    value: object

    @property
    def shown(self) -> str:
        """As it is read, or as it was sent if it cannot be."""
        return as_text(self.value) or self.text.strip()


@dataclass(frozen=True)
class StagedRecord:
    file_id: int
    file_name: str
    file_status: str | None
    format: str
    record_number: int
    record_type: str
    title: str
    status: str
    """`accepted`, `rejected`, `dropped` or `voided`."""
    raw: str
    raw_overflow: str | None
    print_image: str | None
    fields: list[StagedField]
    findings: list[StoredFinding]
    adjustment: str | None
    """`void`, `accept` or `set`. One of its findings tells of it."""

    @property
    def is_misaligned(self) -> bool:
        return _is_misaligned(self.findings)


def read_record(
    connection: Connection, catalogue: Catalogue, file: LedgerFile, number: int
) -> StagedRecord:
    is_storable = abs(number) < 2**31
    if is_storable and file.format and file.status not in ("refused", "failed", None):
        edition = catalogue.edition_of(file.format, file.edition)
        for record in read_records(connection, LIVE, edition, file, [number]).values():
            return record
    raise UsageError(_why_not_staged(connection, file, number))


def read_records(
    connection: Connection, area: Area, edition: Edition, file: LedgerFile, numbers: Collection[int]
) -> dict[int, StagedRecord]:
    """By number, of those that the file has."""
    found = {}
    for layout, row in staged_rows(connection, area, edition, file.load_id or 0, numbers):
        findings = list(findings_of(connection, area, file.load_id or 0, row["record_number"]))
        found[row["record_number"]] = _staged(file, edition, layout, row, findings)
    return found


def staged_rows(
    connection: Connection, area: Area, edition: Edition, load_id: int, numbers: Collection[int]
) -> Iterator[tuple[Layout, Row]]:
    """Unmasked. The warehouse's own tables have them, or the ledger if they are voided."""
    present = present_columns(connection)  # a firm's layout may have gained a record type since
    query = sql.SQL(f"{_STAGED} union all {_VOIDED}" if area is LIVE else _STAGED)
    for layout in (one for one in edition.staged_layouts if one.table_name in present):
        of_layout = query.format(table=area.table(layout), type=layout.name).as_string()
        for row in fetch(connection, of_layout, {"load": load_id, "numbers": list(numbers)}):
            yield layout, row


def _staged(
    file: LedgerFile, edition: Edition, layout: Layout, row: Row, findings: list[StoredFinding]
) -> StagedRecord:
    rules = {finding.rule for finding in findings}
    adjustment = next((action for action, rule in RULES.items() if rule in rules), None)
    raw = masked(row["raw"] or "", layout, edition, whole=_is_misaligned(findings))
    overflow = row.get("raw_overflow")
    fields = [
        _field(field, (overflow or "") if field.in_overflow else raw, row)
        for field in layout.fields.values()
        if field.column_type or field.name in (row["undecodable"] or ())
    ]
    return StagedRecord(
        file_id=file.file_id,
        file_name=file.file_name,
        file_status=file.status,
        format=layout.format_name,
        record_number=row["record_number"],
        record_type=layout.name,
        title=layout.title,
        status="voided" if adjustment == "void" else _status(layout, row),
        raw=raw,
        raw_overflow=overflow,
        print_image=row.get("print_image"),
        fields=fields,
        findings=findings,
        adjustment=adjustment,
    )


def _is_misaligned(findings: list[StoredFinding]) -> bool:
    return any(finding.found == MISALIGNED for finding in findings)


def _status(layout: Layout, row: Row) -> str:
    if layout.name == UNKNOWN:
        return "dropped"
    return "rejected" if row["is_rejected"] else "accepted"


def _field(field: Field, raw: str, row: Row) -> StagedField:
    text, value = raw[field.span_in(raw)], row.get(field.name)
    if value is not None and MASK in text:
        value = text.strip()
    elif isinstance(value, Decimal) and field.kind in ("decimal", "comma_decimal"):
        value = value.normalize(Context(prec=60))  # staged with more decimals than were sent
    return StagedField(field.name, field.start, field.end, field.in_overflow, text, value)


def _why_not_staged(connection: Connection, file: LedgerFile, number: int) -> str:
    name = file.file_name
    if file.status == "refused":
        reason = scalar(connection, _REFUSAL, [file.load_id])
        return f"{name} was refused, so none of its records is staged. {reason}"
    if file.status == "unpacked":
        return f"{name} holds several files. Name one: fct_files has them under container_id."
    if file.duplicate_of:
        return f"{name} is a duplicate. Try: clearday record {file.duplicate_of} {number}"
    if file.status in (None, "failed"):
        return f"{name} has not been loaded yet. Unless a run is under way: clearday run"
    return (
        f"No record of {name} starts at {number}. It has "
        f"{counted(file.records_read, 'detail record')}; headers, trailers and continuations "
        "take up numbers too, but are not staged."
    )


_STAGED = """
    select * from {table} where load_id = %(load)s and record_number = any(%(numbers)s::bigint[])
"""

_VOIDED = """
    select voided.*
    from ledger.adjusted_records as kept, jsonb_populate_record(null::{table}, sent) as voided
    where kept.load_id = %(load)s and kept.record_number = any(%(numbers)s::bigint[])
        and sent_type = {type} and adjusted is null
"""

_REFUSAL = "select min(message) from ledger.findings where load_id = %s and outcome = 'refuse'"
