"""The originals, stored by their hash. Everything else can be rebuilt from them."""

import hashlib
import shutil
from pathlib import Path

from clearday.core.errors import CleardayError
from clearday.core.home import Home, sync


class Archive:
    def __init__(self, home: Home) -> None:
        self.folder = home.folder("archive")

    def holds(self, sha256: str) -> bool:
        return self._path(sha256).exists()

    def size_of(self, sha256: str) -> int:
        return self._path(sha256).stat().st_size

    def verified(self, sha256: str, file_name: str) -> Path:
        """The only way to an original's bytes."""
        if self._is_intact(sha256):
            return self._path(sha256)
        fault = "no longer has its hash" if self.holds(sha256) else "is missing"
        raise CleardayError(
            f"The original of {file_name} {fault}: {self._path(sha256)}. "
            "To mend the archive, run a good copy of the file."
        )

    def store(self, source: Path) -> str:
        """Gives the hash once the copy is safely on disk, where it replaces a damaged one.

        The caller holds the `collect` lock.
        """
        sha256 = hash_file(source)
        if self._is_intact(sha256):
            return sha256
        # One name for all copies in progress, so that a killed run leaves at most one behind.
        partial = self.folder / "partial"
        try:
            partial.touch(mode=0o600)
            shutil.copyfile(source, partial)
            sha256 = hash_file(partial)  # the source may have changed meanwhile
            stored = self._path(sha256)
            stored.parent.mkdir(mode=0o700, exist_ok=True)
            sync(partial)
            partial.replace(stored)
        finally:
            partial.unlink(missing_ok=True)
        sync(stored.parent)
        sync(self.folder)
        return sha256

    def _path(self, sha256: str) -> Path:
        return self.folder / sha256[:2] / sha256

    def _is_intact(self, sha256: str) -> bool:
        try:
            return hash_file(self._path(sha256)) == sha256
        except FileNotFoundError:
            return False


def hash_file(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
