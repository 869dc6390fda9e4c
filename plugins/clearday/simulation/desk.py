"""A desk makes one service's records, day after day, mostly by playing stories."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from random import Random
from typing import Any, ClassVar

from clearday.layouts import Layout
from clearday.simulation.market import Market, deal
from clearday.writing.encoding import Record

Terms = dict[str, Any]
"""What is known of a trade, transfer or loan, by field name; more than any one layout holds."""

Story = Iterator[Record | None]
"""The records of one trade or transfer, in order. It yields NEXT_DAY to wait for the morning."""
Weights = dict[Callable[[], Story], int]

NEXT_DAY = None


class Desk(ABC):
    formats: ClassVar[tuple[str, ...]]

    def __init__(self, market: Market, random: Random) -> None:
        self.market = market
        self.random = random

    @abstractmethod
    def files(self, sizes: Mapping[str, int]) -> dict[str, Iterator[Record]]:
        """Today's records by format, about `sizes` of those wanted. Read each out, in order."""

    def watch(self, name: str, sent: Iterator[Record]) -> Iterator[Record]:
        """Passes on a file's records, planted faults and all, for a desk that answers them."""
        return sent


class Stories:
    """Starts stories of several kinds, each as often as its weight says, and resumes them."""

    def __init__(self, random: Random, weights: Weights) -> None:
        self._kinds = deal(random, weights)
        self._waiting: list[Story] = []

    def play_day(self, is_enough: Callable[[int], bool]) -> Iterator[Record]:
        """Resumes yesterday's stories, then starts new ones until the records are enough."""
        resumed, self._waiting = iter(self._waiting), []
        count = 0
        while story := next(resumed, None) or (not is_enough(count) and next(self._kinds)()):
            for record in story:
                if record is NEXT_DAY:
                    self._waiting.append(story)
                    break
                count += 1
                yield record


def wait(days: int) -> Story:
    return iter([NEXT_DAY] * days)


def record_of(layout: Layout, terms: Terms, print_image: str = "") -> Record:
    """A record with those of the terms that the layout has a field for."""
    fields = layout.fields
    return Record(layout, {name: terms[name] for name in terms if name in fields}, print_image)


def mro_record(layout: Layout, terms: Terms) -> Record:
    subject = terms.get("xref") or terms.get("cusip") or ""
    return record_of(layout, terms, f"{layout.title.upper()}\t{subject}\r\n")
