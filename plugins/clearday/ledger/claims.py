"""Lets several workers read and validate loads at once, and no two the same load.

A claim is a lock of the worker's session, so a worker that dies leaves none behind.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import psycopg

from clearday.core.batching import in_batches
from clearday.ledger import loads
from clearday.ledger.loads import Load
from clearday.warehouse import Connection
from clearday.warehouse.database import CLAIM_SPACE, lock_until_commit

BATCH_FILES = 100
BATCH_BYTES = 2**26
_LOOK_SECONDS = 0.1


class Batch(NamedTuple):
    loads: list[Load]
    unclaimed: int
    """How many loads waited for a reader, these among them."""


@contextmanager
def next_to_read(connection: Connection) -> Iterator[Batch]:
    """The first queued loads that no other worker has. They stay queued until each is begun."""
    with _claims_standing_still(connection) as taken:
        found = connection.execute(_QUEUED, [taken, BATCH_FILES]).fetchall()
        load_ids = [row[0] for row in next(_batches(found), [])]
        connection.execute(_EACH.format("pg_advisory_lock"), [CLAIM_SPACE, load_ids])
    try:
        yield Batch(loads.in_state(connection, "queued", load_ids), found[0][2] if found else 0)
    finally:
        with suppress(psycopg.Error):
            connection.execute(_EACH.format("pg_advisory_unlock"), [CLAIM_SPACE, load_ids])


def count_batches(connection: Connection) -> int:
    """Of the loads that are not validated yet."""
    return sum(1 for _ in _batches(connection.execute(_UNFINISHED)))


def _batches(rows: Iterable[tuple[Any, ...]]) -> Iterator[list[tuple[Any, ...]]]:
    """Each row starts with a load's id and its file's size."""
    return in_batches(rows, lambda row: row[1], BATCH_BYTES, BATCH_FILES)


def fail_abandoned(connection: Connection) -> None:
    """Fails the loads whose reader has died."""
    with _claims_standing_still(connection) as taken:
        begun = {load.load_id for load in loads.in_state(connection, "reading")}
        loads.fail_interrupted(connection, begun.difference(taken))


def wait_for_readers(connection: Connection, before: Load | None = None) -> None:
    """Until other workers have finished their loads, or those that come before this one."""
    place = [before.attempt, before.load_id] if before else [2**31 - 1, 0]
    while connection.execute(_UNREAD_BEFORE, [_taken(connection), *place]).rowcount:
        time.sleep(_LOOK_SECONDS)


@contextmanager
def _claims_standing_still(connection: Connection) -> Iterator[list[int]]:
    """Gives other workers' claims. Those may end meanwhile, but none begins."""
    with connection.transaction():
        lock_until_commit(connection, "claims")
        yield _taken(connection)


def _taken(connection: Connection) -> list[int]:
    return [load_id for (load_id,) in connection.execute(_TAKEN, [CLAIM_SPACE])]


def take_staged(connection: Connection, load_ids: Sequence[int]) -> set[int]:
    """Those that are still staged and that no other worker has, until the transaction ends."""
    return {n for (n,) in connection.execute(f"{_LOCK_STAGED} skip locked", [list(load_ids)])}


def wait_for_validators(connection: Connection) -> None:
    staged = [load.load_id for load in loads.in_state(connection, "staged")]
    connection.execute(_LOCK_STAGED, [staged])


_EACH = "select {}(%s::int, load_id) from unnest(%s::int[]) as load_id"

_TAKEN = """
    select objid::int from pg_locks
    where locktype = 'advisory' and classid = %s::int::oid and pid <> pg_backend_pid()
        and database = (select oid from pg_database where datname = current_database())
"""

_QUEUED = """
    select load_id, size_bytes, count(*) over ()
    from ledger.loads inner join ledger.receipts using (file_id)
    where state = 'queued' and load_id <> all(%s::int[])
    order by attempt, load_id
    limit %s
"""

_UNFINISHED = """
    select load_id, size_bytes from ledger.loads inner join ledger.receipts using (file_id)
    where state in ('queued', 'reading', 'staged')
    order by attempt, load_id
"""

_UNREAD_BEFORE = """
    select from ledger.loads
    where load_id = any(%s::int[]) and state in ('queued', 'reading')
        and (attempt, load_id) < (%s, %s)
"""

_LOCK_STAGED = """
    select load_id from ledger.loads where load_id = any(%s::int[]) and state = 'staged'
    order by load_id
    for no key update
"""
