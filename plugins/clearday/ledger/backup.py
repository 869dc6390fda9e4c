"""A backup holds what cannot be rebuilt: originals, the ledger's record and the definitions.

It is a folder laid out as a home, with `ledger.json` and `history/` in place of the database.
"""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from psycopg import sql
from psycopg.rows import dict_row

from clearday.core import progress
from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home, write_atomically
from clearday.core.people import real_user
from clearday.ledger import (
    audit,
    chains,
    definitions,
    history_files,
    manifest,
    ownership,
)
from clearday.ledger.archive import Archive
from clearday.ledger.manifest import DamagedBackupError, Manifest, NoBackupError, Rows
from clearday.settings.model import FORMATS_SEEN
from clearday.warehouse.database import Connection, Warehouse

TABLES = ("receipts", "actions", "feeds", "list_start")


def back_up(warehouse: Warehouse, folder: Path) -> int:
    """Gives the number of files. An original damaged on one side is mended from the other."""
    home, copy = warehouse.home, Home(folder)
    if folder.resolve() == home.root.resolve():
        raise UsageError("A backup cannot be the home itself. Choose another folder.")
    with warehouse.connect() as connection:
        ownership.require_own(connection, home)
        definitions.note_changes(connection, home)
    with warehouse.one_look() as look:
        tables = {name: _rows(look, name) for name in TABLES}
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
    copy_extensions(home, copy)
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


def copy_extensions(source: Home, target: Home) -> None:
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


def _rows(connection: Connection, table: str) -> Rows:
    query = sql.SQL("select * from {} order by 1").format(sql.Identifier("ledger", table))
    return connection.cursor(row_factory=dict_row).execute(query).fetchall()
