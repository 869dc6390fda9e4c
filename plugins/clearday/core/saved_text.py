"""Text files as editors save them."""

import re
from pathlib import Path

from clearday.core.problems import DefinitionError

MAX_DEFINITION_BYTES = 2**20


def read_saved_text(path: Path) -> str:
    """UTF-8 or UTF-16 with or without a mark, or Windows' own code page; any line ends."""
    content = path.read_bytes()
    if content[:2] in (b"\xff\xfe", b"\xfe\xff"):
        text = content.decode("utf-16", errors="replace")
    elif b"\0" in content[:2]:
        text = content.decode("utf-16-le" if content[0] else "utf-16-be", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
    return re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")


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
