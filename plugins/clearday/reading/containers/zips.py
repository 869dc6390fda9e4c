"""The files in a zip."""

import copy
import io
import stat
import struct
import zipfile
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from itertools import pairwise
from typing import BinaryIO, cast

from clearday.reading import limits
from clearday.reading.containers.budget import Budget
from clearday.reading.containers.entries import Entry, Listing, is_litter, shown_path
from clearday.reading.containers.kinds import Kind, unopened
from clearday.reading.containers.streams import Unpacking, broken, copy_bytes, refusing_damage
from clearday.reading.rules import refusal

_ENCRYPTED = 1
_UNIX_TIME = 0x5455
_UNIXES = (3, 19)
"""Unix and macOS. Another system's attributes mean something else."""
# Python unpacks the other methods with no bound on memory, if at all.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def zip_entries(file: BinaryIO, budget: Budget) -> list[Entry] | None:
    """None for a workbook, which is a table and no archive."""
    listing = Listing(file, limits.MAX_ZIP_DIRECTORY_BYTES, limits.MAX_ZIP_DIRECTORY_BYTES)
    with refusing_damage(Kind.ZIP):
        archive = zipfile.ZipFile(listing)
    listing.is_done = True
    if _is_workbook({name.replace("\\", "/").lower() for name in archive.namelist()}):
        return None
    ends = _ends(archive, file.seek(0, io.SEEK_END))
    members = [member for member in archive.infolist() if _is_file(member)]
    budget.divide(len(members))
    for member in filter(lambda member: member.compress_type in _METHODS, members):
        # Python gives no more of a member than its stated size.
        packed_size = min(member.compress_size, ends[member.header_offset] - member.header_offset)
        budget.unpack(member.file_size, packed_size, limits.MAX_PACKING_RATIO)
    return [
        Entry(
            path=shown_path(member.filename),
            modified_at=_modified_at(member),
            open=partial(_open, archive, member),
            save_as_sent=partial(_save_alone, file, member, ends[member.header_offset]),
        )
        for member in members
    ]


def _is_workbook(names: set[str]) -> bool:
    if "[content_types].xml" in names:
        if any(name.startswith("xl/") for name in names):
            return True
        raise unopened("an Office document but no workbook")
    if {"mimetype", "content.xml"} <= names:
        raise unopened("an OpenDocument file")
    return False


def _ends(archive: zipfile.ZipFile, size: int) -> dict[int, int]:
    """Where each member's bytes end at the latest, by where they start."""
    starts = sorted(member.header_offset for member in archive.infolist())
    ends = dict(pairwise([*starts, size]))
    # Of two zips joined, Python would list only the last.
    if starts and (starts[0] != 0 or starts[-1] >= size or len(ends) < len(starts)):
        raise broken(Kind.ZIP)
    return ends


def _is_file(member: zipfile.ZipInfo) -> bool:
    path = shown_path(member.filename)
    is_link = member.create_system in _UNIXES and stat.S_ISLNK(member.external_attr >> 16)
    return not (path.endswith("/") or is_link or is_litter(path))


def _modified_at(member: zipfile.ZipInfo) -> datetime | None:
    extra = member.extra
    with suppress(struct.error, ValueError):
        while len(extra) >= 4:
            tag, size = struct.unpack_from("<HH", extra)
            if tag == _UNIX_TIME and size >= 5 and extra[4] & 1:
                return datetime.fromtimestamp(struct.unpack_from("<I", extra, 5)[0], UTC)
            extra = extra[4 + size :]
        # The format's first year stands for no date.
        return datetime(*member.date_time) if member.date_time[0] > 1980 else None
    return None


def _open(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> BinaryIO:
    if member.flag_bits & _ENCRYPTED:
        raise refusal("FILE-003", "The zip archive is encrypted. Unpack it first.")
    if member.compress_type not in _METHODS:
        raise refusal("FILE-003", "The zip archive is not compressed by deflate. Unpack it first.")
    return cast(BinaryIO, Unpacking(Kind.ZIP, partial(archive.open, member)))


def _save_alone(file: BinaryIO, member: zipfile.ZipInfo, end: int, target: BinaryIO) -> None:
    """A zip of this member only, since it may be its packing that is at fault."""
    file.seek(member.header_offset)
    # A damaged signature is mended, or the copy would not be known for a zip.
    file.read(target.write(b"PK\x03\x04"))
    copy_bytes(file, target, end - file.tell())
    alone = copy.copy(member)
    alone.header_offset = 0
    with refusing_damage(Kind.ZIP), zipfile.ZipFile(target, "w") as archive:
        archive.filelist.append(alone)
