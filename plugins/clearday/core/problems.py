"""A mistake in one of a firm's own files of definitions."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Problem:
    path: Path
    line: int | None
    """None if it is about the whole file, such as its name."""
    cause: str

    def __str__(self) -> str:
        return f"{self.path}{f', line {self.line}' if self.line else ''}: {self.cause}"


class DefinitionError(Exception):
    """Raised where a file is read, and made a `Problem` by whoever knows its path."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause, self.line = cause, line
