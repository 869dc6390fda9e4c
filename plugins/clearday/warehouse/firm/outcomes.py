"""What came of the last run of a firm's models and of each suite, kept in the ledger's state."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Self

from pydantic import BaseModel

from clearday.core.home import Home
from clearday.core.problems import Problem
from clearday.warehouse import state
from clearday.warehouse.database import Connection

STATE = "firm's outcomes"
_FIRST_PAUSE, _LONGEST_PAUSE = timedelta(minutes=1), timedelta(hours=1)


class Attempt(BaseModel):
    files: str = ""
    """A digest of the firm's files."""
    data: str = ""
    """And one of what they read."""
    mistakes: list[tuple[Path, int | None, str]] = []
    """Their paths are within `extensions/`, as the home may move."""
    failures: int = 0
    retry_at: datetime | None = None

    def is_due(self, files: str, data: str, *, retry_now: bool) -> bool:
        if (files, data) != (self.files, self.data):
            return True
        return self.retry_at is not None and (retry_now or self.retry_at <= datetime.now(UTC))

    def note(self, home: Home, files: str, data: str, problems: list[Problem]) -> None:
        self.files, self.data = files, data
        self.mistakes = [(p.path.relative_to(home.extensions), p.line, p.cause) for p in problems]
        pause = min(_FIRST_PAUSE * 2 ** min(self.failures, 10), _LONGEST_PAUSE)
        self.retry_at = datetime.now(UTC) + pause if problems else None
        self.failures = self.failures + 1 if problems else 0

    def problems(self, root: Path) -> list[Problem]:
        return [Problem(root / path, line, cause) for path, line, cause in self.mistakes]


class SuiteAttempt(Attempt):
    name: str = ""
    unmet: dict[str, str] = {}
    """What is wrong, by the expectation's name. A suite that cannot run leaves this as it was."""


class Outcomes(BaseModel):
    models: Attempt = Attempt()
    versions: dict[str, str] = {}
    """For each of the firm's marts, and ours that show its parts: changes when its rows do."""
    marts: list[str] = []
    """The firm's that have a model now."""
    suites: dict[Path, SuiteAttempt] = {}

    @classmethod
    def load(cls, connection: Connection) -> Self:
        return cls.model_validate_json(state.get(connection, STATE) or "{}")

    def save(self, connection: Connection) -> None:
        state.put(connection, STATE, self.model_dump_json())

    def problems(self, root: Path) -> list[Problem]:
        attempts = [self.models, *self.suites.values()]
        return [problem for attempt in attempts for problem in attempt.problems(root)]
