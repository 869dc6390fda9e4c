"""One line at a time about long work: to the task log, and to the terminal if one listens."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_log = logging.getLogger("clearday")
_listeners: list[Callable[[str], None]] = []


def report(message: str) -> None:
    _log.info("%s", message)
    for listener in _listeners:
        listener(message)


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    # Not a logging handler: Airflow replaces those when it configures logging.
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)
