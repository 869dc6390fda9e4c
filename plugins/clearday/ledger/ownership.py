"""A warehouse belongs to the home whose archive has its originals.

So a home may be moved whole, while a stranger, or a copy that has fallen behind, is refused. The
home notes how far it is known to have them, and only later files are looked for.
"""

import json
import secrets
from pathlib import Path

from clearday.core.errors import UsageError
from clearday.core.home import Home, write_atomically
from clearday.core.text import counted
from clearday.ledger import receipts
from clearday.ledger.archive import Archive
from clearday.warehouse import Connection, state

_IDENTITY = "warehouse"


def require_own(connection: Connection, home: Home, *, needs_archive: bool = True) -> None:
    """Raises UsageError if another home has entered files in this warehouse.

    No home has a claim yet on a warehouse of release 0.1, which may have lost an original too.
    The first with any of its originals gets it, and until then any may build it.
    """
    identity = state.get(connection, _IDENTITY)
    files = _files_after(connection, _noted(home, identity))
    if identity and not files:
        return
    lacking = _lacking(home, files)
    if not lacking or (identity is None and len(lacking) < len(files)):
        _note(connection, home, max(files, default=0))
    elif identity or needs_archive:
        raise UsageError(
            f"This database belongs to another home: {Archive(home).folder} lacks the originals of "
            f"{counted(len(lacking), 'file')} in it, such as {lacking[-1]}. Give each home its own "
            "database. To move a home, stop the old one and copy its whole folder here. If those "
            "originals are lost for good, run: clearday adopt"
        )


def adopt(connection: Connection, home: Home) -> list[str]:
    """Makes the warehouse this home's as it is, and gives the names of the originals it lacks."""
    files = _files_after(connection, 0)
    _note(connection, home, max(files, default=0))
    return _lacking(home, files)


def note_entered(connection: Connection, home: Home) -> None:
    """For the holder of the `collect` lock, who has required the warehouse to be its own."""
    _note(connection, home, receipts.last_id(connection))


def _files_after(connection: Connection, file_id: int) -> dict[int, tuple[str, str]]:
    query = "select file_id, file_name, sha256 from ledger.receipts where file_id > %s order by 1"
    return {number: (name, sha256) for number, name, sha256 in connection.execute(query, [file_id])}


def _lacking(home: Home, files: dict[int, tuple[str, str]]) -> list[str]:
    archive = Archive(home)
    return [name for name, sha256 in files.values() if not archive.holds(sha256)]


def _note_file(home: Home) -> Path:
    return home.root / "warehouse.json"


def _noted(home: Home, identity: str | None) -> int:
    try:
        note = json.loads(_note_file(home).read_bytes())
        return int(note["originals_through"]) if note["warehouse"] == identity else 0
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return 0


def _note(connection: Connection, home: Home, file_id: int) -> None:
    identity = state.setdefault(connection, _IDENTITY, secrets.token_hex(16))
    home.folder("archive")  # a new home has no folder yet
    note = {"warehouse": identity, "originals_through": file_id}
    write_atomically(_note_file(home), json.dumps(note).encode())
