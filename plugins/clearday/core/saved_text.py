"""Text files as editors save them."""

import re
from functools import partial
from io import BytesIO
from itertools import filterfalse, islice
from pathlib import Path
from typing import BinaryIO

from clearday.core.problems import DefinitionError

MAX_DEFINITION_BYTES = 2**20
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
_AS_LETTERS = bytes.maketrans(bytes(range(1, 128)), b"a" * 127)
"""Else ruled lines in UTF-16 pass for Chinese the other way round, and DOS's end for binary."""


def encoding_of(file: BinaryIO) -> str:
    """Told by the file's start, and by some later lines that are not plain ASCII."""
    import chardet  # every command imports this module, and not all read a file

    lines = iter(partial(file.readline, 2**20), b"")
    start = file.read(4096) + next(lines, b"")
    sample = b"".join([start, *islice(filterfalse(bytes.isascii, lines), 10)])
    found = chardet.detect(
        sample.translate(_AS_LETTERS), max_bytes=2**24, include_encodings=_ENCODINGS
    )
    return found["encoding"] or "utf-8"


def decoded(saved: bytes) -> str:
    return saved.decode(encoding_of(BytesIO(saved)), errors="replace")


def read_saved_text(path: Path) -> str:
    """With any line ends, and without the end mark of DOS."""
    return re.sub(r"\r+\n?", "\n", decoded(path.read_bytes())).rstrip("\x1a")


def read_definition(path: Path) -> str:
    """A file of a format or of edits. Raises `DefinitionError`."""
    try:
        if not path.is_file() or path.stat().st_size > MAX_DEFINITION_BYTES:
            raise DefinitionError(
                f"It must be a regular file of at most {MAX_DEFINITION_BYTES:,} bytes."
            )
        return read_saved_text(path)
    except OSError as error:
        raise DefinitionError(f"The file cannot be read: {error.strerror}.") from None
