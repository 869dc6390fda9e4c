"""The originals, stored by their hash. Everything else can be rebuilt from them."""

import hashlib
import shutil
from pathlib import Path

from clearday.core.errors import CleardayError
from clearday.core.home import Home, sync


class Archive:
    def __init__(self, home: Home, name: str = "archive") -> None:
        self.folder = home.root / name

    def holds(self, sha256: str) -> bool:
        return self._path(sha256).exists()

    def size_of(self, sha256: str) -> int:
        return self._path(sha256).stat().st_size

    def verified(self, sha256: str, file_name: str) -> Path:
        """The only way to an original's bytes."""
        if fault := self.fault(sha256, file_name):
            raise CleardayError(
                f"{fault} To mend the archive, run a good copy of the file, or `clearday backup` "
                "to a folder that has one."
            )
        return self._path(sha256)

    def fault(self, sha256: str, file_name: str) -> str | None:
        if self._is_intact(sha256):
            return None
        fault = "no longer has its hash" if self.holds(sha256) else "is missing"
        return f"The original of {file_name} {fault}: {self._path(sha256)}."

    def hashes(self) -> set[str]:
        return {path.name for path in self.folder.glob("??/*") if len(path.name) == 64}

    def store(self, source: Path) -> str:
        """Gives the hash once the copy is safely on disk, where it replaces a damaged one.

        The caller holds a lock: `collect`, for the originals.
        """
        sha256 = hash_file(source)
        if self._is_intact(sha256):
            return sha256
        # One name for all copies in progress, so that a killed run leaves at most one behind.
        partial = self.folder / "partial"
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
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
