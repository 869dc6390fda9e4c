"""Processes that take shares of the load step where no scheduler does.

Each file costs milliseconds of Python whatever its size, and threads would only queue for the GIL.
"""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

import polars as pl

from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.ledger import loads
from clearday.pipeline.load import load_share
from clearday.settings import Settings
from clearday.warehouse import Warehouse

FILES_A_READER = 200
"""Fewer would not repay its start."""


@contextmanager
def side_readers(warehouse: Warehouse, settings: Settings, most: int) -> Iterator[None]:
    """Wrap `load_pending`, which does whatever they leave undone."""
    with ExitStack() as ending:
        readers = [
            # Not multiprocessing, which would run the caller's main script again.
            ending.enter_context(
                subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=subprocess.PIPE)
            )
            for _ in range(_worth_starting(warehouse, settings, most))
        ]
        for share, reader in enumerate(readers, start=1):
            assert reader.stdin
            # Through the pipe, as the connection may hold a password.
            with (
                suppress(BrokenPipeError),
                open(reader.stdin.fileno(), "wb", closefd=False) as pipe,
            ):
                pickle.dump((replace(warehouse), settings, share), pipe)
        yield
        for reader in readers:
            reader.wait()


def _worth_starting(warehouse: Warehouse, settings: Settings, most: int) -> int:
    # Only an Airflow task can look up a key.
    if not most or any(settings.reading(feed).pgp_connection for feed in (None, *settings.feeds)):
        return 0
    with warehouse.connect() as connection:
        waiting = len(loads.in_state(connection, "queued"))
    # Polars counts the cores that this process may use, within a container's quota.
    return min(most, pl.thread_pool_size() - 1, waiting // FILES_A_READER)


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    logging.basicConfig(level=logging.INFO, format="Side reader: %(message)s")
    warehouse, settings, share = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        load_share(warehouse, settings, share)
    except CleardayError as error:  # the ledger has what became of each file
        progress.log(str(error))


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    _main()
