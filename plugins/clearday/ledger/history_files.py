"""The chained logs as files of a backup: one JSON object to a line."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Any

import psycopg

from clearday.core.home import sync
from clearday.ledger import chains, register
from clearday.ledger.manifest import DamagedBackupError, Manifest
from clearday.warehouse import Connection


def write(connection: Connection, folder: Path) -> dict[str, dict[str, Any]]:
    """Gives what the manifest says of them. An earlier manifest still fits their first lines."""
    history: dict[str, dict[str, Any]] = {}
    for table in chains.LOGS:
        path, digest, length = _path(folder, table), hashlib.sha256(), 0
        path.parent.mkdir(mode=0o700, exist_ok=True)
        partial = path.with_suffix(".partial")
        query = f"select to_jsonb(entries)::text from ledger.{table} as entries order by entry_id"
        with partial.open("wb") as file, connection.cursor(table) as cursor:
            cursor.itersize = 2000
            for (entry,) in cursor.execute(query):
                file.write(line := f"{entry}\n".encode())
                digest.update(line)
                length += 1
        sync(partial)
        partial.replace(path)
        history[table] = {
            "length": length,
            "sha256": digest.hexdigest(),
            "head": chains.head(connection, table),
        }
    return history


def heads(manifest: Manifest) -> dict[chains.Log, chains.Head]:
    return {
        log: chains.Head(*manifest.history[log]["head"]) for log in chains.LOGS if manifest.history
    }


@contextmanager
def loaded(connection: Connection, folder: Path, manifest: Manifest) -> Iterator[list[str]]:
    """In a transaction, with each as a temporary table of its name. Gives the broken chains."""
    with connection.transaction():
        for table in chains.LOGS:
            connection.execute(
                f"create temporary table {table} (like ledger.{table}) on commit drop"
            )
            if manifest.history:
                _load(connection, _path(folder, table), table, manifest.history[table])
        yield [
            f"The chain in {_path(folder, log)} is broken: {fault}."
            for log, head in heads(manifest).items()
            if (fault := chains.fault(connection, f"pg_temp.{log}", head))
        ]


def put_in_place(connection: Connection, until: datetime | None) -> None:
    """Within `loaded`. What a warehouse with no files has logged of its own users follows them."""
    for log in chains.LOGS:
        chains.hold(connection, log)
    connection.execute(_KEEP_OWN)
    for table in chains.LOGS:
        connection.execute(_EMPTY.format(table=table))
        connection.execute(
            f"insert into ledger.{table} select * from pg_temp.{table} "
            "where acted_at <= coalesce(%s::timestamptz, 'infinity')",
            [until],
        )
    connection.execute(_CONTINUE)
    for log in chains.LOGS:
        chains.move_head(connection, log)
    register.follow_log(connection, after=0)


def append_own(connection: Connection) -> None:
    columns = ("acted_by", "action", "subject", "reason", "details")
    chains.append(connection, "audit_log", columns, "table pg_temp.own_acts")


def _path(folder: Path, table: str) -> Path:
    return folder / "history" / f"{table}.jsonl"


def _load(connection: Connection, path: Path, table: str, stated: dict[str, Any]) -> None:
    damaged, digest = DamagedBackupError(f"{path} is not as it was written."), hashlib.sha256()
    connection.execute("create temporary table lines (entry jsonb)")
    try:
        with path.open("rb") as file, connection.cursor().copy("copy lines from stdin") as copy:
            for line in islice(file, stated["length"]):
                digest.update(line)
                copy.write_row([line.decode()])
    except (FileNotFoundError, UnicodeError, psycopg.DataError):
        raise damaged from None
    if digest.hexdigest() != stated["sha256"]:
        raise damaged
    connection.execute(
        f"insert into pg_temp.{table} select entries.* from lines, "
        f"jsonb_populate_record(null::ledger.{table}, entry) as entries; drop table pg_temp.lines"
    )


_KEEP_OWN = """
    create temporary table own_acts on commit drop as
    select acted_by, action, subject, details,
        concat_ws(' ', reason, to_char(acted_at, '"Done on "YYYY-MM-DD HH24:MI:SS TZ".')) as reason
    from ledger.audit_log
    where action not in ('change_settings', 'change_extension', 'change_list')
    order by entry_id
"""

_EMPTY = """
    alter table ledger.{table} disable trigger append_only;
    delete from ledger.{table};
    alter table ledger.{table} enable trigger append_only
"""

_CONTINUE = """
    delete from ledger.items;
    update ledger.chain_heads set length = default, hash = default, acted_at = null
"""
