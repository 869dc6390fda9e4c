"""One line at a time about long work: to the task log, and to the terminal if one listens."""

import logging
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TypeVar

from clearday.core.text import visible

T = TypeVar("T")

_log = logging.getLogger("clearday")
_listeners: list[Callable[[str], None]] = []


def report(message: str) -> None:
    _log.info("%s", message)
    for listener in _listeners:
        listener(message)


def log(message: str) -> None:
    """To the task log alone: a command has a summary of its own."""
    _log.info("%s", visible(message))


def every_few_seconds() -> Callable[[str], None]:
    """A `report` for a loop: it passes on the first message, and then only some."""
    reported_at = float("-inf")

    def report_if_due(message: str) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at > 3:
            reported_at = time.monotonic()
            report(message)

    return report_if_due


def counting(verb: str, files: Sequence[T]) -> Iterator[T]:
    report_if_due = every_few_seconds()
    for number, file in enumerate(files, start=1):
        report_if_due(f"{verb} file {number:,} of {len(files):,}")
        yield file


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    # Not a logging handler: Airflow replaces those when it configures logging.
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def to_terminal_if_unheard() -> AbstractContextManager[None]:
    """For a wait that even a command which shows no progress must explain."""
    if _listeners:
        return nullcontext()
    return listening(lambda message: print(visible(message), file=sys.stderr, flush=True))
