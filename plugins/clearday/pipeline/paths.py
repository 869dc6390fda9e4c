"""Turns the files and folders that a user names into a list of files."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from clearday.core.errors import UsageError
from clearday.core.text import shortened

_SYSTEM_NAMES = {"thumbs.db", "desktop.ini", "__macosx", "lost+found"}


def is_hidden(name: str) -> bool:
    """What systems and editors leave beside a user's files."""
    return name.startswith((".", "~$")) or name.endswith("~") or name.lower() in _SYSTEM_NAMES


def storable(name: str | Path) -> str:
    """A name's bytes need not be UTF-8, nor few, but those of the database's keys must be."""
    return shortened(os.fsencode(name).decode(errors="backslashreplace"))


def files_in(paths: Iterable[str | Path]) -> list[Path]:
    """As `search`, but fails before any work if a file cannot be had."""
    files, left_out = search(paths)
    for path, cause in left_out.items():
        raise UsageError(f"{path}: {cause.lower()}.")
    return files


def search(paths: Iterable[str | Path]) -> tuple[list[Path], dict[Path, str]]:
    """The files, from folders to any depth and through links; and why others cannot be had."""
    files: dict[Path, None] = {}
    left_out: dict[Path, str] = {}
    seen_folders: set[tuple[int, int]] = set()
    unvisited = [(Path(path), True) for path in paths][::-1]
    while unvisited:
        path, is_named = unvisited.pop()
        try:
            status = path.stat()
            if stat.S_ISDIR(status.st_mode):
                if (folder := (status.st_dev, status.st_ino)) not in seen_folders:
                    seen_folders.add(folder)
                    inside = (one for one in path.iterdir() if not is_hidden(one.name))
                    unvisited += [(one, False) for one in sorted(inside, reverse=True)]
            elif not stat.S_ISREG(status.st_mode):
                if is_named:
                    left_out[path] = "Not a regular file or folder"
            elif os.access(path, os.R_OK):
                files[path] = None
            else:
                left_out[path] = "No permission to read it"
        except FileNotFoundError:
            left_out[path] = "A link to nothing" if path.is_symlink() else "No such file or folder"
        except OSError as error:
            left_out[path] = str(error.strerror)
    return list(files), left_out
