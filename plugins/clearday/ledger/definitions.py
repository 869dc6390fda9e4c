"""Every version of the settings file and of each extension that was ever in use."""

import shutil
from pathlib import Path

from clearday.core.home import Home
from clearday.core.people import CLEARDAY, user_name
from clearday.core.text import visible
from clearday.ledger import audit
from clearday.ledger.archive import Archive, hash_file
from clearday.warehouse import Connection


def versions_kept(home: Home) -> Archive:
    return Archive(home, "definitions")


def note_changes(connection: Connection, home: Home) -> None:
    """Nothing tells who edited a file, so the entry says only whose it is."""
    with home.lock("definitions"):
        known, present = _in_use(connection), hashes_in(home)
        for name in sorted(known.keys() | present.keys()):
            path = home.root / name
            action: audit.Act = (
                "change_settings" if path == home.settings_file else "change_extension"
            )
            if name not in present:
                audit.record(connection, CLEARDAY, action, name, "Removed.")
            elif present[name] != known.get(name):
                what = "Changed" if name in known else "Added"
                reason = f"{what}. The file's owner is {user_name(path.stat().st_uid)}."
                sha256 = versions_kept(home).store(path)
                audit.record(connection, CLEARDAY, action, name, reason, sha256)


def _in_use(connection: Connection) -> dict[str, str]:
    """Hashes by path in the home."""
    return {name: sha256 for name, sha256 in connection.execute(_LATEST) if sha256}


def ever_used(connection: Connection, schema: str = "ledger") -> dict[str, str]:
    """Paths by hash."""
    query = f"select sha256, min(subject) from {schema}.audit_log where sha256 <> '' group by 1"
    return dict(connection.execute(query).fetchall())


def put_back(connection: Connection, home: Home, under: Path) -> None:
    """This file, or those in this folder, as the log last had them."""
    for name, sha256 in _in_use(connection).items():
        path = (home.root / name).resolve()
        if path.is_relative_to(under.resolve()):
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(versions_kept(home).verified(sha256, name), path)


def hashes_in(home: Home) -> dict[str, str]:
    """Of the settings file and the extensions, by path."""
    found = {}
    for path in (home.settings_file, *home.extensions.rglob("*")):
        name = str(path.relative_to(home.root))
        if path.is_file() and "/." not in name and name == visible(name):
            try:
                found[name] = hash_file(path)
            except OSError:  # what cannot be read is not in use, and its own step says so
                continue
    return found


_LATEST = """
    select distinct on (subject) subject, sha256 from ledger.audit_log
    where action in ('change_settings', 'change_extension')
    order by subject, entry_id desc
"""
