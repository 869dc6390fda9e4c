"""Waiting for other sessions' locks: never in silence, and never with readers queued behind."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import psycopg
from psycopg.errors import DeadlockDetected, LockNotAvailable

from clearday.core import progress
from clearday.core.errors import CleardayError, unwrapped
from clearday.warehouse.database import Connection, Warehouse, session_pid
from clearday.warehouse.firm.views import dropping_those_in_the_way

BRIEF_WAIT = "200ms"
BRIEF_LOCK_TIMEOUT = f"set local lock_timeout = '{BRIEF_WAIT}'"
"""Whoever reads a table after we have asked to alter it waits for as long as we do."""
PATIENCE_SECONDS = 60.0
_LONGEST_PAUSE_SECONDS = 8.0


def until_unblocked(
    warehouse: Warehouse,
    pid: int,
    what: str,
    attempt: Callable[[], None],
    patience: float = 0,
) -> None:
    """Repeats an attempt that sets `BRIEF_LOCK_TIMEOUT`, and lets go of its locks if it fails."""
    deadline, pause = time.monotonic() + max(patience, PATIENCE_SECONDS), 0.5
    seen = ["other sessions"]
    while True:
        try:
            with _watching(warehouse, pid, 0.03, seen.append):
                return attempt()
        except Exception as error:
            if not isinstance(unwrapped(error), LockNotAvailable | DeadlockDetected):
                raise
        if time.monotonic() + pause > deadline:
            raise CleardayError(
                f"Cannot {what}: it needs a lock that is held by {seen[-1]}. End that transaction "
                "and try again. Until then everything stays as it was."
            )
        progress.report(f"Waiting to {what}: a lock is held by {seen[-1]}")
        time.sleep(pause)
        pause = min(pause * 2, _LONGEST_PAUSE_SECONDS)


def alter_briefly(
    warehouse: Warehouse, connection: Connection, statements: str, patience: float = 0
) -> None:
    """In an open transaction the locks last until its end, so this must come last in it."""

    def attempt() -> None:
        with connection.transaction():
            connection.execute(BRIEF_LOCK_TIMEOUT)
            dropping_those_in_the_way(connection, lambda: connection.execute(statements.encode()))

    until_unblocked(warehouse, session_pid(connection), "alter the marts", attempt, patience)


@contextmanager
def telling_of_blockers(warehouse: Warehouse, connection: Connection) -> Iterator[None]:
    told: set[str] = set()

    def tell(holders: str) -> None:
        if holders not in told:
            told.add(holders)
            progress.report(f"Waiting for a lock that is held by {holders}")

    with _watching(warehouse, session_pid(connection), 3, tell):
        yield


@contextmanager
def _watching(
    warehouse: Warehouse, pid: int, seconds: float, on_blocked: Callable[[str], None]
) -> Iterator[None]:
    is_over = threading.Event()

    def watch() -> None:
        # The watched session will have its own error to tell.
        with suppress(CleardayError, psycopg.Error), warehouse.connect() as connection:
            while not is_over.wait(seconds):
                if holders := [name for (name,) in connection.execute(_HOLDERS, [pid])]:
                    on_blocked(" and ".join(holders))

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        is_over.set()
        watcher.join()


# Not their queries, which may hold anything. Another user's times are hidden from us.
_HOLDERS = """
    select format('process %%s (%%s)', pid, concat_ws(', ',
        coalesce('user ' || usename, backend_type),
        nullif(application_name, ''),
        state || ' since ' || to_char(xact_start, 'YYYY-MM-DD HH24:MI:SS')
    ))
    from pg_stat_activity
    where pid = any(pg_blocking_pids(%s))
    order by xact_start, pid
    limit 3
"""
