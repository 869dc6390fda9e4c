"""Runs dbt in this process: offline, quietly, and writing only to the home."""

import json
import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from clearday.core import progress, resources
from clearday.core.errors import CleardayError
from clearday.warehouse.database import Warehouse
from clearday.warehouse.dbt.opening_words import reading_only_opening_words
from clearday.warehouse.dbt.project import files_digest
from clearday.warehouse.dbt.sessions import AFTER_A_FAILURE, BUILD_SETTINGS, OwnSession

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

    from dbt.adapters.clearday import Session

QUIET = ("--log-level=none", "--log-level-file=info")
PARSED = Path("target/partial_parse.msgpack")
_ONE_AT_A_TIME = threading.Lock()  # dbt keeps its flags and its adapter in globals


class DbtError(CleardayError):
    """dbt could not parse the project, or a model or test failed."""


class OwnProject:
    """Clearday's project as it is now. What dbt writes goes to `folder`, by default the home's."""

    def __init__(
        self, warehouse: Warehouse, folder: Path | None = None, digest: str | None = None
    ) -> None:
        self._warehouse = warehouse
        self.folder = folder or warehouse.home.folder("dbt")
        self._digest = digest or files_digest()

    def parse(self, *, write: bool = False) -> "Manifest":
        """Good for one command that compiles, which leaves its SQL in it."""
        manifest: Manifest = self.invoke("parse", "--write-json" if write else "--no-write-json")
        return manifest

    def invoke(
        self,
        *arguments: str,
        manifest: "Manifest | None" = None,
        session: "Session | None" = None,
        variables: Mapping[str, object] | None = None,
    ) -> Any:
        # Partial parsing misses some changes, such as to a contract. New vars have dbt parse anew.
        stated = json.dumps({"files": self._digest, **(variables or {})})
        options = (f"--vars={stated}", "--no-populate-cache", *QUIET)
        with reading_only_opening_words():
            outcome = run_dbt(
                resources.DBT_PROJECT,
                self.folder,
                [*arguments, *options],
                lambda _: session or OwnSession(self._warehouse, BUILD_SETTINGS),
                manifest,
            )
        if not outcome.success:
            causes = [
                f"{result.node.name}: {result.message}"
                for result in outcome.result or []
                if result.status in ("error", "fail") and AFTER_A_FAILURE not in str(result.message)
            ]
            cause = "\n".join(causes) or str(outcome.exception)
            raise DbtError(f"dbt failed (its log is in {self.folder / 'logs'}). {cause}")
        return outcome.result


def invoke_dbt(warehouse: Warehouse, *arguments: str) -> list[Any]:
    """Runs a command such as `test` beside any build, and gives the nodes that it ran."""
    with _beside_any_build(warehouse) as project:
        return [result.node for result in project.invoke(*arguments, "--no-write-json") or []]


def compiled(warehouse: Warehouse, *selectors: str, **variables: object) -> list[Any]:
    """The nodes, each with the `compiled_code` of a full rebuild."""
    options = ("--no-introspect", "--indirect-selection=empty", "--threads=1", "--no-write-json")
    with _beside_any_build(warehouse) as project:
        # Parsed without the variables, which would have dbt do that anew.
        results = project.invoke(
            "compile", *options, "-s", *selectors, manifest=project.parse(), variables=variables
        )
    return [result.node for result in results]


@contextmanager
def _beside_any_build(warehouse: Warehouse) -> Iterator[OwnProject]:
    home = warehouse.home.folder("dbt")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / PARSED).parent.mkdir()
        with suppress(FileNotFoundError):
            shutil.copyfile(home / PARSED, folder / PARSED)
        (home / "logs").mkdir(exist_ok=True)
        (folder / "logs").symlink_to(home / "logs")
        yield OwnProject(warehouse, folder)


def run_dbt(
    project: Path,
    folder: Path,
    arguments: Sequence[str],
    open_session: Callable[[str], "Session"],
    manifest: "Manifest | None" = None,
) -> Any:
    """Gives dbt's own result, whether it failed or not."""
    # Slow to import, and a run with nothing new never needs it.
    from dbt.cli.main import dbtRunner

    from dbt.adapters.clearday import connecting_by

    places = (
        f"--project-dir={project}",
        f"--profiles-dir={project}",
        f"--target-path={folder / 'target'}",
        f"--log-path={folder / 'logs'}",
        "--no-send-anonymous-usage-stats",
    )
    runner = dbtRunner(manifest, callbacks=[partial(_report_start, progress.every_few_seconds())])
    with _ONE_AT_A_TIME, _environment_for_dbt(), connecting_by(open_session):
        outcome = runner.invoke([*arguments, *places])
    if outcome.exception and not isinstance(outcome.exception, Exception):
        raise outcome.exception  # dbt catches even a request to stop
    return outcome


def _report_start(report: Callable[[str], None], event: Any) -> None:
    if event.info.name == "LogStartLine" and event.data.node_info.resource_type == "model":
        name = event.data.node_info.node_name
        report(f"Building the marts: {name}, {event.data.index} of {event.data.total}")


@contextmanager
def _environment_for_dbt() -> Iterator[None]:
    """Without the `DBT_` variables that a user may have set for a dbt project of their own.

    dbt's locks are named semaphores, which start Python's resource tracker. A task's process ends
    without freeing them. The tracker then does, and Airflow would log its remark as an error.
    """
    names = [name for name in os.environ if name.startswith("DBT_") or name == "PYTHONWARNINGS"]
    hidden = {name: os.environ.pop(name) for name in names}
    os.environ["PYTHONWARNINGS"] = "ignore:resource_tracker:UserWarning"
    try:
        yield
    finally:
        del os.environ["PYTHONWARNINGS"]
        os.environ.update(hidden)
