"""Retries a source whose connection breaks, and gives up on one that hangs."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from pathlib import Path
from typing import TypeVar

import tenacity

from clearday.core.errors import describe
from clearday.pipeline.feeds.source import BrokenConnectionError, Entry, Source, SourceError

T = TypeVar("T")

ATTEMPTS = 3
FIRST_PAUSE_SECONDS = 1.0


class PatientSource:
    """Sockets have timeouts, but a dead mount and some steps of SSH have none: hence threads."""

    def __init__(self, source: Source, timeout_seconds: float) -> None:
        self._source = source
        self._timeout = timeout_seconds

    def list_files(self, subfolders: bool) -> list[Entry]:
        entries: list[Entry] = []

        def list_all() -> list[Entry]:
            entries.clear()
            entries.extend(self._source.list_files(subfolders))
            return entries

        return self._retrying(list_all, progress=lambda: len(entries))

    def download(self, entry: Entry, target: Path) -> bool:
        target.touch(mode=0o600)
        return self._retrying(
            lambda: self._source.download(entry, target), progress=lambda: target.stat().st_size
        )

    def close(self) -> None:
        self._source.close()

    def _retrying(self, work: Callable[[], T], progress: Callable[[], int]) -> T:
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(BrokenConnectionError),
            stop=tenacity.stop_after_attempt(ATTEMPTS),
            wait=tenacity.wait_exponential(multiplier=FIRST_PAUSE_SECONDS),
            before_sleep=lambda _: self.close(),
            reraise=True,
        )
        return retrying(lambda: self._while_progressing(work, progress))

    def _while_progressing(self, work: Callable[[], T], progress: Callable[[], int]) -> T:
        outcome: Future[T] = Future()

        def run() -> None:
            try:
                outcome.set_result(work())
            except SourceError as error:
                outcome.set_exception(error)
            except Exception as error:  # an odd server's surprise must not stop the other feeds
                outcome.set_exception(SourceError(describe(error)))

        # A daemon, unlike an executor's thread, lets the process end while it still hangs.
        threading.Thread(target=run, daemon=True).start()
        before = 0
        while not wait([outcome], self._timeout).done:
            if before == (before := progress()):
                raise SourceError(f"No answer for {self._timeout:g} seconds.")
        return outcome.result()
