"""Every version of the settings file, of each extension and of each list that was ever in use."""

import shutil
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from clearday.core.home import Home
from clearday.core.people import CLEARDAY, user_name
from clearday.core.text import visible
from clearday.ledger import audit, list_files
from clearday.ledger.archive import Archive, hash_file
from clearday.warehouse import Connection


def versions_kept(home: Home) -> Archive:
    return Archive(home, "definitions")


def note_changes(connection: Connection, home: Home) -> None:
    """Nothing tells who edited a file, so the entry says only whose it is."""
    with home.lock("definitions"):
        known, paths = _in_use(connection), _files_in(home)
        if (lists := list_files.stated_in(home)) is None:
            known = {name: one for name, one in known.items() if name not in list_files.SETTINGS}
        paths |= {name: list_files.path_of(home, stated) for name, stated in (lists or {}).items()}
        present = _hashes(paths)
        for name in sorted(known.keys() | present.keys()):
            if name not in present:
                audit.record(connection, CLEARDAY, _change_of(home, name), name, "Removed.")
            elif present[name] != known.get(name):
                what = "Changed" if name in known else "Added"
                reason = f"{what}. The file's owner is {user_name(paths[name].stat().st_uid)}."
                sha256 = versions_kept(home).store(paths[name])
                audit.record(connection, CLEARDAY, _change_of(home, name), name, reason, sha256)


def _change_of(home: Home, name: str) -> audit.Act:
    if name in list_files.SETTINGS:
        return "change_list"
    return "change_settings" if name == home.settings_file.name else "change_extension"


def _in_use(connection: Connection) -> dict[str, str]:
    """Hashes by path in the home, or by a list's setting."""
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


def put_lists_back(connection: Connection, copy: Home, home: Home, until: datetime | None) -> None:
    """From a backup's whole log: the last version by then, failing that the first after."""
    for name, stated in (list_files.stated_in(home) or {}).items():
        for sha256, is_of_then in connection.execute(_OF_LIST, {"name": name, "until": until}):
            version = versions_kept(copy).verified(sha256, name)
            list_files.put_back(home, stated, version, is_rewound=bool(until and is_of_then))


def hashes_in(home: Home) -> dict[str, str]:
    """Of the settings file and the extensions, by path."""
    return _hashes(_files_in(home))


def _files_in(home: Home) -> dict[str, Path]:
    paths = (home.settings_file, *home.extensions.rglob("*"))
    named = {str(path.relative_to(home.root)): path for path in paths}
    return {
        name: path for name, path in named.items() if "/." not in name and name == visible(name)
    }


def _hashes(paths: dict[str, Path]) -> dict[str, str]:
    found = {}
    for name, path in paths.items():
        with suppress(OSError):  # what cannot be read is not in use, and its own step says so
            if path.is_file():
                found[name] = hash_file(path)
    return found


_LATEST = """
    select distinct on (subject) subject, sha256 from ledger.audit_log
    where action in ('change_settings', 'change_extension', 'change_list')
    order by subject, entry_id desc
"""

_OF_LIST = """
    select sha256, acted_at <= coalesce(%(until)s::timestamptz, 'infinity') as is_of_then
    from pg_temp.audit_log
    where action = 'change_list' and subject = %(name)s and sha256 is not null
    order by case when acted_at <= coalesce(%(until)s::timestamptz, 'infinity') then entry_id end
        desc nulls last, entry_id
    limit 1
"""
