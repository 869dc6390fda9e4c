"""What zip and tar have in common: a list of files, of bounded length."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import BinaryIO

from clearday.core.text import visible
from clearday.reading.containers.budget import PastLimitError

_LITTER = re.compile(
    r"(?:^|/)(?:__MACOSX/|(?:\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini|~\$[^/]*)$)", re.IGNORECASE
)
_LONGEST_PATH = 255


@dataclass(frozen=True, kw_only=True)
class Entry:
    path: str
    """As the archive spells it, made safe to show. It is never used as a path."""
    modified_at: datetime | None
    """Without a zone if the archive states none."""
    open: Callable[[], BinaryIO]
    save_as_sent: Callable[[BinaryIO], None]
    """Writes a file that is refused for the same cause as this member is."""

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2] or "unnamed"


def shown_path(stated: str) -> str:
    return visible(stated.replace("\\", "/").removeprefix("./")[-_LONGEST_PATH:])


def is_litter(path: str) -> bool:
    """What an operating system or Office adds to a folder unasked."""
    return bool(_LITTER.search(path))


class Listing(io.BufferedIOBase):
    """Rations what a library reads to list an archive, since it trusts the sizes stated there."""

    def __init__(self, file: BinaryIO, in_all: int, at_once: int) -> None:
        self._file, self._left, self._at_once = file, in_all, at_once
        self.is_done = False

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def tell(self) -> int:
        return self._file.tell()

    def read(self, size: int | None = -1) -> bytes:
        if self.is_done:
            return self._file.read(-1 if size is None else size)
        allowed = min(self._left, self._at_once)
        data = self._file.read(allowed + 1 if size is None or not 0 <= size <= allowed else size)
        if len(data) > allowed:
            raise PastLimitError(
                "The archive's list of members passes the limit: it has too many files, folders "
                "and links, or their names are too long."
            )
        self._left -= len(data)
        return data
