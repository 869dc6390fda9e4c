"""Files as the last build published them, for the commands that tell of them."""

from collections.abc import Collection
from dataclasses import dataclass, fields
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
    """None until it is first published."""
    is_withdrawn: bool
    """As soon as someone has asked for it."""
    load_id: int | None
    format: str | None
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
    columns = ", ".join(field.name for field in fields(LedgerFile))
    query = f"select {columns} from ledger.files where {condition} order by file_id"
    return connection.cursor(row_factory=class_row(LedgerFile)).execute(query, [value]).fetchall()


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
