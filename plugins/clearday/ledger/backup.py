"""A backup holds what cannot be rebuilt: originals, the ledger's record, settings and extensions.

It is a folder laid out as a home, with `ledger.json` and `history/` in place of the database.
"""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from psycopg import sql
from psycopg.rows import dict_row
from psycopg.types.json import Jsonb

from clearday.core import progress
from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home, write_atomically
from clearday.core.people import real_user
from clearday.ledger import (
    audit,
    chains,
    definitions,
    history_files,
    loads,
    manifest,
    ownership,
    register,
)
from clearday.ledger.archive import Archive
from clearday.ledger.manifest import DamagedBackupError, Manifest, NoBackupError, Rows
from clearday.settings.model import FORMATS_SEEN
from clearday.warehouse.database import Connection, Warehouse, scalar

_TABLES = ("receipts", "actions", "feeds")


def back_up(warehouse: Warehouse, folder: Path) -> int:
    """Gives the number of files. An original damaged on one side is mended from the other."""
    home, copy = warehouse.home, Home(folder)
    if folder.resolve() == home.root.resolve():
        raise UsageError("A backup cannot be the home itself. Choose another folder.")
    with warehouse.connect() as connection:
        ownership.require_own(connection, home)
        definitions.note_changes(connection, home)
    with warehouse.one_look() as look:
        tables = {name: _rows(look, name) for name in _TABLES}
        _require_ours(look, folder, Manifest(tables))
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        new = Manifest(tables, history_files.write(look, folder))
        versions = definitions.ever_used(look)
    _level(warehouse, Archive, copy, new.originals)
    _level(warehouse, definitions.versions_kept, copy, versions)
    if home.settings_file.exists():
        write_atomically(copy.settings_file, home.settings_file.read_bytes())
    # After the originals, so that it never names one that is not there.
    manifest.write(folder, new)
    _copy_extensions(home, copy)
    manifest.write(folder, replace(new, definitions=definitions.hashes_in(copy)))
    return len(tables["receipts"])


def faults_of_backup(connection: Connection, folder: Path) -> Iterator[str]:
    """Also if this warehouse has those files, and a log that is not the backup's continued."""
    copy = Home(folder)
    try:
        stored = manifest.read(folder)
        originals = stored.originals.items()
        yield from filter(None, (Archive(copy).fault(*original) for original in originals))
        with history_files.loaded(connection, folder, stored) as broken_chains:
            versions = definitions.ever_used(connection, "pg_temp").items()
        yield from broken_chains
    except (DamagedBackupError, NoBackupError) as error:
        yield str(error)
        return
    yield from filter(None, (definitions.versions_kept(copy).fault(*one) for one in versions))
    present = definitions.hashes_in(copy) if stored.history else {}
    for name in sorted({name for name, _ in present.items() ^ stored.definitions.items()}):
        yield f"{folder / name} is not as it was written."
    if stored.identities <= Manifest({"receipts": _rows(connection, "receipts")}).identities:
        for log in _parted_logs(connection, stored):
            yield f"This warehouse's ledger.{log} lacks entries that the backup has."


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
            for name in _TABLES:
                _insert(connection, name, tables[name])
            connection.execute(_CONTINUE)
            history_files.put_in_place(connection, until)
            if not stored.history:
                audit.record_earlier_actions(connection)
            _restore_definitions(connection, copy, home, is_rewound=until is not None)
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


def _require_ours(connection: Connection, folder: Path, ours: Manifest) -> None:
    """Nothing that only the backup has may be lost, and no sound log replaced by a broken one."""
    if Home(folder).extensions.exists() and not (folder / manifest.NAME).exists():
        raise UsageError(f"{folder} is no backup, and has extensions of its own. Choose another.")
    if not (folder / manifest.NAME).exists():
        return
    try:
        theirs = manifest.read(folder)
        lacking = "files" if theirs.identities - ours.identities else None
        lacking = lacking or ("history" if _parted_logs(connection, theirs) else None)
    except (DamagedBackupError, NoBackupError):
        has_all = ours.originals and Archive(Home(folder)).hashes() <= ours.originals.keys()
        lacking = None if has_all else "files"
    if lacking:
        raise UsageError(
            f"The backup in {folder} has {lacking} that this warehouse lacks, so it is left as it "
            "is. Choose another folder."
        )
    for log in chains.LOGS:
        if fault := chains.fault(connection, f"ledger.{log}", chains.head(connection, log)):
            raise CleardayError(
                f"The chain of ledger.{log} is broken: {fault}. The backup in {folder} may have "
                "the true entries, so it is left as it is. Choose another folder."
            )


def _parted_logs(connection: Connection, stored: Manifest) -> list[str]:
    heads = history_files.heads(stored).items()
    return [
        log for log, end in heads if not chains.passes_through(connection, f"ledger.{log}", end)
    ]


def _level(
    warehouse: Warehouse, store_of: Callable[[Home], Archive], copy: Home, names: dict[str, str]
) -> None:
    ours, theirs = store_of(warehouse.home), store_of(copy)
    for sha256, name in names.items():
        if theirs.fault(sha256, name):
            was_damaged = theirs.holds(sha256)
            theirs.store(ours.verified(sha256, name))
            if was_damaged:
                progress.report(f"The backup's copy of {name} was damaged, and is mended.")
        elif ours.fault(sha256, name):
            with warehouse.lock("collect") as connection, warehouse.home.lock("definitions"):
                ours.store(theirs.verified(sha256, name))
                audit.record(connection, real_user(), "mend", name, f"From {copy.root.resolve()}.")
            progress.report(f"The home's original of {name} was damaged, and is mended.")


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
        _copy_extensions(copy, home)
        if is_rewound:
            shutil.rmtree(home.extensions, ignore_errors=True)
            definitions.put_back(connection, home, home.extensions)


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
