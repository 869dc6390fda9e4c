"""Enters the files that have come. One name with one content is one file, however often it does."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, fields
from datetime import date, datetime

from psycopg.rows import class_row

from clearday.core.people import CLEARDAY
from clearday.ledger import actions, loads
from clearday.warehouse import Connection, scalar


@dataclass(frozen=True, kw_only=True)
class Delivery:
    file_name: str
    sha256: str
    size_bytes: int
    source: str
    modified_at: datetime | None
    feed: str | None
    stated_format: str | None
    stated_edition: str | None
    fallback_date: date | None


@dataclass(frozen=True, kw_only=True)
class Receipt(Delivery):
    received_at: datetime
    last_received_at: datetime
    """Later only if it came again after it was refused or had failed."""
    place: str | None
    """Where it was in a file of several."""


def get(connection: Connection, file_ids: Collection[int]) -> dict[int, Receipt]:
    columns = ", ".join(field.name for field in fields(Receipt))
    query = f"select {columns} from ledger.receipts where file_id = any(%s) order by file_id"
    wanted = sorted(set(file_ids))
    found = connection.cursor(row_factory=class_row(Receipt)).execute(query, [wanted])
    return dict(zip(wanted, found, strict=True))


def enter(connection: Connection, delivery: Delivery) -> int:
    """Gives the file's id, new or known. The caller holds the `collect` lock."""
    values = asdict(delivery) | {"last_received_at": None}
    file_id: int | None = scalar(connection, _KNOWN, values)
    if file_id is None:
        file_id = _insert(connection, asdict(delivery))
        loads.queue(connection, [file_id])
        return file_id
    values["file_id"] = file_id
    if connection.execute(_TRY_AGAIN, values).rowcount:
        loads.queue(connection, [file_id])
    if scalar(connection, _HAS_CHANGED_BACK, values):
        actions.resend(connection, file_id)
    return file_id


def enter_member(connection: Connection, container_id: int, member: Receipt) -> None:
    """A member is one of its own container's, so taking that back leaves another's alone."""
    values = asdict(member) | {"member_of": container_id}
    if known := scalar(connection, _KNOWN_MEMBER, values):
        if connection.execute(_TRY_AGAIN, values | {"file_id": known}).rowcount:
            loads.queue(connection, [known])
        return
    file_id = _insert(connection, values)
    loads.queue(connection, [file_id])
    if reason := scalar(connection, _WHY_WITHDRAWN, [container_id]):
        actions.withdraw(connection, [file_id], reason, CLEARDAY)


def last_id(connection: Connection) -> int:
    return int(scalar(connection, "select coalesce(max(file_id), 0) from ledger.receipts"))


def backdate(connection: Connection, source: str) -> None:
    """For simulated files: each counts as having come when it says that it was written."""
    connection.execute(
        "update ledger.receipts set received_at = modified_at where source = %s", [source]
    )


def _insert(connection: Connection, values: dict[str, object]) -> int:
    columns, marks = ", ".join(values), ", ".join(["%s"] * len(values))
    query = f"insert into ledger.receipts ({columns}) values ({marks}) returning file_id"
    return int(scalar(connection, query, list(values.values())))


_KNOWN = """
    select file_id from ledger.receipts
    where file_name = %(file_name)s and sha256 = %(sha256)s and member_of is null
"""

_KNOWN_MEMBER = """
    select file_id from ledger.receipts
    where member_of = %(member_of)s and place = %(place)s and sha256 = %(sha256)s
"""

_WHY_WITHDRAWN = """
    select reason from ledger.actions inner join ledger.files using (file_id)
    where file_id = %s and is_withdrawn and action = 'withdraw'
    order by action_id desc
"""

# A setting, an option, the day or the archive may have changed since, so that it would now load.
# Options that a failed file was given are kept, as nothing says that they were wrong.
_TRY_AGAIN = """
    update ledger.receipts
    set feed = coalesce(%(feed)s, feed),
        last_received_at = coalesce(%(last_received_at)s, now()),
        stated_format = coalesce(%(stated_format)s, case when is_failed then stated_format end),
        stated_edition = coalesce(%(stated_edition)s, case when is_failed then stated_edition end),
        fallback_date = coalesce(%(fallback_date)s, case when is_failed then fallback_date end)
    from (
        select state, state = 'failed' as is_failed from ledger.loads
        where file_id = %(file_id)s
        order by load_id desc
        limit 1
    ) as latest
    where file_id = %(file_id)s and (
        state in ('refused', 'failed')
        or state = 'unpacked' and exists (
            select from ledger.files
            where member_of = %(file_id)s and (status = 'refused' or failure is not null)
        )
    )
"""

# A sender who always uses one name has written A, then B, and now A again. Reading an old copy
# of A once more is no such thing: it is older than B, or lies elsewhere.
_HAS_CHANGED_BACK = """
    select file_id <> %(file_id)s and modified_at < %(modified_at)s
    from (
        select file_id, modified_at, greatest(received_at, (
            select max(acted_at) from ledger.actions
            where actions.file_id = receipts.file_id and action = 'resend'
        )) as came_at
        from ledger.receipts
        where file_name = %(file_name)s and source = %(source)s and member_of is null
    ) as namesakes
    where exists (select from ledger.receipts where file_id = %(file_id)s and source = %(source)s)
    order by came_at desc, file_id desc
    limit 1
"""
