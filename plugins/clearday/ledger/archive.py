"""The originals, stored by their hash. Everything else can be rebuilt from them."""

import hashlib
import shutil
from pathlib import Path

from clearday.core.home import Home, sync


class Archive:
    def __init__(self, home: Home) -> None:
        self.folder = home.folder("archive")

    def path(self, sha256: str) -> Path:
        return self.folder / sha256[:2] / sha256

    def store(self, source: Path) -> str:
        """Gives the hash once the copy is safely on disk. The caller holds the `write` lock."""
        sha256 = hash_file(source)
        if self.path(sha256).exists():
            return sha256
        # One name for all copies in progress, so that a killed run leaves at most one behind.
        partial = self.folder / "partial"
        try:
            partial.touch(mode=0o600)
            shutil.copyfile(source, partial)
            sha256 = hash_file(partial)  # the source may have changed meanwhile
            stored = self.path(sha256)
            stored.parent.mkdir(mode=0o700, exist_ok=True)
            sync(partial)
            partial.replace(stored)
        finally:
            partial.unlink(missing_ok=True)
        sync(stored.parent)
        sync(self.folder)
        return sha256


def hash_file(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
