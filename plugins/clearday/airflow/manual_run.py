"""Runs the home's DAG once, in this process, with no scheduler."""

import os
import runpy
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from clearday.airflow.environment import configure_airflow
from clearday.airflow.metadata import migrate_airflow
from clearday.airflow.while_waiting import collect_and_check_deadlines
from clearday.core import progress, resources
from clearday.core.errors import BusyError, CleardayError, describe, unwrapped
from clearday.core.home import Home
from clearday.core.text import visible
from clearday.warehouse import Warehouse

Parameters = Mapping[str, object]

_LOGS_KEPT = 100


@dataclass(frozen=True)
class Failure:
    step: str
    cause: str
    exit_code: int = 1
    kind: str = ""


@dataclass(frozen=True)
class RunOutcome:
    file_ids: list[int]
    """The files that this run was given or found, new or not."""
    failures: list[Failure]
    log: Path


def run_dag(warehouse: Warehouse, parameters: Parameters) -> RunOutcome:
    configure_airflow(warehouse)
    log = _new_log(warehouse.home)
    with _output_to(log), ExitStack() as turn:
        collected: list[int] = []
        try:
            try:
                turn.enter_context(warehouse.lock("run", wait=False))
            except BusyError:
                collected = collect_and_check_deadlines(warehouse, parameters)
                turn.enter_context(warehouse.lock("run"))
            migrate_airflow(warehouse)
            progress.report("Starting the Airflow DAG")
            return _run(parameters, collected, log)
        except Exception as error:  # Airflow itself fails if its database goes away or fills up
            with suppress(OSError):
                traceback.print_exc()
            cause = describe(unwrapped(error))
            raise CleardayError(f"The run was cut short. {cause}\n{advice(log)}") from error


def advice(log: Path) -> str:
    return f"Nothing is lost: the next run goes on from here. The log is {log}"


def _run(parameters: Parameters, collected: list[int], log: Path) -> RunOutcome:
    from clearday.airflow.operators.base import FAILURE
    from clearday.airflow.operators.collect import FILE_IDS
    from clearday.airflow.operators.notify import StepsFailedError
    from clearday.pipeline.steps import FilesFailedError

    dag = runpy.run_path(str(resources.DAGS / "clearday_pipeline.py"))["manual"]
    dag_run = dag.test(run_conf=dict(parameters), logical_date=None)
    # A failed task raises nothing here: only its state tells.
    tasks = {task.task_id: task for task in dag_run.get_task_instances()}
    failures = [
        Failure(step, **tasks[step].xcom_pull(step, key=FAILURE) or {"cause": "see the log"})
        for step in dag.task_ids
        if tasks[step].state not in ("success", "skipped")
    ]
    told_elsewhere = StepsFailedError.__name__, FilesFailedError.__name__
    failures = [one for one in failures if one.kind not in told_elsewhere]
    file_ids = tasks["collect"].xcom_pull("collect", key=FILE_IDS) or []
    return RunOutcome([*collected, *file_ids], failures, log)


def _new_log(home: Home) -> Path:
    folder = home.folder("logs")
    for old in sorted(folder.glob("run-*.log"))[:-_LOGS_KEPT]:
        old.unlink(missing_ok=True)
    return folder / f"run-{datetime.now():%Y%m%d-%H%M%S}-{os.getpid()}.log"


@contextmanager
def _output_to(log: Path) -> Iterator[None]:
    """Airflow and its libraries write to both streams. Only progress reaches the terminal."""

    def point(descriptors: tuple[int, int]) -> None:
        for stream, number, target in zip(
            (sys.stdout, sys.stderr), (1, 2), descriptors, strict=True
        ):
            with suppress(OSError):  # the log's disk may be full
                stream.flush()
            os.dup2(target, number)

    with open(os.dup(1), "w") as out, open(os.dup(2), "w") as terminal, log.open("a") as file:
        point((file.fileno(), file.fileno()))
        try:
            with progress.listening(lambda line: print(visible(line), file=terminal, flush=True)):
                yield
        finally:
            point((out.fileno(), terminal.fileno()))
