"""A load is one attempt to read and validate a file. Each of its moves is a function here."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, fields
from datetime import date, datetime, timedelta
from typing import Literal

from psycopg import sql
from psycopg.rows import class_row

from clearday.core.errors import CleardayError
from clearday.core.findings import Finding
from clearday.core.text import visible
from clearday.layouts.model import Snapshot
from clearday.ledger.findings import add_findings, delete_findings
from clearday.warehouse import Connection
from clearday.warehouse.areas import LIVE

State = Literal[
    "queued",
    "reading",
    "staged",
    "validated",
    "published",
    "retired",
    "refused",
    "duplicate",
    "failed",
    "unpacked",
]

COMES_FROM: dict[State, tuple[State, ...]] = {
    "reading": ("queued",),
    "staged": ("reading",),
    "refused": ("reading",),
    "unpacked": ("reading",),
    "validated": ("staged",),
    "published": ("validated",),
    "duplicate": ("staged", "validated", "published"),
    "failed": ("reading", "staged", "validated"),
    "retired": ("validated", "published", "refused", "duplicate", "unpacked"),
}

FIRST_PAUSE = timedelta(minutes=1)
LONGEST_PAUSE = timedelta(hours=1)
INTERRUPTED = "The run ended while it was reading this file."
_NONE_LEFT_OUT = dict.fromkeys(("records_rejected", "records_dropped", "records_voided"), 0)


@dataclass(frozen=True, kw_only=True)
class Facts:
    """What reading has learnt of a file. A refused or failed load keeps as much as was known."""

    feed: str | None = None
    format: str | None = None
    edition: str | None = None
    snapshot: Snapshot | None = None
    is_format_certain: bool = True
    business_date: date | None = None
    date_source: Literal["header", "name", "option", "arrival"] | None = None
    created_at: datetime | None = None
    participant_id: str | None = None
    zone: str | None = None
    content_sha256: str | None = None
    records_read: int = 0
    records_dropped: int = 0
    covers: list[str] | None = None
    read_with: str | None = None
    """What it takes to read the file the same way again. None if an earlier release read it."""


@dataclass(frozen=True, kw_only=True)
class Load(Facts):
    load_id: int
    file_id: int
    attempt: int = 1
    records_voided: int = 0


def in_state(connection: Connection, state: State, among: list[int] | None = None) -> list[Load]:
    """Retries come last, so that a file which kills its process holds up no other."""
    wanted = "state = %(state)s" + " and load_id = any(%(among)s::int[])" * (among is not None)
    return _select(connection, wanted, {"state": state, "among": among})


def get(connection: Connection, load_ids: Collection[int]) -> list[Load]:
    return _select(connection, "load_id = any(%(among)s::int[])", {"among": list(load_ids)})


def _select(connection: Connection, wanted: str, values: Mapping[str, object]) -> list[Load]:
    columns = ", ".join(field.name for field in fields(Load))
    query = f"select {columns} from ledger.loads where {wanted} order by attempt, load_id"
    return connection.cursor(row_factory=class_row(Load)).execute(query, values).fetchall()


def queue(connection: Connection, file_ids: Collection[int]) -> None:
    """Asks for a new load of each file, unless one is waiting to be read."""
    connection.execute(_QUEUE, [sorted(set(file_ids))])


def queue_retries(connection: Connection, *, at_once: bool = False) -> list[int]:
    """Queues the files whose last load failed and whose pause is over, and gives their ids."""
    file_ids = [file_id for (file_id,) in connection.execute(_TO_RETRY, [at_once])]
    queue(connection, file_ids)
    return file_ids


def start_reading(connection: Connection, load_id: int, facts: Facts) -> None:
    _move(connection, [load_id], "reading", asdict(facts))


def stage(
    connection: Connection, load_id: int, facts: Facts, warnings: Collection[Finding]
) -> None:
    """In the transaction that copied its records."""
    _move(connection, [load_id], "staged", asdict(facts) | {"has_rows": True})
    add_findings(connection, LIVE, load_id, warnings)


def adjust(
    connection: Connection, load_id: int, voided: int, dropped: int, covers: list[str] | None
) -> None:
    """In the transaction that staged it."""
    connection.execute(
        "update ledger.loads set records_voided = %s, records_dropped = %s, covers = %s "
        "where load_id = %s",
        [voided, dropped, covers, load_id],
    )


def refuse(connection: Connection, load_id: int, facts: Facts, cause: Finding) -> None:
    """The fault is the file's, so another try would end alike."""
    with connection.transaction():
        _move(connection, [load_id], "refused", asdict(facts))
        add_findings(connection, LIVE, load_id, [cause])


def unpack(connection: Connection, load_id: int, facts: Facts) -> None:
    """In the transaction that entered its members."""
    _move(connection, [load_id], "unpacked", asdict(facts))


def validate(connection: Connection, rejected: Mapping[int, int]) -> None:
    """In the transaction that wrote their findings. Takes the number of rejects by load."""
    _move(connection, rejected, "validated")
    connection.execute(
        "update ledger.loads set records_rejected = counts.rejected "
        "from unnest(%s::int[], %s::int[]) as counts (load_id, rejected) "
        "where loads.load_id = counts.load_id and rejected > 0",
        [list(rejected), list(rejected.values())],
    )


def publish(connection: Connection, load_ids: Collection[int]) -> None:
    _move(connection, load_ids, "published")


def redate(connection: Connection, dates: Mapping[int, date]) -> None:
    """In the transaction that publishes them."""
    connection.cursor().executemany(
        "update ledger.loads set business_date = %s where load_id = %s",
        [(day, load_id) for load_id, day in dates.items()],
    )


def set_aside_as_duplicate(connection: Connection, load_ids: Collection[int]) -> None:
    """Its records and findings are its original's, so it keeps none."""
    _move(connection, load_ids, "duplicate", _NONE_LEFT_OUT)
    delete_findings(connection, load_ids)


def retire(connection: Connection, load_ids: Collection[int]) -> None:
    _move(connection, load_ids, "retired")
    delete_findings(connection, load_ids)


def fail(connection: Connection, load_ids: Collection[int], cause: str) -> None:
    """A step could not finish them. Each failure in a row doubles the pause before the next try."""
    with connection.transaction():
        nothing_read = {"records_read": 0, **_NONE_LEFT_OUT}
        _move(connection, load_ids, "failed", {"failure": visible(cause), **nothing_read})
        delete_findings(connection, load_ids)
        connection.execute(
            "update ledger.loads set retry_at = now() + least(%s * 2 ^ least(attempt - 1, 20), %s) "
            "where load_id = any(%s)",
            [FIRST_PAUSE, LONGEST_PAUSE, list(load_ids)],
        )


def fail_interrupted(connection: Connection, load_ids: Collection[int]) -> None:
    """One killed run says nothing of a file: it has no pause."""
    if load_ids:
        with connection.transaction():
            fail(connection, load_ids, INTERRUPTED)
            connection.execute(
                "update ledger.loads set retry_at = now() where load_id = any(%s) and attempt = 1",
                [list(load_ids)],
            )


def _move(
    connection: Connection,
    load_ids: Collection[int],
    state: State,
    values: Mapping[str, object] | None = None,
) -> None:
    if not load_ids:
        return
    values = {**(values or {}), "state": state}
    assignments = sql.SQL(", ").join(sql.Identifier(name) + sql.SQL(" = %s") for name in values)
    moved = connection.execute(
        sql.SQL(_MOVE).format(assignments),
        [*values.values(), list(load_ids), list(COMES_FROM[state])],
    )
    if moved.rowcount != len(load_ids):
        raise CleardayError(f"Only a load that is {' or '.join(COMES_FROM[state])} can be {state}.")


_MOVE = """
    with moved as (
        update ledger.loads set {} where load_id = any(%s) and state = any(%s)
        returning load_id, state
    )

    insert into ledger.transitions (load_id, state) select * from moved order by load_id
"""

_QUEUE = """
    with queued as (
        insert into ledger.loads (file_id, attempt)
        select file_id, coalesce((
            select case when state = 'failed' then attempt + 1 end from ledger.loads
            where loads.file_id = wanted.file_id
            order by load_id desc
            limit 1
        ), 1)
        from unnest(%s::int[]) as wanted (file_id)
        on conflict (file_id) where state = 'queued' do nothing
        returning load_id, state
    )

    insert into ledger.transitions (load_id, state) select * from queued
"""

_TO_RETRY = """
    select file_id
    from ledger.loads as failed
    inner join ledger.files using (file_id)
    where state = 'failed' and (%s or retry_at <= now()) and not is_withdrawn and not exists (
        select from ledger.loads where file_id = failed.file_id and load_id > failed.load_id
    )
"""
