"""Holds the limits over everything that comes out of one file, however it is nested."""

from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.rules import refusal


class PastLimitError(RefusedFileError):
    """Refuses the whole original, where another fault would refuse only the member that has it."""

    def __init__(self, message: str) -> None:
        super().__init__(refusal("FILE-004", message).finding)


class Budget:
    def __init__(self, file_size: int) -> None:
        if file_size > limits.MAX_FILE_BYTES:
            raise PastLimitError(
                f"The file is too large: its size is {file_size:,} bytes, "
                f"and the limit is {limits.MAX_FILE_BYTES:,}."
            )
        self._file_size = file_size
        self._unpacked = self._allowed = 0
        self._files = 1

    def unpack(self, size: int, packed_size: int, ratio: int) -> None:
        """Counts `size` more bytes, which came out of `packed_size` more."""
        self._unpacked += size
        self._allowed += ratio * packed_size
        excess = self._unpacked - limits.FREE_UNPACKED_BYTES
        if self._unpacked > limits.MAX_UNPACKED_BYTES:
            limit = f"{limits.MAX_UNPACKED_BYTES:,} bytes"
        elif excess > self._allowed:
            limit = f"{ratio:,} times its compressed size"
        elif excess > limits.MAX_OVERALL_RATIO * self._file_size:
            limit = f"{limits.MAX_OVERALL_RATIO:,} times its compressed size"
        else:
            return
        raise PastLimitError(
            f"The archive is too large: its unpacked size passes the limit of {limit}."
        )

    def divide(self, parts: int) -> None:
        """Counts one file that turns out to be this many."""
        self._files += max(0, parts - 1)
        if self._files > limits.MAX_MEMBERS:
            raise too_many_files()


def too_many_files() -> PastLimitError:
    return PastLimitError(
        f"The file holds too many files: the limit is {limits.MAX_MEMBERS:,} members and "
        "transmissions in all."
    )


def check_depth(depth: int) -> None:
    if depth > limits.MAX_DEPTH:
        raise PastLimitError(
            f"The file's containers are nested too deep: the limit is {limits.MAX_DEPTH} layers."
        )
