"""What a place that holds files must be able to do. Nothing here can change that place."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import Protocol

from clearday.core.errors import CleardayError
from clearday.settings import Feed


@dataclass(frozen=True, kw_only=True)
class Entry:
    path: str
    """Below the source's folder, with `/` between the parts."""
    size: int
    modified_at: datetime
    version: str
    """Changes whenever the bytes may have."""
    is_being_written: bool = False

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name


class SourceError(CleardayError):
    """Trying again at once would not help. The message says what to fix, and holds no secret."""


class BrokenConnectionError(SourceError):
    """Worth another try."""


class UnreadableFileError(SourceError):
    """Concerns one file; the source's others can still be fetched."""


class Source(Protocol):
    """Connects when first used, and again after `close`."""

    def list_files(self, subfolders: bool) -> Iterator[Entry]: ...

    def download(self, entry: Entry, target: Path) -> bool:
        """False if the file is gone, or is no longer the version that was listed."""

    def close(self) -> None: ...


OpenSource = Callable[[Feed], Source]
"""Gives the source of a feed that names a connection, without connecting yet."""
