"""Finds a short list of mishaps that still gives a fault."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def shortest(causes: Sequence[T], still_fails: Callable[[list[T]], bool]) -> list[T]:
    """None of the result can be left out. Each is found by bisection, as trials are slow."""
    needed: list[T] = []
    rest = list(causes)
    while rest and not still_fails(needed):
        too_few, enough = 0, len(rest)
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            if still_fails(needed + rest[:middle]):
                enough = middle
            else:
                too_few = middle
        needed.append(rest[enough - 1])
        rest = rest[: enough - 1]
    return needed[::-1]
