"""gzip, bzip2 and xz, unpacked as a stream."""

import bz2
import gzip
import io
import lzma
from collections.abc import Callable
from typing import IO, TYPE_CHECKING, BinaryIO, cast

from clearday.reading import limits
from clearday.reading.containers.budget import Budget
from clearday.reading.containers.kinds import Kind
from clearday.reading.containers.streams import Unpacking
from clearday.reading.rules import refusal

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_Decompressor = bz2.BZ2Decompressor | lzma.LZMADecompressor
_SIP_BYTES = 2**13
"""Input is taken in sips, since each byte taken raises how much may come out."""


def decompressed(kind: Kind, packed: BinaryIO, budget: Budget) -> BinaryIO:
    ratio = limits.MAX_PACKING_RATIO if kind is Kind.GZIP else limits.MAX_OVERALL_RATIO
    taken = 0

    def start() -> IO[bytes]:
        packed.seek(0)
        if kind is Kind.GZIP:
            return cast(IO[bytes], gzip.GzipFile(fileobj=packed, mode="rb"))
        return io.BufferedReader(_Streams(packed, _xz if kind is Kind.XZ else bz2.BZ2Decompressor))

    def count(size: int) -> None:
        nonlocal taken
        before, taken = taken, max(taken, packed.tell())
        budget.unpack(size, taken - before, ratio)

    return cast(BinaryIO, Unpacking(kind, start, count))


def _xz() -> lzma.LZMADecompressor:
    return lzma.LZMADecompressor(lzma.FORMAT_XZ, memlimit=limits.MAX_XZ_MEMORY_BYTES)


class _Streams(io.RawIOBase):
    """One stream after another, as parallel packers write them.

    Python's own files for these two silently drop a damaged later stream, and bound no dictionary.
    """

    def __init__(self, packed: BinaryIO, new: Callable[[], _Decompressor]) -> None:
        self._packed, self._new = packed, new
        self._decompressor = new()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        target = memoryview(buffer)
        while (packed := self._input()) is not None:
            if data := self._decompress(packed, len(target)):
                target[: len(data)] = data
                return len(data)
        return 0

    def _input(self) -> bytes | None:
        """None at the end of the last stream."""
        if self._decompressor.eof:
            packed = self._decompressor.unused_data
            while not (packed := packed.lstrip(b"\0")):
                if not (packed := self._packed.read(_SIP_BYTES)):
                    return None
            self._decompressor = self._new()
            return packed
        if not self._decompressor.needs_input:
            return b""
        if not (packed := self._packed.read(_SIP_BYTES)):
            raise EOFError
        return packed

    def _decompress(self, packed: bytes, size: int) -> bytes:
        try:
            return self._decompressor.decompress(packed, size)
        except lzma.LZMAError as error:
            if "Memory usage limit" not in str(error):
                raise
            raise refusal(
                "FILE-004",
                "The xz archive's dictionary is too large: the limit on its memory is "
                f"{limits.MAX_XZ_MEMORY_BYTES >> 20} MiB, which is enough for xz -9.",
            ) from None
