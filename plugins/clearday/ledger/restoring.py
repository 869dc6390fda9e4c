"""From a backup to an empty warehouse."""

import shutil
from datetime import datetime
from pathlib import Path

from psycopg import sql
from psycopg.types.json import Jsonb

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home, write_atomically
from clearday.core.people import real_user
from clearday.ledger import (
    audit,
    definitions,
    history_files,
    loads,
    manifest,
    ownership,
    register,
)
from clearday.ledger.archive import Archive
from clearday.ledger.backup import TABLES, copy_extensions
from clearday.ledger.manifest import Manifest, Rows
from clearday.warehouse.database import Connection, Warehouse, scalar


def restore_ledger(warehouse: Warehouse, folder: Path, until: datetime | None = None) -> list[int]:
    """Leaves the files waiting for the next run to load them, and gives their ids."""
    stored, copy, home = manifest.read(folder), Home(folder), warehouse.home
    tables = _as_known(stored.tables, until) if until else stored.tables
    file_ids = [file["file_id"] for file in tables["receipts"]]
    with warehouse.lock("build"), warehouse.lock("collect") as connection:
        if scalar(connection, "select count(*) from ledger.receipts"):
            raise UsageError(
                "This warehouse already has files. Restore into a new home or an empty database. "
                "If a restore was cut short, `clearday run` finishes it."
            )
        for sha256, name in Manifest(tables).originals.items():
            Archive(home).store(Archive(copy).verified(sha256, name))
        with (
            home.lock("definitions"),
            history_files.loaded(connection, folder, stored) as broken_chains,
        ):
            connection.execute("delete from ledger.feeds")
            connection.execute("delete from ledger.list_start")
            for name in TABLES:
                _insert(connection, name, tables.get(name, []))
            connection.execute(_CONTINUE)
            history_files.put_in_place(connection, until)
            if not stored.history:
                audit.record_earlier_actions(connection)
            _restore_definitions(connection, copy, home, is_rewound=until is not None)
            definitions.put_lists_back(connection, copy, home, until)
            history_files.append_own(connection)
            reason = [f"Until {until.isoformat()}."] if until else []
            said = " ".join(reason + broken_chains) or None
            audit.record(connection, real_user(), "restore", str(folder.resolve()), said)
            register.await_files(connection, file_ids)
            loads.queue(connection, file_ids)
        ownership.note_entered(connection, home)
    for fault in broken_chains:
        progress.report(f"{fault} It is restored as it is, and `clearday verify` will say so.")
    return file_ids


def _as_known(tables: dict[str, Rows], until: datetime) -> dict[str, Rows]:
    def had_come(row: dict[str, object], column: str) -> bool:
        return datetime.fromisoformat(str(row[column])) <= until

    receipts = [
        file
        if had_come(file, "last_received_at")
        else file | {"last_received_at": file["received_at"]}
        for file in tables["receipts"]
        if had_come(file, "received_at")
    ]
    if not receipts:
        raise UsageError(f"No file of this backup had come by {until.isoformat()}.")
    known = {file["file_id"] for file in receipts}
    actions = [one for one in tables["actions"] if one["file_id"] in known]
    return tables | {
        "receipts": receipts,
        "actions": [action for action in actions if had_come(action, "acted_at")],
    }


def _restore_definitions(
    connection: Connection, copy: Home, home: Home, *, is_rewound: bool
) -> None:
    """The home's own stand. Before a morning was ever stored, no versions were kept either."""
    for sha256, name in definitions.ever_used(connection).items():
        definitions.versions_kept(home).store(
            definitions.versions_kept(copy).verified(sha256, name)
        )
    is_rewound = is_rewound and scalar(connection, "select exists (select from ledger.mornings)")
    if not home.settings_file.exists():
        if is_rewound:
            definitions.put_back(connection, home, home.settings_file)
        elif copy.settings_file.exists():
            write_atomically(home.settings_file, copy.settings_file.read_bytes())
    if not home.extensions.exists():
        copy_extensions(copy, home)
        if is_rewound:
            shutil.rmtree(home.extensions, ignore_errors=True)
            definitions.put_back(connection, home, home.extensions)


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


_CONTINUE = """
    select setval(pg_get_serial_sequence('ledger.receipts', 'file_id'), max(file_id))
    from ledger.receipts;
    select setval(pg_get_serial_sequence('ledger.actions', 'action_id'), max(action_id))
    from ledger.actions;
    delete from ledger.state where name = 'reference data';
"""
