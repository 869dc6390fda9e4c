"""Turns the files and folders that a user names into a list of files."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from clearday.core.errors import UsageError

_SYSTEM_NAMES = {"thumbs.db", "desktop.ini", "__macosx", "lost+found"}


def is_hidden(name: str) -> bool:
    """What systems and editors leave beside a user's files."""
    return name.startswith((".", "~$")) or name.endswith("~") or name.lower() in _SYSTEM_NAMES


def storable(name: str | Path) -> str:
    """A name's bytes need not be UTF-8, but the database's text must be."""
    return os.fsencode(name).decode(errors="backslashreplace")


def files_in(paths: Iterable[str | Path]) -> list[Path]:
    """Searches folders to any depth. Fails before any work if a path is wrong."""
    files = list(dict.fromkeys(file for path in paths for file in _files(Path(path))))
    for file in files:
        if not os.access(file, os.R_OK):
            raise UsageError(f"{file}: no permission to read it.")
    return files


def _files(path: Path) -> Iterator[Path]:
    if path.is_file():
        yield path
    elif path.is_dir():
        for folder, subfolders, names in os.walk(path, onerror=_unreadable):
            subfolders[:] = sorted(name for name in subfolders if not is_hidden(name))
            found = (Path(folder, name) for name in sorted(names) if not is_hidden(name))
            yield from filter(Path.is_file, found)
    else:
        problem = "not a regular file or folder" if path.exists() else "no such file or folder"
        raise UsageError(f"{path}: {problem}.")


def _unreadable(error: OSError) -> None:
    raise UsageError(f"{error.filename}: {error.strerror}.")
