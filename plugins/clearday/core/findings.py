"""What an edit says about a file or a record."""

from dataclasses import dataclass
from typing import Literal

from clearday.core.errors import CleardayError

Outcome = Literal["refuse", "reject", "drop", "normalise", "warn"]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One located fault. It never holds a password or a full account number."""

    rule: str
    outcome: Outcome
    message: str
    record: int | None = None
    fields: tuple[str, ...] = ()
    positions: tuple[tuple[int, int], ...] = ()
    """First and last byte of each field, counting from 1."""
    found: str | None = None


class RefusedFileError(CleardayError):
    """A whole file is refused; `finding` names the cause."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding.message)
        self.finding = finding


class SeveralFilesError(RefusedFileError):
    """An archive of several members, or joined transmissions: each is to be read on its own."""
