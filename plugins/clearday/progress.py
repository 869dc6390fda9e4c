"""One line at a time about long work: to the task log, and to the terminal if one listens."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")

_log = logging.getLogger("clearday")
_listeners: list[Callable[[str], None]] = []


def report(message: str) -> None:
    _log.info("%s", message)
    for listener in _listeners:
        listener(message)


def counting(verb: str, files: Sequence[T]) -> Iterator[T]:
    """Reports how far a loop over files has come, every few seconds."""
    reported_at = float("-inf")
    for number, file in enumerate(files, start=1):
        if time.monotonic() - reported_at > 5:
            report(f"{verb} file {number:,} of {len(files):,}")
            reported_at = time.monotonic()
        yield file


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    # Not a logging handler: Airflow replaces those when it configures logging.
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)
