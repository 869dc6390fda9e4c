"""A folder on this machine, or mounted on it, as a source."""

import os
import shutil
from collections.abc import Container, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import psutil

from clearday.pipeline.feeds.source import Entry, SourceError, UnreadableFileError
from clearday.pipeline.paths import is_hidden


class FolderSource:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def list_files(self, subfolders: bool) -> Iterator[Entry]:
        yield from list_folder(self._folder, subfolders, _files_open_for_writing())

    def download(self, entry: Entry, target: Path) -> bool:
        path = self._folder / entry.path
        try:
            shutil.copyfile(path, target)
            return _version(path.stat()) == entry.version
        except FileNotFoundError:
            return False
        except OSError as error:
            raise UnreadableFileError(f"Cannot copy {entry.path}: {error.strerror}.") from error

    def close(self) -> None:
        """A folder holds nothing open."""


def list_folder(
    folder: Path, subfolders: bool, being_written: Container[tuple[int, int]] = ()
) -> Iterator[Entry]:
    root = os.path.realpath(folder)
    try:
        for path, status in _walk(root, subfolders, set()):
            yield Entry(
                path=path.removeprefix(root).lstrip("/"),
                size=status.st_size,
                modified_at=datetime.fromtimestamp(status.st_mtime, UTC),
                version=_version(status),
                is_being_written=(status.st_dev, status.st_ino) in being_written,
            )
    except OSError as error:
        raise SourceError(f"Cannot list {error.filename}: {error.strerror}.") from error


def _walk(
    folder: str, subfolders: bool, seen: set[tuple[int, int]]
) -> Iterator[tuple[str, os.stat_result]]:
    """Follows links, and lists a folder once however many lead to it."""
    own = os.stat(folder)
    if (own.st_dev, own.st_ino) in seen:
        return
    seen.add((own.st_dev, own.st_ino))
    with os.scandir(folder) as found:
        items = sorted(found, key=lambda item: (item.is_symlink(), item.name))
    for item in items:
        with suppress(FileNotFoundError):  # renamed since it was listed
            if item.is_file():
                yield item.path, item.stat()
            elif subfolders and item.is_dir() and not is_hidden(item.name):
                yield from _walk(item.path, subfolders, seen)


def _version(status: os.stat_result) -> str:
    # The time of the last change shows a replacement that kept the size and modification time.
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _files_open_for_writing() -> set[tuple[int, int]]:
    """Shows a copy that has stalled, where the system lets us see the program that makes it."""
    found = set()
    for process in psutil.process_iter(["open_files"]):
        for file in process.info["open_files"] or ():
            if getattr(file, "mode", "r") != "r":  # only Linux gives the mode
                with suppress(OSError):
                    status = os.stat(file.path)
                    found.add((status.st_dev, status.st_ino))
    return found
