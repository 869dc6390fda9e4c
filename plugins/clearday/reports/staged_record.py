"""One record as it was staged: its text, its fields and its findings, with accounts masked."""

from dataclasses import dataclass
from decimal import Context, Decimal

from psycopg import sql

from clearday.core.errors import UsageError
from clearday.core.text import counted
from clearday.layouts import Catalogue, Edition, Field, Layout
from clearday.layouts.model import UNKNOWN
from clearday.ledger.files import LedgerFile
from clearday.quality.privacy import MASK, MISALIGNED, masked
from clearday.quality.stored import StoredFinding, findings_of
from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection, scalar
from clearday.warehouse.areas import LIVE
from clearday.warehouse.staging_tables import present_columns


@dataclass(frozen=True)
class StagedField:
    name: str
    start: int
    end: int
    in_overflow: bool
    text: str
    value: object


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
    """`accepted`, `rejected` or `dropped`."""
    raw: str
    raw_overflow: str | None
    print_image: str | None
    fields: list[StagedField]
    findings: list[StoredFinding]


def read_record(
    connection: Connection, catalogue: Catalogue, file: LedgerFile, number: int
) -> StagedRecord:
    if not file.format or file.status in ("refused", "failed", None):
        raise UsageError(_why_not_staged(connection, file, number))
    edition = catalogue.edition_of(file.format, file.edition)
    present = present_columns(connection)  # a firm's layout may have gained a record type since
    for layout in (one for one in edition.staged_layouts if one.table_name in present):
        query = sql.SQL("select * from {} where load_id = %s and record_number = %s")
        rows = fetch(
            connection, query.format(LIVE.table(layout)).as_string(), [file.load_id, number]
        )
        if rows:
            findings = list(findings_of(connection, LIVE, file.load_id or 0, number))
            return _staged(file, edition, layout, rows[0], findings)
    raise UsageError(_why_not_staged(connection, file, number))


def _staged(
    file: LedgerFile, edition: Edition, layout: Layout, row: Row, findings: list[StoredFinding]
) -> StagedRecord:
    is_misaligned = any(finding.found == MISALIGNED for finding in findings)
    raw = masked(row["raw"] or "", layout, edition, whole=is_misaligned)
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
        status=_status(layout, row),
        raw=raw,
        raw_overflow=overflow,
        print_image=row.get("print_image"),
        fields=fields,
        findings=findings,
    )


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


_REFUSAL = "select min(message) from ledger.findings where load_id = %s and outcome = 'refuse'"
