"""Ends the process when it is asked to. Every step is safe to cut short, so nothing is tidied."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from clearday.core import progress


def stop_on_sigterm() -> None:
    with suppress(ValueError):  # only the main thread may set a handler
        signal.signal(signal.SIGTERM, stop)


def is_stopping_on_sigterm() -> bool:
    return signal.getsignal(signal.SIGTERM) is stop


@contextmanager
def stopping_on_ctrl_c() -> Iterator[None]:
    """Airflow would take it for one task's failure, and build the marts without the rest."""
    before = signal.getsignal(signal.SIGINT)
    with suppress(ValueError):
        if before is not signal.SIG_IGN:  # as a shell's background job has it
            signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        with suppress(ValueError):
            signal.signal(signal.SIGINT, before)


def stop(number: int = signal.SIGTERM, _frame: object = None) -> None:
    # Not an exception: Airflow, dbt and Great Expectations each catch those and go on.
    try:
        progress.report("Stopped. Nothing is lost: the next run goes on from here.")
    finally:
        os._exit(128 + number)
