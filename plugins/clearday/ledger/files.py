"""The ledger of files: what each is waiting for, and what became of it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from datetime import date, datetime
from typing import Literal

from psycopg import sql
from psycopg.rows import class_row

from clearday.core.findings import Finding
from clearday.layouts import formats
from clearday.warehouse.areas import LIVE, Area
from clearday.warehouse.database import Connection

Step = Literal["load", "validate", "done"]


@dataclass(frozen=True)
class LedgerFile:
    file_id: int
    file_name: str
    sha256: str
    feed: str | None
    received_at: datetime
    fallback_date: date | None
    stated_format: str | None
    status: str | None
    is_withdrawn: bool
    format: str | None
    business_date: date | None
    participant_id: str | None
    duplicate_of: int | None
    records_read: int
    records_rejected: int
    records_dropped: int


def waiting_for(connection: Connection, step: Step, area: Area = LIVE) -> list[LedgerFile]:
    return _select(connection, area, sql.SQL("step = {}").format(step))


def get(connection: Connection, file_ids: Collection[int]) -> list[LedgerFile]:
    return _select(connection, LIVE, sql.SQL("file_id = any({}::int[])").format(list(file_ids)))


def duplicates_of(connection: Connection, file_id: int) -> list[LedgerFile]:
    return _select(connection, LIVE, sql.SQL("duplicate_of = {}").format(file_id))


def _select(connection: Connection, area: Area, condition: sql.Composed) -> list[LedgerFile]:
    columns = sql.SQL(", ").join(sql.Identifier(field.name) for field in fields(LedgerFile))
    query = sql.SQL("select {} from {} where {} order by file_id")
    with connection.cursor(row_factory=class_row(LedgerFile)) as cursor:
        return cursor.execute(query.format(columns, area.files, condition)).fetchall()


def update(
    connection: Connection, area: Area, file_ids: Collection[int], values: Mapping[str, object]
) -> None:
    assignments = sql.SQL(", ").join(sql.Identifier(name) + sql.SQL(" = %s") for name in values)
    query = sql.SQL("update {} set {} where file_id = any(%s)").format(area.files, assignments)
    connection.execute(query, [*values.values(), list(file_ids)])


def add_findings(
    connection: Connection, area: Area, file_id: int, findings: Collection[Finding]
) -> None:
    statement = sql.SQL(
        "copy {} (file_id, record_number, rule, outcome, fields, positions, found, message) "
        "from stdin"
    )
    with connection.cursor().copy(statement.format(area.findings)) as copy:
        for one in findings:
            where = list(one.fields), [f"{first}-{last}" for first, last in one.positions]
            texts = (text and text.replace("\0", " ") for text in (one.found, one.message))
            copy.write_row((file_id, one.record, one.rule, one.outcome, *where, *texts))


def mark_changed(connection: Connection, file_id: int) -> None:
    connection.execute(
        "insert into ledger.changed_files values (%s) on conflict do nothing", [file_id]
    )


def settle_statuses(connection: Connection) -> None:
    """Derives every finished file's status, and notes the changes for the next build."""
    snapshots = {name: one.snapshot for name, one in formats().items() if one.snapshot}
    connection.execute(_SETTLE, [list(snapshots), list(snapshots.values())])


_SETTLE = """
    with snapshots as (
        select
            file_id,
            first_value(file_id) over (
                partition by format, participant_id, zone, business_date
                order by
                    case when decided_by = 'header_time' then created_at end desc nulls last,
                    case when decided_by = 'header_time' then file_name end collate "C" desc,
                    file_id desc
            ) as latest
        from ledger.files
        inner join unnest(%s::text[], %s::text[]) as rules (format, decided_by) using (format)
        where step = 'done' and content_sha256 is not null and duplicate_of is null
            and is_format_certain and not is_withdrawn
    ),

    settled as (
        select
            file_id,
            nullif(latest, file_id) as superseded_by,
            case
                when is_withdrawn then 'withdrawn'
                when content_sha256 is null then 'refused'
                when duplicate_of is not null then 'duplicate'
                when latest <> file_id then 'superseded'
                else 'loaded'
            end as status
        from ledger.files
        left join snapshots using (file_id)
        where step = 'done'
    ),

    changed as (
        update ledger.files
        set status = settled.status, superseded_by = settled.superseded_by
        from settled
        where files.file_id = settled.file_id
            and (files.status, files.superseded_by)
                is distinct from (settled.status, settled.superseded_by)
        returning files.file_id
    )

    insert into ledger.changed_files select file_id from changed on conflict do nothing
"""
