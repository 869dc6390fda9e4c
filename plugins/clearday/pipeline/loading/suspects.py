"""A file that was being read when a process died may be the cause, as by taking all its memory.

From then on it is read alone in a child process, where it can end nothing but that.
"""

import signal
from collections.abc import Callable, Sequence
from functools import partial

from clearday.core.errors import CleardayError, UsageError, describe
from clearday.ledger import loads
from clearday.ledger.loads import Load
from clearday.pipeline.loading.child_process import child_process
from clearday.reading.from_settings import PgpKeys
from clearday.reading.model import PgpKey, PgpKeySource
from clearday.settings import Settings
from clearday.warehouse import Connection


def among(connection: Connection, queued: Sequence[Load]) -> set[Load]:
    if not (retries := {load.file_id: load for load in queued if load.attempt > 1}):
        return set()
    query = "select file_id from ledger.loads where file_id = any(%s) and failure = %s"
    found = connection.execute(query, [list(retries), loads.INTERRUPTED])
    return {retries[file_id] for (file_id,) in found}


def read_apart(
    connection: Connection, suspects: Sequence[Load], read: Callable[[Sequence[Load]], None]
) -> list[tuple[str, str | None]]:
    """The caller has their claims, and `read` must finish each before it begins the next.

    Gives the name of each file that is not staged, with its failure, or None if it was refused.
    """
    load_ids = [load.load_id for load in suspects]
    while queued := loads.in_state(connection, "queued", load_ids):
        with child_process(partial(read, queued)) as child:
            status = child.wait()
        if begun := loads.in_state(connection, "reading", load_ids):
            loads.fail(connection, [load.load_id for load in begun], _cause(status))
        elif loads.in_state(connection, "queued", load_ids) == queued:
            raise CleardayError(f"Cannot start a process to read files: it {_ending(status)}.")
    return connection.execute(_NOT_STAGED, [load_ids]).fetchall()


_NOT_STAGED = """
    select file_name, failure from ledger.loads inner join ledger.receipts using (file_id)
    where load_id = any(%s) and state in ('failed', 'refused')
    order by load_id
"""


def _cause(status: int) -> str:
    return (
        f"This file was read alone, and its reader {_ending(status)}. It may need more memory "
        "than there is. Have it sent in parts or in a plainer form, and withdraw it."
    )


def _ending(status: int) -> str:
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"exited with code {status}"


class FetchedKeys:
    """`PgpKeys` for a child process, which could not look one up: only an Airflow task can."""

    def __init__(self, settings: Settings, pgp_keys: PgpKeys | None) -> None:
        self._keys: dict[str | None, PgpKey | UsageError | None] = {}
        for name in (None, *settings.pgp_connections):
            if pgp_keys and (source := pgp_keys(name)):
                try:
                    self._keys[name] = source()
                except Exception as error:  # it fails only a file that needs this key
                    self._keys[name] = UsageError(describe(error))

    def __call__(self, name: str | None) -> PgpKeySource | None:
        return partial(self._key, name) if name in self._keys else None

    def _key(self, name: str | None) -> PgpKey | None:
        if isinstance(key := self._keys[name], UsageError):
            raise key
        return key
