"""Where a command's result goes: standard output, or a file that appears only when whole."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from clearday.core.errors import UsageError


@contextmanager
def output_stream(path: Path | None) -> Iterator[BinaryIO]:
    """If the body fails, a file that was at `path` stays as it was."""
    if path is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif path.exists() and not path.is_file():
        # A pipe or a device, such as /dev/null, must not be replaced.
        with path.open("wb") as device:
            yield device
    else:
        with _replacing(path.resolve()) as file:
            yield file


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    partial = path.with_name(f".clearday-{os.getpid()}.partial")
    try:
        file = partial.open("xb")
    except OSError as error:
        raise UsageError(f"Cannot write {path}: {error.strerror}.") from None
    try:
        with file:
            if path.exists():
                partial.chmod(path.stat().st_mode)
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
