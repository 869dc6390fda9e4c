"""Reads a firm's own text files, however an editor saved them."""

from collections.abc import Collection
from pathlib import Path

from clearday.core.problems import Problem
from clearday.core.saved_text import decoded


def read_texts(folder: Path, suffixes: Collection[str]) -> tuple[dict[Path, str], list[Problem]]:
    """At any depth. Hidden files are editors' and version control's, and are passed over."""
    texts, problems = {}, []
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if is_hidden or path.suffix.lower() not in suffixes or path.is_dir():
            continue
        try:
            texts[path] = decoded(path.read_bytes()).replace("\r\n", "\n")
        except OSError as error:
            problems.append(Problem(path, None, f"It cannot be read: {error.strerror}."))
    return texts, problems


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1
