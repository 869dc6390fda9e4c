"""Processes that take shares of the load step where no scheduler does.

Each file costs milliseconds of Python whatever its size, and threads would only queue for the GIL.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial

import polars as pl

from clearday.pipeline.load import load_share
from clearday.pipeline.loading.child_process import child_process
from clearday.settings import Settings
from clearday.warehouse import Warehouse, scalar

FILES_A_READER = 200
"""Fewer would not repay its start."""


@contextmanager
def side_readers(warehouse: Warehouse, settings: Settings, most: int) -> Iterator[None]:
    """Wrap `load_pending`, which does whatever they leave undone."""
    with ExitStack() as ending:
        readers = [
            ending.enter_context(
                child_process(partial(load_share, replace(warehouse), settings, share))
            )
            for share in range(1, _worth_starting(warehouse, settings, most) + 1)
        ]
        yield
        for reader in readers:
            reader.wait()


def _worth_starting(warehouse: Warehouse, settings: Settings, most: int) -> int:
    # Only an Airflow task can look up a key.
    if not most or settings.pgp_connections:
        return 0
    with warehouse.connect() as connection:
        waiting = int(
            scalar(connection, "select count(*) from ledger.loads where state = 'queued'")
        )
    # Polars counts the cores that this process may use, within a container's quota.
    return min(most, pl.thread_pool_size() - 1, waiting // FILES_A_READER)
