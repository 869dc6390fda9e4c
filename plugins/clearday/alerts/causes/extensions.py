"""Mistakes in a firm's own models and suites, and its expectations that do not hold."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from clearday.alerts.model import Alert
from clearday.warehouse import Connection
from clearday.warehouse.firm.outcomes import Outcomes

KINDS = ("broken_extension", "failed_expectation")


def find(connection: Connection) -> Iterator[Alert]:
    outcomes = Outcomes.load(connection)
    by_file = defaultdict(list)
    for problem in outcomes.problems(Path("extensions")):
        by_file[problem.path].append(str(problem))
    for path, problems in by_file.items():
        yield Alert(
            kind="broken_extension",
            cause=str(path),
            title=f"{path} failed",
            detail=" ".join(problems),
            command="clearday extensions",
        )
    for path, suite in outcomes.suites.items():
        for expectation, detail in suite.unmet.items():
            yield Alert(
                kind="failed_expectation",
                cause=f"{path} {expectation}",
                title=f"Suite {suite.name}: {expectation} failed",
                detail=detail,
                command="clearday extensions",
            )
