"""The record of builds, which `fct_builds` shows."""

from collections.abc import Collection

from clearday.core.text import visible
from clearday.warehouse import Connection, scalar


def start(connection: Connection) -> int:
    """Before the build's own transaction, so that readers see it running."""
    return int(scalar(connection, "insert into ledger.builds default values returning build_id"))


def succeed(
    connection: Connection,
    build_id: int,
    is_full: bool,
    files_changed: int,
    marts_changed: Collection[str],
) -> None:
    """Last in the build's transaction."""
    connection.execute(
        "update ledger.builds set status = 'succeeded', finished_at = clock_timestamp(), "
        "is_full = %s, files_changed = %s, marts_changed = %s, "
        "files_waiting = (select count(*) from ledger.waiting_files) where build_id = %s",
        [is_full, files_changed, sorted(marts_changed), build_id],
    )


def fail(connection: Connection, build_id: int, cause: str) -> None:
    connection.execute(
        "update ledger.builds set status = 'failed', finished_at = now(), failure = %s, "
        "files_waiting = (select count(*) from ledger.waiting_files) where build_id = %s",
        [visible(cause), build_id],
    )


def note_interrupted(connection: Connection) -> None:
    """For the holder of the `build` lock: no other build can be running."""
    connection.execute("update ledger.builds set status = 'interrupted' where status = 'running'")


def logs_grown(connection: Connection) -> set[str]:
    """The chained logs that have gained an entry since the last build."""
    grown = connection.execute(
        "select log from ledger.chain_heads where acted_at > ("
        "select coalesce(max(finished_at), '-infinity') from ledger.builds "
        "where status = 'succeeded')"
    )
    return {log for (log,) in grown}


def last_to_change(connection: Connection, mart: str) -> int | None:
    query = "select max(build_id) from ledger.builds where %s = any(marts_changed)"
    build_id: int | None = scalar(connection, query, [mart])
    return build_id


def latest(connection: Connection) -> int | None:
    """The build that the marts are from."""
    query = "select max(build_id) from ledger.builds where status = 'succeeded'"
    build_id: int | None = scalar(connection, query)
    return build_id
