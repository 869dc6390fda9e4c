"""What every measurement stands on: one PostgreSQL, new warehouses, simulated files, timers."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import psutil
from psycopg.conninfo import make_conninfo

from clearday.airflow.environment import METADATA_SCHEMA
from clearday.core.home import Home
from clearday.pipeline.build import build
from clearday.pipeline.collect import collect_paths
from clearday.pipeline.load import load_pending
from clearday.pipeline.validate import validate_pending
from clearday.settings import Settings
from clearday.simulation import simulate
from clearday.warehouse import Warehouse, open_warehouse

LAST_DAY = date(2026, 12, 14)
NSCC, NSCC_RECORDS = "nscc-03701", 1_000_000


@dataclass(frozen=True)
class Result:
    """A ratio to a peer in the same run, or a figure with a limit of its own, or with none."""

    name: str
    value: float
    goal: float | None
    basis: str
    """The measurements behind it."""
    unit: str = "x"
    is_floor: bool = False

    @property
    def is_met(self) -> bool:
        """A ratio below zero has a divisor that was lost in noise, and shows nothing."""
        if self.goal is None:
            return True
        return self.value >= self.goal if self.is_floor else 0 < self.value <= self.goal


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_megabytes: float
    cpu_seconds: float
    """The command's and the database's, so a busy machine changes it little."""
    steps: dict[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        steps = ", ".join(f"{step} {seconds:.1f}" for step, seconds in self.steps.items())
        return f"{self.seconds:.1f} s ({steps})" if steps else f"{self.seconds:.1f} s"


class Bench:
    def __init__(self, folder: Path, scale: float, files: Path | None = None) -> None:
        self.folder, self.scale = folder, scale
        self._files = files or folder / "files"
        self.rates: dict[str, dict[str, float]] = {}
        """Records a second, by format and loader."""
        self._server = open_warehouse(Home(folder / "server"))
        # Each warehouse is a copy of one that has run, so that none pays for set-up.
        self._current = Warehouse(
            Home(folder / "home"), {**self._server.parameters, "dbname": "bench"}
        )
        self._administer("create database bench")
        self.run(self._current, self.files(records=50, last_day=date(2024, 1, 3), seed=99))
        self._administer("alter database bench rename to warm")
        self._current.home.root.rename(folder / "warm")

    def scaled(self, records: int) -> int:
        return max(1, round(records * self.scale))

    def files(
        self,
        *,
        records: int,
        only: Sequence[str] = (),
        days: int = 1,
        last_day: date = LAST_DAY,
        seed: int = 1,
    ) -> Path:
        folder = self._files / f"{'+'.join(only)}-{days}-{records}-{last_day}-{seed}"
        if not folder.exists():
            unfinished = folder.with_suffix(".part")
            simulate(
                unfinished,
                days=days,
                records=records,
                seed=seed,
                last_day=last_day,
                formats=only,
                faults=False,
            )
            unfinished.rename(folder)
        return folder

    def empty_warehouse(self, name: str) -> Warehouse:
        """One that has never run."""
        self._administer(f"create database {name}")
        return Warehouse(Home(self.folder / name), {**self._server.parameters, "dbname": name})

    @contextmanager
    def warehouse(self) -> Iterator[Warehouse]:
        shutil.copytree(self.folder / "warm", self._current.home.root)
        self._administer("create database bench template warm")
        self._administer("checkpoint")
        try:
            yield self._current
        finally:
            self.drop(self._current)

    def drop(self, warehouse: Warehouse) -> None:
        self._administer(f"drop database {warehouse.parameters['dbname']} with (force)")
        shutil.rmtree(warehouse.home.root)

    def _administer(self, statement: str) -> None:
        with self._server.connect() as connection:
            connection.execute(statement)

    def command(self, warehouse: Warehouse, command: Sequence[str | Path]) -> Timing:
        environment = os.environ | {
            "CLEARDAY_HOME": str(warehouse.home.root),
            "CLEARDAY_DATABASE_URL": make_conninfo("", **warehouse.parameters),
        }
        with tempfile.TemporaryFile() as output:
            start, cpu_before = time.perf_counter(), self._cpu_seconds()
            # A small parent, as a child's peak memory counts what it had before its exec.
            measured = [sys.executable, "-c", _MEASURE, *command]
            done = subprocess.run(measured, env=environment, stdout=subprocess.PIPE, stderr=output)
            seconds = time.perf_counter() - start
            if done.returncode:
                output.seek(0)
                raise RuntimeError(f"{command} failed: {output.read().decode()[-2000:]}")
        megabytes = int(done.stdout) / (2**20 if sys.platform == "darwin" else 2**10)
        return Timing(seconds, megabytes, self._cpu_seconds() - cpu_before)

    def _cpu_seconds(self) -> float:
        """Of the commands and the database sessions that have ended."""
        with self._server.connect() as connection:
            server = psutil.Process(connection.info.backend_pid).parent()
        spent = [process.cpu_times() for process in (psutil.Process(), server) if process]
        return float(sum(each.children_user + each.children_system for each in spent))

    def clearday(self, warehouse: Warehouse, *arguments: str | Path) -> Timing:
        return self.command(warehouse, [sys.executable, "-m", "clearday", *arguments])

    def run(self, warehouse: Warehouse, *paths: Path) -> Timing:
        """A whole `clearday run`, with Airflow's own times for its steps."""
        timing = self.clearday(warehouse, "run", *paths)
        with warehouse.connect() as connection:
            timing.steps.update(connection.execute(_STEP_TIMES).fetchall())
        print(
            f"  run: {timing}, {timing.cpu_seconds:.1f} s of CPU, {timing.peak_megabytes:.0f} MB",
            file=sys.stderr,
        )
        return timing

    def cpu_of_steps(self, warehouse: Warehouse, *paths: Path) -> float:
        """In this process, as the frameworks' start varies by more than a small file costs."""
        settings, before = Settings(), time.process_time() + self._cpu_seconds()
        collect_paths(warehouse, settings, paths)
        for step in load_pending, validate_pending, build:
            step(warehouse, settings)
        time.sleep(1)  # a session's time counts once its process has ended
        spent = time.process_time() + self._cpu_seconds() - before
        print(f"  {paths[0].name}: {spent:.1f} s of CPU", file=sys.stderr)
        return spent

    def first_run(self, *paths: Path) -> Timing:
        with self.warehouse() as warehouse:
            return self.run(warehouse, *paths)


_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=sys.stderr, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""

_STEP_TIMES = f"""
    select task_id, duration from {METADATA_SCHEMA}.task_instance
    where run_id = (select run_id from {METADATA_SCHEMA}.dag_run order by id desc limit 1)
    order by start_date
"""


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
