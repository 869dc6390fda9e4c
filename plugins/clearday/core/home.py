"""The folder that holds all of one installation's state."""

import fcntl
import os
import secrets
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import platformdirs

from clearday.core.errors import BusyError, UsageError


@dataclass(frozen=True)
class Home:
    root: Path

    @classmethod
    def from_environment(cls) -> Self:
        chosen = os.environ.get("CLEARDAY_HOME") or platformdirs.user_data_dir("clearday")
        return cls(Path(chosen).expanduser().resolve())

    @property
    def settings_file(self) -> Path:
        return self.root / "clearday.toml"

    @property
    def extensions(self) -> Path:
        return self.root / "extensions"

    @property
    def for_demo(self) -> "Home":
        """Simulated data gets a home of its own, so that it never mixes with a firm's."""
        return Home(self.root / "demo")

    def folder(self, name: str) -> Path:
        """An owner-only folder of the home, made on first use."""
        path = self.root / name
        try:
            path.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise UsageError(
                f"Cannot use {self.root} as Clearday's home: {error.strerror}. "
                "Set CLEARDAY_HOME to a folder that you can write."
            ) from error
        return path

    def secret(self, name: str, length: int = 32) -> str:
        """A random secret, generated once and kept owner-only."""
        path = self.folder("secrets") / name
        with self.lock("secrets"):
            if not path.exists():
                write_atomically(path, secrets.token_hex(length // 2).encode())
        return path.read_text().strip()

    def lock(self, name: str, *, wait: bool = True) -> AbstractContextManager[None]:
        return file_lock(self.folder("locks") / name, wait=wait)


@contextmanager
def file_lock(path: Path, *, wait: bool = True) -> Iterator[None]:
    """Takes a lock that dies with its holder."""
    with path.open("w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BusyError(f"Another run is busy with the {path.name}.") from None
        yield


def write_atomically(path: Path, content: bytes) -> None:
    """Leaves the old file or the whole new one, owner-only, whenever the process dies."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.{threading.get_ident()}")
    with open(os.open(partial, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)


def sync(path: Path) -> None:
    """Makes a file's bytes, or a folder's names, survive a power cut."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
