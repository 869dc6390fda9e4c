"""The bytes inside a container, as a file that can be read more than once."""

import errno
import io
import lzma
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from struct import error as StructError
from typing import IO, BinaryIO, cast

from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.containers.kinds import Kind
from clearday.reading.rules import refusal

_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, StructError),
    *(EOFError, OSError, ValueError, IndexError, OverflowError),
    *(NotImplementedError, RecursionError),
)


def broken(kind: Kind) -> RefusedFileError:
    return refusal(
        "FILE-003",
        f"The {kind} archive is broken: its data is corrupt, or truncated (cut short). "
        "Fetch it again, in binary mode.",
    )


@contextmanager
def refusing_damage(kind: Kind) -> Iterator[None]:
    """In our own words, since a library's message may quote bytes of the file."""
    try:
        yield
    except _DAMAGE as error:
        # A failing disk is no fault of the file. A seek to a senseless offset is.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise
        raise broken(kind) from None


class Unpacking(io.BufferedIOBase):
    """Unpacks as it is read, and starts again to seek backwards."""

    def __init__(
        self,
        kind: Kind,
        start: Callable[[], IO[bytes]],
        count: Callable[[int], None] | None = None,
    ) -> None:
        """`count` is told how many bytes are new, that is, not given by an earlier pass."""
        self._kind, self._start, self._count = kind, start, count
        self._stream: IO[bytes] | None = None
        self._position = self._furthest = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def read(self, size: int | None = -1) -> bytes:
        if size is None or size < 0:
            return b"".join(iter(lambda: self.read(limits.BLOCK_BYTES), b""))
        with refusing_damage(self._kind):
            self._stream = self._stream or self._start()
            data = self._stream.read(size)
        self._position += len(data)
        if self._count and self._position > self._furthest:
            new, self._furthest = self._position - self._furthest, self._position
            self._count(new)
        return data

    def read1(self, size: int = -1) -> bytes:
        return self.read(size if size >= 0 else limits.BLOCK_BYTES)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        while whence == io.SEEK_END and self.read(limits.BLOCK_BYTES):
            pass
        target = offset if whence == io.SEEK_SET else self._position + offset
        if target < self._position:
            self._stream, self._position = None, 0
        while target > self._position:
            if not self.read(min(limits.BLOCK_BYTES, target - self._position)):
                break
        return self._position

    def close(self) -> None:
        self._stream = None
        super().close()


def scratch_file(stack: ExitStack) -> BinaryIO:
    """It has no name, so nothing is left of it even if the process is killed."""
    return cast(BinaryIO, stack.enter_context(tempfile.TemporaryFile()))


def at_rest(file: BinaryIO, stack: ExitStack) -> BinaryIO:
    """The same bytes, where seeking is cheap."""
    if not isinstance(file, Unpacking):
        return file
    copy = scratch_file(stack)
    with file:
        shutil.copyfileobj(file, copy, limits.BLOCK_BYTES)
    copy.seek(0)
    return copy


def copy_bytes(source: IO[bytes], target: IO[bytes], size: int) -> None:
    while size > 0 and (block := source.read(min(size, limits.BLOCK_BYTES))):
        size -= target.write(block)
