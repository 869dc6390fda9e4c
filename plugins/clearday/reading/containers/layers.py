"""Peels a file's containers off, one layer after another."""

import io
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import BinaryIO

from clearday.reading.containers.budget import Budget, check_depth
from clearday.reading.containers.compression import decompressed
from clearday.reading.containers.entries import Entry
from clearday.reading.containers.kinds import START_BYTES, Kind, kind_of
from clearday.reading.containers.openpgp import Decrypter
from clearday.reading.containers.streams import at_rest
from clearday.reading.containers.tars import tar_entries
from clearday.reading.containers.zips import zip_entries
from clearday.reading.model import ReadOptions
from clearday.reading.rules import refusal, several_files


@dataclass
class Peeled:
    """Either one file's own bytes, or an archive of several."""

    file: BinaryIO
    depth: int
    passed: list[Entry] = field(default_factory=list)
    """The only member of each archive on the way, the outermost first."""
    entries: list[Entry] = field(default_factory=list)


class Peeler:
    """Serves one original, so that all its layers and members share the limits and the key."""

    def __init__(self, original: BinaryIO, options: ReadOptions, stack: ExitStack) -> None:
        self.budget = Budget(original.seek(0, io.SEEK_END))
        self._decrypter = Decrypter(options.pgp_key, self.budget, stack)

    def peel(self, file: BinaryIO, depth: int, stack: ExitStack) -> Peeled:
        """What it gives stays open as long as `stack`."""
        peeled = Peeled(file, depth)
        while not peeled.entries and (kind := _kind(peeled.file)):
            if kind in (Kind.ZIP, Kind.TAR, Kind.XZ):
                # Archives are read out of order, and only one xz dictionary is held at a time.
                peeled.file = at_rest(peeled.file, stack)
            if kind in (Kind.ZIP, Kind.TAR):
                list_entries = zip_entries if kind is Kind.ZIP else tar_entries
                if (entries := list_entries(peeled.file, self.budget)) is None:
                    break
                _enter(peeled, kind, entries)
            elif kind is Kind.OPENPGP:
                peeled.file = self._decrypter.decrypted(peeled.file, stack)
            else:
                peeled.file = stack.enter_context(decompressed(kind, peeled.file, self.budget))
            peeled.depth += 1
            check_depth(peeled.depth)
        peeled.file.seek(0)
        return peeled


@contextmanager
def innermost(file: BinaryIO, options: ReadOptions) -> Iterator[Peeled]:
    """The one file that is inside all the containers, as a stream that can seek.

    A plain file or a workbook is given as it is. An archive of several raises `SeveralFilesError`.
    """
    with ExitStack() as stack:
        with ExitStack() as keys:
            peeled = Peeler(file, options, keys).peel(file, 0, stack)
        if peeled.entries:
            raise several_files(f"The archive holds {len(peeled.entries):,} files.")
        yield peeled


def _kind(file: BinaryIO) -> Kind | None:
    file.seek(0)
    start = file.read(START_BYTES)
    file.seek(0)
    return kind_of(start)


def _enter(peeled: Peeled, kind: Kind, entries: list[Entry]) -> None:
    if not entries:
        message = f"The {kind} archive holds 0 files, leaving out folders, links and system files."
        raise refusal("FILE-003", message)
    if len(entries) == 1:
        peeled.passed += entries
        peeled.file = entries[0].open()
    else:
        peeled.entries = entries
