"""Which mishaps fall. Each has dice of its own, so that leaving one out moves no other."""

from collections.abc import Callable, Collection, Mapping
from random import Random
from typing import Any, NamedTuple, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])


class Mishap(NamedTuple):
    name: str
    place: str

    def __str__(self) -> str:
        return f"{self.name}@{self.place}"


class Luck:
    def __init__(self, seed: int, only: Collection[Mishap] | None = None) -> None:
        self.seed, self._only = seed, only
        self.fallen: list[Mishap] = []

    def strike(self, place: str, chances: Mapping[Function, float]) -> Function | None:
        """The one of these mishaps that falls there, if any does."""
        roll = Random(f"{self.seed} {place}").random()
        for function, chance in chances.items():
            if (roll := roll - chance) < 0:
                mishap = Mishap(function.__name__, place)
                if self._only is not None and mishap not in self._only:
                    return None
                self.fallen.append(mishap)
                return function
        return None

    def dice(self, purpose: str) -> Random:
        return Random(f"{self.seed} dice {purpose}")
