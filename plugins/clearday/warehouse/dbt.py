"""Runs dbt in this process: offline, quietly, and writing only to the home."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.core.resources import DBT_PROJECT
from clearday.warehouse.database import Warehouse, database_name
from clearday.warehouse.dbt_connections import OwnSession, opening_for_dbt
from clearday.warehouse.dbt_locks import use_thread_locks
from clearday.warehouse.ephemerals import prepended_quickly

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

BUILD_SETTINGS = {
    # The default assumes spinning disks, and would scan all history to find one day's keys.
    "random_page_cost": "1.1",
    # A merge join sorts a new file on disk when its size is misjudged, or walks all history.
    "enable_mergejoin": "off",
    # A quarter of the default sample: ANALYZE would take longer than a day's build.
    "default_statistics_target": "25",
}
_OPTIONS = (
    "--log-level=none",
    "--log-level-file=info",
    "--no-populate-cache",
    "--no-write-json",
)


class DbtError(CleardayError):
    """dbt could not parse the project, or a model or test failed."""


def parse_project(warehouse: Warehouse, *, afresh: bool) -> "Manifest":
    """Good for one `invoke_dbt`, which leaves its compiled SQL in it.

    dbt's partial parsing has kept a contract of the release before, so a new one is parsed afresh.
    """
    manifest: Manifest = _invoke(warehouse, ["parse", *["--no-partial-parse"] * afresh], None, {})
    return manifest


def invoke_dbt(
    warehouse: Warehouse,
    *arguments: str,
    manifest: "Manifest | None" = None,
    variables: Mapping[str, str] | None = None,
) -> list[Any]:
    """Runs a command such as `run` or `test`, and gives the nodes that it ran."""
    results = _invoke(warehouse, list(arguments), manifest, variables or {})
    return [result.node for result in results or []]


def _invoke(
    warehouse: Warehouse,
    arguments: list[str],
    manifest: "Manifest | None",
    variables: Mapping[str, str],
) -> Any:
    folder = warehouse.home.folder("dbt")
    outcome = run_dbt(warehouse, DBT_PROJECT, folder, [*arguments, *_OPTIONS], manifest, variables)
    if not outcome.success:
        results: Any = outcome.result or []
        causes = [
            f"{result.node.name}: {result.message}"
            for result in results
            if result.status in ("error", "fail")
        ]
        cause = "\n".join(causes) or str(outcome.exception)
        raise DbtError(f"dbt failed (its log is in {folder / 'logs'}). {cause}")
    return outcome.result


def run_dbt(
    warehouse: Warehouse,
    project: Path,
    folder: Path,
    arguments: list[str],
    manifest: "Manifest | None" = None,
    variables: Mapping[str, str] | None = None,
) -> Any:
    """Gives dbt's own result, whether it failed or not. What dbt writes goes to `folder`."""
    use_thread_locks()
    from dbt.cli.main import dbtRunner  # slow to import, and a run with nothing new never needs it

    places = (
        f"--project-dir={project}",
        f"--profiles-dir={project}",
        f"--target-path={folder / 'target'}",
        f"--log-path={folder / 'logs'}",
        "--no-send-anonymous-usage-stats",
    )
    runner = dbtRunner(manifest, callbacks=[partial(_report_start, progress.every_few_seconds())])
    with warehouse.connect() as connection:
        environment = {"CLEARDAY_DBT_DATABASE": database_name(connection), **(variables or {})}
    sessions = opening_for_dbt(lambda _: OwnSession(warehouse, BUILD_SETTINGS))
    with _environment(environment), sessions, prepended_quickly():
        outcome = runner.invoke([*arguments, *places])
    if outcome.exception and not isinstance(outcome.exception, Exception):
        raise outcome.exception  # dbt catches even a request to stop
    return outcome


def _report_start(report: Callable[[str], None], event: Any) -> None:
    if event.info.name == "LogStartLine" and event.data.node_info.resource_type == "model":
        name = event.data.node_info.node_name
        report(f"Building the marts: {name}, {event.data.index} of {event.data.total}")


@contextmanager
def _environment(variables: Mapping[str, str]) -> Iterator[None]:
    """Also hides the `DBT_` variables that a user has set for a dbt project of their own."""
    before = {n: v for n, v in os.environ.items() if n in variables or n.startswith("DBT_")}
    for name in before:
        del os.environ[name]
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)
