"""Runs a dbt command that a person has typed, on the firm's project. None builds Clearday's."""

from collections.abc import Sequence
from contextlib import nullcontext

from clearday.core.errors import UsageError
from clearday.warehouse.database import Warehouse
from clearday.warehouse.firm import locating
from clearday.warehouse.firm.files import firm_files
from clearday.warehouse.firm.outcomes import Outcomes
from clearday.warehouse.firm.project import Project
from clearday.warehouse.firm.running import DbtRun, run_once

_WRITING = ("build", "run", "run-operation")
COMMANDS = (*_WRITING, "test", "show", "compile", "list", "ls", "parse", "docs")
_WITH_CLEARDAYS = ("test", "compile", "docs")
_OWN_PROJECT = "Clearday chooses dbt's project, connection and folders."
_REFUSED = {
    **dict.fromkeys(("--project-dir", "--profiles-dir", "--profile"), _OWN_PROJECT),
    **dict.fromkeys(("--target-path", "--log-path"), _OWN_PROJECT),
    **dict.fromkeys(("--version", "-V", "-v"), "dbt would ask an outside host for its latest."),
    "--send-anonymous-usage-stats": "Clearday calls no outside host.",
    "--host": "The pages have no login, so they are served on this machine alone.",
}


def require_allowed(arguments: Sequence[str]) -> None:
    if not arguments or arguments[0] not in COMMANDS:
        raise UsageError(f"Start with one of these commands of dbt: {', '.join(COMMANDS)}.")
    for option in (argument.partition("=")[0] for argument in arguments):
        if option in _REFUSED:
            raise UsageError(f"{option} cannot be given. {_REFUSED[option]}")


def run_by_hand(warehouse: Warehouse, arguments: Sequence[str]) -> DbtRun:
    files = firm_files(warehouse.home)
    writes = arguments[0] in _WRITING
    # A folder apart from the scheduled builds', which would rewrite it meanwhile.
    folder = warehouse.home.folder("dbt") / "by-hand"
    with warehouse.lock("extend") if writes else nullcontext(), warehouse.connect() as connection:
        if writes:  # so that the next run brings items, assets and suites in step
            outcomes = Outcomes.load(connection)
            outcomes.models.data = ""
            outcomes.save(connection)
        project = Project(folder, files, warehouse, connection)
        if arguments[0] in _WITH_CLEARDAYS:
            project.import_clearday()
        if (
            tuple(arguments[:2]) == ("docs", "serve")
            and not (folder / "target/catalog.json").exists()
        ):
            run_once(warehouse, project, ["docs", "generate"])
        run = run_once(warehouse, project, arguments)
    stopper = run.error and locating.of_project(files, str(run.error))
    problems = [*files.unusable, *([stopper] if stopper else []), *run.problems]
    return DbtRun(run.success and not problems, run.results, problems, run.error)
