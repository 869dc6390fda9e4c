"""Reads a firm's own text files, however an editor saved them."""

import codecs
from collections.abc import Collection
from pathlib import Path

from clearday.core.problems import Problem


def read_texts(folder: Path, suffixes: Collection[str]) -> tuple[dict[Path, str], list[Problem]]:
    """At any depth. Hidden files are editors' and version control's, and are passed over."""
    texts, problems = {}, []
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if is_hidden or path.suffix.lower() not in suffixes or path.is_dir():
            continue
        try:
            texts[path] = _decoded(path.read_bytes()).replace("\r\n", "\n")
        except OSError as error:
            problems.append(Problem(path, None, f"It cannot be read: {error.strerror}."))
        except UnicodeDecodeError as error:
            line = error.object[: error.start].count(b"\n") + 1
            problems.append(Problem(path, line, "This is not UTF-8. Save the file as UTF-8."))
    return texts, problems


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _decoded(saved: bytes) -> str:
    is_wide = saved.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return saved.decode("utf-16" if is_wide else "utf-8-sig")
