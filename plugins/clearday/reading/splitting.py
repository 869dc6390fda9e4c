"""Takes a file of several apart: the members of its archives, and its joined transmissions."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import BinaryIO

from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.reading import limits
from clearday.reading.containers.budget import PastLimitError
from clearday.reading.containers.entries import Entry
from clearday.reading.containers.layers import Peeler
from clearday.reading.containers.transmissions import joined_bytes, transmission_starts
from clearday.reading.model import ReadOptions
from clearday.reading.reader import FileReader
from clearday.settings.business_days import NEW_YORK


@dataclass(frozen=True, kw_only=True)
class Member:
    """A file of its own. Its name and place are text for people, and never paths."""

    name: str
    """Without its folders. A transmission's ends in its number, as `two_days.dat#2`."""
    place: str
    """Its trail inside the original, as `week/monday.tar > out/two_days.dat#2`."""
    modified_at: datetime | None
    path: Path


def split(path: Path, options: ReadOptions, folder: Path, name: str) -> Iterator[Member]:
    """Every file inside the one at `path`, which is called `name`, in the order that it has them.

    Each is unpacked to a numbered file in `folder`. One that cannot be unpacked is given as it was
    sent, and is refused when read. If the original itself is broken or past a limit, this raises
    `RefusedFileError` before it gives any member, and leaves no file behind.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with open(path, "rb") as file, ExitStack() as stack:
        splitter = _Splitter(Peeler(file, options, stack), options, folder)
        try:
            members = splitter.members(file, 0, _Trail(name))
        except BaseException:
            splitter.discard(since=0)
            raise
    return iter(members)


@dataclass(frozen=True)
class _Trail:
    name: str
    steps: tuple[str, ...] = ()
    modified_at: datetime | None = None

    def into(self, entry: Entry) -> "_Trail":
        moment = entry.modified_at
        if moment and not moment.tzinfo:
            moment = moment.replace(tzinfo=NEW_YORK)
        return _Trail(entry.name, (*self.steps, entry.path), moment or self.modified_at)

    def member(self, path: Path, suffix: str = "") -> Member:
        place = " > ".join(self.steps) or self.name
        return Member(
            name=self.name + suffix, place=place + suffix, modified_at=self.modified_at, path=path
        )


class _Splitter:
    def __init__(self, peeler: Peeler, options: ReadOptions, folder: Path) -> None:
        self._peeler, self._options = peeler, options
        self._paths = (path for n in count(1) if not (path := folder / f"{n:05}").exists())
        self._written: list[Path] = []

    def members(self, file: BinaryIO, depth: int, trail: _Trail) -> list[Member]:
        with ExitStack() as stack:
            peeled = self._peeler.peel(file, depth, stack)
            for entry in peeled.passed:
                trail = trail.into(entry)
            if peeled.entries:
                return [
                    member
                    for entry in peeled.entries
                    for member in self._of_entry(entry, peeled.depth, trail.into(entry))
                ]
            with self._new_file() as target:
                shutil.copyfileobj(peeled.file, target, limits.BLOCK_BYTES)
        return self._transmissions(self._written[-1], trail)

    def discard(self, since: int) -> None:
        while len(self._written) > since:
            self._written.pop().unlink(missing_ok=True)

    def _of_entry(self, entry: Entry, depth: int, trail: _Trail) -> list[Member]:
        written = len(self._written)
        try:
            with entry.open() as file:
                return self.members(file, depth, trail)
        except PastLimitError:
            raise
        except RefusedFileError:
            self.discard(since=written)
        with self._new_file() as target:
            entry.save_as_sent(target)
        return [trail.member(self._written[-1])]

    def _transmissions(self, path: Path, trail: _Trail) -> list[Member]:
        with open(path, "rb") as file:
            starts = transmission_starts(file, self._options)
            if len(starts) < 2 or not self._reads_as_several(file):
                return [trail.member(path)]
            self._peeler.budget.divide(len(starts))
            self._cut(joined_bytes(file), starts)
        path.unlink()
        parts = self._written[-len(starts) :]
        return [trail.member(part, f"#{number}") for number, part in enumerate(parts, 1)]

    def _reads_as_several(self, file: BinaryIO) -> bool:
        """A file that reads whole is one, whatever in its text looks like a header."""
        try:
            for _ in FileReader(file, self._options).batches():
                pass
        except RefusedFileError as error:
            return isinstance(error, SeveralFilesError)
        return False

    def _cut(self, blocks: Iterator[bytes], starts: list[int]) -> None:
        block, offset = b"", 0
        for end in [*starts[1:], limits.MAX_UNPACKED_BYTES + limits.MAX_FILE_BYTES]:
            with self._new_file() as target:
                while offset < end and (block := block or next(filter(None, blocks), b"")):
                    size = target.write(block[: end - offset])
                    block, offset = block[size:], offset + size

    def _new_file(self) -> BinaryIO:
        self._written.append(next(self._paths))
        return open(self._written[-1], "xb")
