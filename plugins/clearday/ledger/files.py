"""Files as the last build published them, for the commands that tell of them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from psycopg.rows import class_row

from clearday.ledger.standing import Status
from clearday.warehouse import Connection


@dataclass(frozen=True)
class LedgerFile:
    file_id: int
    file_name: str
    sha256: str
    status: Status | None
    """None until it is refused or first published."""
    is_withdrawn: bool
    """As soon as someone has asked for it."""
    load_id: int | None
    format: str | None
    edition: str | None
    business_date: date | None
    duplicate_of: int | None
    records_read: int
    records_rejected: int
    records_dropped: int


@dataclass(frozen=True)
class Failure:
    file_id: int
    file_name: str
    cause: str
    is_in_marts: bool
    """An earlier load of it still counts."""


def get(connection: Connection, file_ids: Collection[int]) -> list[LedgerFile]:
    return _select(connection, "file_id = any(%s)", list(file_ids))


def duplicates_of(connection: Connection, file_ids: Collection[int]) -> list[LedgerFile]:
    return _select(connection, "duplicate_of = any(%s) and status = 'duplicate'", list(file_ids))


def failures(connection: Connection) -> list[Failure]:
    """The files that are failing now, whether or not a build has published that."""
    return connection.cursor(row_factory=class_row(Failure)).execute(_FAILURES).fetchall()


def _select(connection: Connection, condition: str, value: object) -> list[LedgerFile]:
    query = f"select * from ({_FILES}) as files where {condition} order by file_id"
    return connection.cursor(row_factory=class_row(LedgerFile)).execute(query, [value]).fetchall()


# Until a build has published a file, its last reading tells what is known of it.
_FILES = """
    select
        files.file_id, file_name, sha256, is_withdrawn, duplicate_of,
        coalesce(status, case when loads.state = 'refused' then 'refused' end) as status,
        loads.load_id, loads.format, loads.edition, loads.business_date,
        coalesce(loads.records_read, 0) as records_read,
        coalesce(loads.records_rejected, 0) as records_rejected,
        coalesce(loads.records_dropped, 0) as records_dropped
    from ledger.files
    left join ledger.last_readings as reading using (file_id)
    left join ledger.loads on loads.load_id = coalesce(files.load_id, reading.load_id)
"""


# A retry that is under way has mended nothing yet.
_FAILURES = """
    select file_id, file_name, last.failure as cause,
        status is not distinct from 'loaded' as is_in_marts
    from (
        select distinct on (file_id) file_id, failure from ledger.loads
        where state not in ('queued', 'reading', 'staged', 'validated')
            and file_id in (select file_id from ledger.loads where state = 'failed')
        order by file_id, load_id desc
    ) as last
    inner join ledger.files using (file_id)
    where last.failure is not null and not is_withdrawn
    order by file_id
"""
