"""Gives a file's bytes in blocks, out of its gzip or zip if it has one."""

import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from io import SEEK_END
from typing import IO, BinaryIO, cast

from clearday.reading import limits
from clearday.reading.rules import refusal

_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP_END = b"PK\x05\x06"
_DEEPEST = 2
"""A transfer may pack a file that its sender had packed already."""
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


def read_blocks(file: BinaryIO) -> Iterator[bytes]:
    """Starts from the file's first byte. Every block but the last is full."""
    size = file.seek(0, SEEK_END)
    if size > limits.MAX_FILE_BYTES:
        raise refusal(
            "FILE-004",
            f"The file is too large: its size is {size:,} bytes, "
            f"and the limit is {limits.MAX_FILE_BYTES:,}.",
        )
    if _magic(file).startswith((_GZIP, *_ZIP)):
        yield from _unpacked_blocks(file)
    else:
        yield from iter(lambda: file.read(limits.BLOCK_BYTES), b"")


def _magic(file: IO[bytes]) -> bytes:
    file.seek(0)
    magic = file.read(4)
    file.seek(0)
    return magic


def _unpacked_blocks(packed: IO[bytes]) -> Iterator[bytes]:
    kind = "gzip" if _magic(packed).startswith(_GZIP) else "zip"
    try:
        with ExitStack() as stack:
            file = stack.enter_context(_only_member(packed)) if kind == "zip" else packed
            for _ in range(_DEEPEST):
                if _magic(file).startswith(_GZIP):
                    file = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=file)))
            while block := file.read(limits.BLOCK_BYTES):
                _check_unpacked_size(file.tell(), packed.tell())
                yield block
    except _DAMAGE as error:
        # The library's own message may quote bytes of the file.
        raise refusal(
            "FILE-003",
            f"The {kind} archive is broken: its compressed data is corrupt, or truncated (cut "
            "short). Fetch it again, in binary mode.",
        ) from error


def _only_member(file: IO[bytes]) -> IO[bytes]:
    _check_zip_directory(file)
    archive = zipfile.ZipFile(file)
    members = [
        member
        for member in archive.infolist()
        if not member.filename.endswith(("/", ".DS_Store"))
        and not member.filename.startswith("__MACOSX/")
    ]
    if len(members) != 1:
        raise refusal(
            "FILE-003",
            f"The zip archive holds {len(members):,} files, and must hold exactly one. "
            "Unpack it first.",
        )
    if members[0].flag_bits & 1:
        raise refusal("FILE-003", "The zip archive is encrypted. Unpack it first.")
    if members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods with no bound on memory.
        raise refusal("FILE-003", "The zip archive is not compressed by deflate. Unpack it first.")
    _check_unpacked_size(members[0].file_size, members[0].compress_size)
    return archive.open(members[0])


def _check_zip_directory(file: IO[bytes]) -> None:
    """`zipfile` reads the whole list of members into memory before it can be counted."""
    file.seek(max(0, file.seek(0, SEEK_END) - 2**16 - 22))
    _, found, end_record = file.read().rpartition(_ZIP_END)
    directory_size = int.from_bytes(end_record[8:12], "little")
    if found and limits.MAX_ZIP_DIRECTORY_BYTES < directory_size < 0xFFFFFFFF:
        raise refusal("FILE-003", "The zip archive holds many files, and must hold exactly one.")


def _check_unpacked_size(size: int, packed_size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        limit = f"{limits.MAX_UNPACKED_BYTES:,} bytes"
    elif size > limits.MAX_PACKING_RATIO * packed_size + limits.BATCH_BYTES:
        limit = f"{limits.MAX_PACKING_RATIO:,} times its compressed size"
    else:
        return
    raise refusal(
        "FILE-004", f"The archive is too large: its unpacked size passes the limit of {limit}."
    )
