"""Runs dbt on a firm's project, around whichever of its files have mistakes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from clearday.core.problems import Problem
from clearday.core.text import counted
from clearday.warehouse.database import Warehouse
from clearday.warehouse.dbt.running import QUIET, run_dbt
from clearday.warehouse.firm import locating, views
from clearday.warehouse.firm.project import Project
from clearday.warehouse.firm.session import FailedStatement, Failures, FirmSession

_QUIET = (*QUIET, "--no-write-json", "--threads=1")


@dataclass(frozen=True)
class DbtRun:
    success: bool
    results: list[Any]
    """One for each node, parents first."""
    problems: list[Problem]
    error: BaseException | None
    """What stopped dbt as a whole."""

    def models(self, *statuses: str) -> list[Any]:
        found = (one for one in self.results if one.node.resource_type == "model")
        return [one for one in found if one.status in statuses]


def run_what_parses(warehouse: Warehouse, project: Project, *arguments: str) -> DbtRun:
    problems = list(project.files.unusable)
    while (run := run_once(warehouse, project, [*arguments, *_QUIET])).error:
        problem = locating.of_project(project.files, str(run.error))
        if problem and all(problem.path != known.path for known in problems):
            problems.append(problem)
        if not (problem and project.leave_out(problem.path)):
            folder = project.files.root / "models"
            problems.append(locating.of_message(folder, project.files, str(run.error)))
            break
    return DbtRun(not problems and run.success, run.results, problems + run.problems, run.error)


def run_once(warehouse: Warehouse, project: Project, arguments: Sequence[str]) -> DbtRun:
    failures: Failures = {}
    sessions = partial(FirmSession, warehouse, failures)
    outcome = run_dbt(project.folder, project.folder, [*arguments, "--no-partial-parse"], sessions)
    results = [one for one in getattr(outcome.result, "results", ()) if hasattr(one, "node")]
    problems = [
        _problem(project, one, failures.get(one.node.unique_id))
        for one in results
        if one.status in ("error", "fail", "partial success")  # the last, of a microbatch model
        and one.node.package_name != "clearday"  # no file of the firm's is at fault
    ]
    run = DbtRun(outcome.success, results, problems, outcome.exception)
    built = [one.node for one in run.models("success") if arguments[0] in ("build", "run")]
    if own := [node for node in built if project.files.find(node.original_file_path)]:
        with warehouse.connect() as connection:
            views.remember(connection, [relation_of(node) for node in own])
    return run


def relation_of(node: Any) -> str:
    """Without the database's name, which a copy of the warehouse does not keep."""
    return f'"{node.schema}"."{node.alias}"'


def _problem(project: Project, result: Any, failed: FailedStatement | None) -> Problem:
    files, node = project.files, result.node
    path = files.find(node.original_file_path) or files.root / "models"
    source = files.texts.get(path, "")
    if node.resource_type == "model":
        if failed:
            return locating.of_statement(path, source, failed.text, failed.error)
        return locating.of_message(path, files, result.message or "")
    if result.status == "error":
        cause = f"cannot run. {locating.of_message(path, files, result.message or '').cause}"
    elif node.resource_type == "test":
        cause = f"fails for {counted(result.failures, 'row')}."
    else:
        cause = f"fails. To see how: clearday dbt test -s {node.name}"
    return locating.of_test(path, source, node, f"The test {node.name} {cause}")
