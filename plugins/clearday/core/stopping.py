"""Ends the process when it is asked to. Every step is safe to cut short, so nothing is tidied."""

import os
import signal
from contextlib import suppress

from clearday.core import progress


def stop_on_sigterm() -> None:
    with suppress(ValueError):  # only the main thread may set a handler
        signal.signal(signal.SIGTERM, stop)


def is_stopping_on_sigterm() -> bool:
    return signal.getsignal(signal.SIGTERM) is stop


def stop(*_: object) -> None:
    # Not an exception: Airflow, dbt and Great Expectations each catch those and go on.
    try:
        progress.report("Stopped. Nothing is lost: the next run goes on from here.")
    finally:
        os._exit(128 + signal.SIGTERM)
