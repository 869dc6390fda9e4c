"""The step after the build: a firm's own models, then its suites. It holds up nothing of ours."""

import hashlib
from dataclasses import dataclass, field

from clearday.core import progress, resources
from clearday.core.problems import Problem
from clearday.core.text import did_you_mean
from clearday.items.review import review_firm_items
from clearday.ledger import builds
from clearday.pipeline.steps import until_done
from clearday.quality.suites.suite_files import FirmSuite, firm_suites
from clearday.warehouse import Connection, Warehouse, marts, scalar
from clearday.warehouse.firm.building import build_models, data_digest
from clearday.warehouse.firm.files import firm_files
from clearday.warehouse.firm.outcomes import Outcomes, SuiteAttempt


@dataclass
class Extended:
    changed: set[str] = field(default_factory=set)
    """The marts whose rows may have changed."""
    problems: list[Problem] = field(default_factory=list)
    """Of what was tried this time."""


def extend(warehouse: Warehouse, *, full: bool = False, wait: bool = True) -> Extended:
    """A run that waits was started by a person, who may have mended something: it retries now."""
    step = _Step(warehouse, full=full, retry_now=wait)
    until_done(warehouse, "extend", step.work, step.is_behind, wait=wait)
    return step.done


def inspect_suites(warehouse: Warehouse) -> tuple[list[FirmSuite], list[Problem]]:
    """Runs none. What only a run can show is as the last run of the same file found it."""
    home = warehouse.home
    suites, problems = firm_suites(home)
    if not suites:
        return suites, problems

    from clearday.quality.suites.firm_suites import load_expectations

    with warehouse.connect() as connection:
        outcomes = Outcomes.load(connection)
        known = {*resources.mart_names(), *filter(resources.is_mart, firm_files(home).models)}
        known |= _marts_present(connection)
    for suite in suites:
        found = _unknown_mart(suite, known) or load_expectations(suite)[1]
        last = outcomes.suites.get(suite.path.relative_to(home.extensions))
        if not found and last and last.files == _digest(suite.text):
            found = last.problems(home.extensions)
        problems += found
    return suites, problems


class _Step:
    def __init__(self, warehouse: Warehouse, *, full: bool, retry_now: bool) -> None:
        self._warehouse, self._home = warehouse, warehouse.home
        self._full, self._retry_now = full, retry_now
        self._build_id: int | None = None
        self.done = Extended()

    def is_behind(self, connection: Connection) -> bool:
        return builds.latest(connection) != self._build_id

    def work(self, connection: Connection) -> None:
        self._build_id = builds.latest(connection)
        outcomes = Outcomes.load(connection)
        is_in_use = self._home.extensions.is_dir() or outcomes != Outcomes()
        if not (is_in_use and self._build_id and marts.are_current(connection)):
            return
        before = outcomes.model_copy(deep=True)
        self._build_models(connection, self._build_id, outcomes)
        self._run_suites(connection, outcomes)
        if outcomes != before:
            outcomes.save(connection)
        self.done.changed |= {
            name for name, _ in outcomes.versions.items() - before.versions.items()
        }
        self._full = self._retry_now = False

    def _build_models(self, connection: Connection, build_id: int, outcomes: Outcomes) -> None:
        files = firm_files(self._home)
        data = data_digest(self._warehouse, connection, build_id)
        if self._full or outcomes.models.is_due(files.digest, data, retry_now=self._retry_now):
            problems, failed = build_models(
                self._warehouse, connection, files, outcomes, build_id=build_id, full=self._full
            )
            review_firm_items(connection, failed)
            data = data_digest(self._warehouse, connection, build_id)  # with what it has made
            outcomes.models.note(self._home, files.digest, data, problems)
            self.done.problems += problems

    def _run_suites(self, connection: Connection, outcomes: Outcomes) -> None:
        suites, unreadable = firm_suites(self._home)
        earlier, outcomes.suites = outcomes.suites, {}

        def attempt_of(file: FirmSuite | Problem) -> SuiteAttempt:
            name = file.path.relative_to(self._home.extensions)
            return outcomes.suites.setdefault(name, earlier.get(name) or SuiteAttempt())

        for problem in unreadable:
            attempt, digest = attempt_of(problem), _digest(problem.cause)
            if attempt.is_due(digest, str(problem.line), retry_now=self._retry_now):
                attempt.note(self._home, digest, str(problem.line), [problem])
                self.done.problems.append(problem)
        for suite in suites:
            attempt, digest = attempt_of(suite), _digest(suite.text)
            version = f"{builds.last_to_change(connection, suite.mart)} "
            version += outcomes.versions.get(suite.mart, "")
            if attempt.is_due(digest, version, retry_now=self._retry_now):
                problems = self._run_suite(connection, suite, attempt)
                attempt.note(self._home, digest, version, problems)
                self.done.problems += problems

    def _run_suite(
        self, connection: Connection, suite: FirmSuite, attempt: SuiteAttempt
    ) -> list[Problem]:
        if problems := _unknown_mart(suite, _marts_present(connection)):
            return problems

        from clearday.quality.suites.firm_suites import run_suite  # slow to import

        progress.report(f"Running the suite {suite.name}")
        verdict = run_suite(self._warehouse, suite)
        attempt.name = suite.name
        attempt.unmet = (attempt.unmet if verdict.problems else {}) | verdict.unmet
        return verdict.problems


def _marts_present(connection: Connection) -> set[str]:
    query = (
        "select array_agg(relname::text) from pg_class "
        "where relnamespace = to_regnamespace('marts') and relkind in ('r', 'p', 'v', 'm')"
    )
    return set(filter(resources.is_mart, scalar(connection, query) or ()))


def _unknown_mart(suite: FirmSuite, known: set[str]) -> list[Problem]:
    if suite.mart in known:
        return []
    close = did_you_mean(suite.mart, known)
    advice = close or ' Name the file after its mart, or give "mart" in its "meta".'
    return [Problem(suite.path, None, f"No mart {suite.mart} has been built.{advice}")]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
