"""A backup holds what cannot be rebuilt: the originals, the record of files, and the settings.

It is a folder laid out as a home, with `archive/`, `clearday.toml` and `ledger.json`.
"""

import json
from pathlib import Path
from typing import Any

from psycopg import sql
from psycopg.rows import dict_row
from psycopg.types.json import Jsonb

from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home, write_atomically
from clearday.core.text import as_json
from clearday.ledger.archive import Archive
from clearday.warehouse.database import Connection, Warehouse, scalar

_VERSION = 1
_MANIFEST = "ledger.json"
_TABLES = ("files", "actions", "feeds")

Rows = list[dict[str, Any]]


def back_up(warehouse: Warehouse, folder: Path) -> int:
    """Copies only the originals that the folder lacks, and gives the number of files."""
    with warehouse.connect() as connection, connection.transaction():
        connection.execute("set transaction isolation level repeatable read")
        tables = {name: _rows(connection, name) for name in _TABLES}
    if (folder / _MANIFEST).exists() and not _identities(_read(folder)) <= _identities(tables):
        raise UsageError(
            f"The backup in {folder} has files that this warehouse lacks, so it is left as it is. "
            "Choose another folder."
        )
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    copy = Home(folder)
    _copy_originals(tables["files"], Archive(warehouse.home), Archive(copy))
    if warehouse.home.settings_file.exists():
        write_atomically(copy.settings_file, warehouse.home.settings_file.read_bytes())
    # Written last, so that it never names an original that is not there.
    manifest = json.dumps({"version": _VERSION, "tables": tables}, default=as_json, indent=1)
    write_atomically(folder / _MANIFEST, manifest.encode())
    return len(tables["files"])


def restore_ledger(warehouse: Warehouse, folder: Path) -> list[int]:
    """Leaves the files waiting for the next run to load them, and gives their ids."""
    tables, copy, home = _read(folder), Home(folder), warehouse.home
    with warehouse.lock("write") as connection, connection.transaction():
        if scalar(connection, "select count(*) from ledger.files"):
            raise UsageError(
                "This warehouse already has files. Restore into a new home or an empty database. "
                "If a restore was cut short, `clearday run` finishes it."
            )
        _copy_originals(tables["files"], Archive(copy), Archive(home))
        if copy.settings_file.exists() and not home.settings_file.exists():
            write_atomically(home.settings_file, copy.settings_file.read_bytes())
        connection.execute("delete from ledger.feeds")
        for name in _TABLES:
            _insert(connection, name, tables[name])
        connection.execute(_RESTART)
    return [file["file_id"] for file in tables["files"]]


# A duplicate has no records to load, and must not take the place of a withdrawn original.
_RESTART = """
    update ledger.files set step = 'load', status = null where duplicate_of is null;
    select setval(pg_get_serial_sequence('ledger.files', 'file_id'), max(file_id))
    from ledger.files;
    select setval(pg_get_serial_sequence('ledger.actions', 'action_id'), max(action_id))
    from ledger.actions;
"""


def _rows(connection: Connection, table: str) -> Rows:
    query = sql.SQL("select * from {} order by 1").format(sql.Identifier("ledger", table))
    return connection.cursor(row_factory=dict_row).execute(query).fetchall()


def _insert(connection: Connection, table: str, rows: Rows) -> None:
    """Columns added since the backup get their defaults."""
    if not rows:
        return
    statement = sql.SQL(
        "insert into {table} ({columns}) "
        "select {columns} from jsonb_populate_recordset(null::{table}, %s)"
    ).format(
        table=sql.Identifier("ledger", table),
        columns=sql.SQL(", ").join(map(sql.Identifier, rows[0])),
    )
    connection.execute(statement, [Jsonb(rows)])


def _read(folder: Path) -> dict[str, Rows]:
    try:
        manifest = json.loads((folder / _MANIFEST).read_bytes())
        version, tables = manifest["version"], manifest["tables"]
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        raise UsageError(f"{folder} is not a backup: it has no readable {_MANIFEST}.") from None
    if version > _VERSION:
        raise UsageError(f"The backup in {folder} was made by a newer Clearday. Upgrade first.")
    return dict(tables)


def _identities(tables: dict[str, Rows]) -> set[tuple[str, str]]:
    return {(file["file_name"], file["sha256"]) for file in tables["files"]}


def _copy_originals(files: Rows, source: Archive, target: Archive) -> None:
    for file in files:
        sha256 = file["sha256"]
        if target.path(sha256).exists():
            continue
        if not source.path(sha256).exists() or target.store(source.path(sha256)) != sha256:
            raise CleardayError(
                f"The original of {file['file_name']} is missing or damaged: {source.path(sha256)}"
            )
