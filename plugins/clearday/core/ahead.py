"""Lets one stage of a pipeline work while the next takes its last result."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


@contextmanager
def one_ahead(items: Iterable[T]) -> Iterator[Iterator[T]]:
    """Makes each item in another thread, which has ended by the time that the block has."""
    boxed = ((item,) for item in items)

    def take() -> tuple[T] | None:
        return next(boxed, None)

    def taken(thread: ThreadPoolExecutor) -> Iterator[T]:
        upcoming = thread.submit(take)
        while box := upcoming.result():
            upcoming = thread.submit(take)
            yield box[0]

    with ThreadPoolExecutor(max_workers=1) as thread:
        yield taken(thread)
