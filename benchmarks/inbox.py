"""Under `clearday up`: how long a small file takes from the inbox to the desk."""

import shutil
import time
from collections.abc import Iterator
from functools import partial
from statistics import median

from benchmarks.bench import NSCC, Bench, Result, seconds_of
from clearday.airflow.environment import METADATA_SCHEMA
from clearday.settings import INBOX
from clearday.warehouse import Connection, scalar

_PATIENCE_SECONDS = 600
_IS_IDLE = f"""
    select bool_and(state in ('success', 'failed'))
    from {METADATA_SCHEMA}.dag_run where dag_id <> 'clearday_manual'
"""
_IS_LOADED = "select status = 'loaded' from marts.fct_files where file_name = %s"


def measure(bench: Bench) -> Iterator[Result]:
    taken = []
    with bench.warehouse() as warehouse, warehouse.connect() as connection:
        bench.clearday(warehouse, "up", "--no-dashboards")
        try:
            for seed in range(3):
                file = next(bench.files(records=20, only=[NSCC], seed=seed).iterdir())
                name = f"{seed}_{file.name}"
                _until(connection, _IS_IDLE)
                shutil.copyfile(file, warehouse.home.folder(INBOX) / name)
                taken.append(seconds_of(partial(_until, connection, _IS_LOADED, name)))
        finally:
            bench.clearday(warehouse, "down")
    basis = f"the median of {', '.join(f'{seconds:.1f}' for seconds in taken)} s"
    name = "Under `up`, a small file from the inbox to the desk"
    yield Result(name, median(taken), 30, basis, unit="s")


def _until(connection: Connection, query: str, *values: str) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not scalar(connection, query, values or None):
        if time.monotonic() > deadline:
            raise RuntimeError(f"Waited in vain for: {query}")
        time.sleep(0.2)
