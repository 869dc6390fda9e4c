"""A backup holds what cannot be rebuilt: originals, the record of files, settings and extensions.

It is a folder laid out as a home, with `ledger.json` in place of the database.
"""

import json
import shutil
from collections import defaultdict
from datetime import datetime
from pathlib import Path
from typing import Any

from psycopg import sql
from psycopg.rows import dict_row
from psycopg.types.json import Jsonb

from clearday.core.errors import UsageError
from clearday.core.home import Home, write_atomically
from clearday.core.text import as_json
from clearday.ledger import loads, ownership
from clearday.ledger.archive import Archive
from clearday.settings.model import FORMATS_SEEN
from clearday.warehouse.database import Connection, Warehouse, scalar

_VERSION = 2
_MANIFEST = "ledger.json"
_TABLES = ("receipts", "actions", "feeds")

Rows = list[dict[str, Any]]


def back_up(warehouse: Warehouse, folder: Path) -> int:
    """Copies only the originals that the folder lacks, and gives the number of files."""
    if folder.resolve() == warehouse.home.root.resolve():
        raise UsageError("A backup cannot be the home itself. Choose another folder.")
    with warehouse.connect() as connection:
        ownership.require_own(connection, warehouse.home)
        with connection.transaction():
            connection.execute("set transaction isolation level repeatable read")
            tables = {name: _rows(connection, name) for name in _TABLES}
    if Home(folder).extensions.exists() and not (folder / _MANIFEST).exists():
        raise UsageError(f"{folder} is no backup, and has extensions of its own. Choose another.")
    if (folder / _MANIFEST).exists() and not _identities(_read(folder)) <= _identities(tables):
        raise UsageError(
            f"The backup in {folder} has files that this warehouse lacks, so it is left as it is. "
            "Choose another folder."
        )
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    copy = Home(folder)
    source, target = Archive(warehouse.home), Archive(copy)
    for file in tables["receipts"]:
        if not target.holds(file["sha256"]):
            target.store(source.verified(file["sha256"], file["file_name"]))
    if warehouse.home.settings_file.exists():
        write_atomically(copy.settings_file, warehouse.home.settings_file.read_bytes())
    # Written after them, so that it never names an original that is not there.
    manifest = json.dumps({"version": _VERSION, "tables": tables}, default=as_json, indent=1)
    write_atomically(folder / _MANIFEST, manifest.encode())
    _copy_extensions(warehouse.home, copy)
    return len(tables["receipts"])


def restore_ledger(warehouse: Warehouse, folder: Path) -> list[int]:
    """Leaves the files waiting for the next run to load them, and gives their ids."""
    tables, copy, home = _read(folder), Home(folder), warehouse.home
    file_ids = [file["file_id"] for file in tables["receipts"]]
    with warehouse.lock("build"), warehouse.lock("collect") as connection:
        if scalar(connection, "select count(*) from ledger.receipts"):
            raise UsageError(
                "This warehouse already has files. Restore into a new home or an empty database. "
                "If a restore was cut short, `clearday run` finishes it."
            )
        source, target = Archive(copy), Archive(home)
        for file in tables["receipts"]:
            target.store(source.verified(file["sha256"], file["file_name"]))
        if copy.settings_file.exists() and not home.settings_file.exists():
            write_atomically(home.settings_file, copy.settings_file.read_bytes())
        if not home.extensions.exists():
            _copy_extensions(copy, home)
        with connection.transaction():
            connection.execute("delete from ledger.feeds")
            for name in _TABLES:
                _insert(connection, name, tables[name])
            connection.execute(_CONTINUE)
            loads.queue(connection, file_ids)
        ownership.note_entered(connection, home)
    return file_ids


def _copy_extensions(source: Home, target: Home) -> None:
    """In place of what is there: one that was removed must not come back with a restore."""
    for name in (source.extensions.name, FORMATS_SEEN):
        partial = target.root / f".{name}"
        shutil.rmtree(partial, ignore_errors=True)
        if (source.root / name).is_dir():
            hidden = shutil.ignore_patterns(".*")
            shutil.copytree(
                source.root / name, partial, ignore=hidden, ignore_dangling_symlinks=True
            )
        shutil.rmtree(target.root / name, ignore_errors=True)
        if partial.exists():
            partial.rename(target.root / name)


_CONTINUE = """
    select setval(pg_get_serial_sequence('ledger.receipts', 'file_id'), max(file_id))
    from ledger.receipts;
    select setval(pg_get_serial_sequence('ledger.actions', 'action_id'), max(action_id))
    from ledger.actions;
    delete from ledger.state where name = 'reference data';
"""


def _rows(connection: Connection, table: str) -> Rows:
    query = sql.SQL("select * from {} order by 1").format(sql.Identifier("ledger", table))
    return connection.cursor(row_factory=dict_row).execute(query).fetchall()


def _insert(connection: Connection, table: str, rows: Rows) -> None:
    """Columns added since the backup get their defaults, and those dropped are left out."""
    if not rows:
        return
    name = sql.Identifier("ledger", table)
    present = connection.execute(sql.SQL("table {} limit 0").format(name)).description or ()
    columns = [sql.Identifier(column.name) for column in present if column.name in rows[0]]
    statement = sql.SQL(
        "insert into {table} ({columns}) "
        "select {columns} from jsonb_populate_recordset(null::{table}, %s)"
    ).format(table=name, columns=sql.SQL(", ").join(columns))
    connection.execute(statement, [Jsonb(rows)])


def _read(folder: Path) -> dict[str, Rows]:
    try:
        manifest = json.loads((folder / _MANIFEST).read_bytes())
        version, tables = manifest["version"], dict(manifest["tables"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        raise UsageError(f"{folder} is not a backup: it has no readable {_MANIFEST}.") from None
    if version > _VERSION:
        raise UsageError(f"The backup in {folder} was made by a newer Clearday. Upgrade first.")
    return _from_version_1(tables) if version == 1 else tables


def _from_version_1(tables: dict[str, Rows]) -> dict[str, Rows]:
    """There, a copy that was still unread when its original was withdrawn took its place.

    A replay at that moment keeps it there, as in the migration of such a warehouse.
    """
    files, actions = tables["files"], list(tables["actions"])
    by_id = {file["file_id"]: file for file in files}
    withdrawals = defaultdict(list)
    for action in actions:
        if action["action"] == "withdraw":
            withdrawals[by_id[action["file_id"]]["content_sha256"]].append(action)
    next_id = max((action["action_id"] for action in actions), default=0) + 1
    for file in files:
        if file["content_sha256"] and not (file["duplicate_of"] or file["is_withdrawn"]):
            came = datetime.fromisoformat(file["received_at"])
            for withdrawal in withdrawals[file["content_sha256"]]:
                is_later = datetime.fromisoformat(withdrawal["acted_at"]) >= came
                if is_later and withdrawal["file_id"] < file["file_id"]:
                    own = {"action_id": next_id, "file_id": file["file_id"], "action": "replay"}
                    said = {"reason": "Loaded in place of a withdrawn file", "acted_by": "clearday"}
                    actions.append(withdrawal | own | said)
                    next_id += 1
    receipts = [file | {"last_received_at": file["received_at"]} for file in files]
    return {"receipts": receipts, "actions": actions, "feeds": tables["feeds"]}


def _identities(tables: dict[str, Rows]) -> set[tuple[str, str]]:
    return {(file["file_name"], file["sha256"]) for file in tables["receipts"]}
