"""Stretches of the calendar around an awkward day. The closings are as they were, not computed."""

from dataclasses import dataclass
from datetime import date, timedelta

MAX_DAYS = 40
"""The closings below reach far enough for this many."""


def _days(text: str) -> frozenset[date]:
    return frozenset(map(date.fromisoformat, text.split()))


_ALL_CLOSED = _days("""
    2023-02-20 2023-05-29 2023-06-19 2023-07-04 2024-11-28 2024-12-25 2025-01-01 2025-01-20
    2025-02-17 2025-04-18 2025-05-26 2025-06-19 2025-07-04 2025-09-01 2025-11-27 2025-12-25
""")
_BANKS_CLOSED = _days("2025-10-13 2025-11-11")
_ONLY_FICC_OPEN = _days("2023-04-07")
_EXCHANGE_CLOSED = _days("2025-01-09")

_MIDDLES = {
    "Columbus Day": date(2025, 10, 13),
    "a Good Friday on which FICC settles": date(2023, 4, 7),
    "the exchange's closing of 2025-01-09": date(2025, 1, 9),
    "a Good Friday on which nothing settles": date(2025, 4, 18),
}


@dataclass(frozen=True)
class Season:
    name: str
    days: tuple[date, ...]
    """Those on which some service is open."""


@dataclass(frozen=True)
class Opening:
    """The weekdays on which something is done."""

    closed: frozenset[date]

    def __contains__(self, day: date) -> bool:
        return day.weekday() < 5 and day not in self.closed

    def after(self, day: date, count: int) -> date:
        step = timedelta(days=1 if count > 0 else -1)
        for _ in range(abs(count)):
            day += step
            while day not in self:
                day += step
        return day


FICC_SETTLES = Opening(_ALL_CLOSED | _BANKS_CLOSED)
STOCKS_SETTLE = Opening(_ALL_CLOSED | _BANKS_CLOSED | _ONLY_FICC_OPEN)
STOCKS_TRADE = Opening(_ALL_CLOSED | _ONLY_FICC_OPEN | _EXCHANGE_CLOSED)
_ANY = Opening(_ALL_CLOSED)


def season_of(seed: int, days: int) -> Season:
    name, middle = list(_MIDDLES.items())[seed % len(_MIDDLES)]
    first = _ANY.after(middle, -(days // 2))
    return Season(name, tuple(_ANY.after(first, count) for count in range(days)))
