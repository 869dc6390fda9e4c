"""The files in a tar."""

import io
import shutil
import tarfile
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import partial
from typing import BinaryIO, cast

from clearday.reading import limits
from clearday.reading.containers.budget import Budget
from clearday.reading.containers.entries import Entry, Listing, is_litter, shown_path
from clearday.reading.containers.kinds import Kind
from clearday.reading.containers.streams import broken, refusing_damage
from clearday.reading.rules import refusal

# POSIX has an unknown type read as a file. Python does not know GNU's label, list of a folder and
# rest of a file.
_NO_FILES = (*tarfile.SUPPORTED_TYPES, b"V", b"D")
_CONTINUED = b"M"


def tar_entries(file: BinaryIO, budget: Budget) -> list[Entry]:
    listing = Listing(file, limits.MAX_TAR_HEADERS_BYTES, limits.MAX_TAR_HEADER_BYTES)
    entries = []
    with refusing_damage(Kind.TAR):
        for archive, member in _members(file, listing):
            if member.issparse():
                message = "The tar archive holds a sparse file. Pack it without --sparse."
                raise refusal("FILE-003", message)
            if member.type == _CONTINUED:
                message = "The tar archive is one of several volumes. Pack it as one."
                raise refusal("FILE-003", message)
            is_file = member.isreg() or member.type not in _NO_FILES
            if is_file and not is_litter(path := shown_path(member.name)):
                entries.append(_entry(path, archive, member))
    listing.is_done = True
    budget.divide(len(entries))
    return entries


def _members(file: BinaryIO, listing: Listing) -> Iterator[tuple[tarfile.TarFile, tarfile.TarInfo]]:
    """Python stops in silence at a damaged header, at a cut, and where two tars were joined."""
    start: int | None = 0
    while start is not None:
        file.seek(start)
        archive = tarfile.TarFile(fileobj=listing, encoding="utf-8")
        for member in archive:
            if member.size < 0:
                raise broken(Kind.TAR)
            member.pax_headers = {}  # a copy of the global ones for each member would add up
            yield archive, member
        file.seek(archive.offset)
        if file.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
            raise broken(Kind.TAR)
        start = _after_zeros(file)
        if start is not None and start % tarfile.BLOCKSIZE:
            raise broken(Kind.TAR)


def _after_zeros(file: BinaryIO) -> int | None:
    while block := file.read(tarfile.RECORDSIZE):
        if rest := block.lstrip(b"\0"):
            return file.seek(-len(rest), io.SEEK_CUR)
    return None


def _entry(path: str, archive: tarfile.TarFile, member: tarfile.TarInfo) -> Entry:
    start = partial(_open, archive, member)
    return Entry(
        path=path,
        modified_at=datetime.fromtimestamp(member.mtime, UTC) if 0 < member.mtime < 2**33 else None,
        open=start,
        save_as_sent=lambda target: shutil.copyfileobj(start(), target),
    )


def _open(archive: tarfile.TarFile, member: tarfile.TarInfo) -> BinaryIO:
    return cast(BinaryIO, archive.extractfile(member))
