"""What every desk shares: today's date, the securities with their prices, and the other firms."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from itertools import accumulate, product
from random import Random
from typing import TypeVar

from stdnum import cusip

from clearday.settings.business_days import Calendar

T = TypeVar("T")

FICC_MEMBER = "9501"
CLEARING_NUMBER = "0501"
LONG_CLEARING_NUMBER = CLEARING_NUMBER.zfill(8)

_CUSIP_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_PLACES = ("HARBOR", "SUMMIT", "PRAIRIE", "GRANITE", "LAKESIDE", "CANYON", "MERIDIAN", "CEDAR")
_TRADES = ("ENERGY", "FOODS", "BANCORP", "RAIL", "HEALTH", "METALS", "SOFTWARE", "RETAIL", "AIR")
_FORMS = ("INC", "CORP", "HOLDINGS", "GROUP")


@dataclass
class Security:
    cusip: str
    name: str
    price: Decimal


class Market:
    """The lists are in order of popularity, for `favourite` to pick from."""

    def __init__(
        self,
        random: Random,
        today: date,
        *,
        member: str = FICC_MEMBER,
        clearing_number: str = CLEARING_NUMBER,
        calendar: Callable[[date, int], date] | None = None,
    ) -> None:
        self._random = random
        self._calendar = calendar or settlement_day
        self.member, self.clearing_number = member, clearing_number
        self.today = today
        names = [" ".join(words) for words in product(_PLACES, _TRADES, _FORMS)]
        issuers = zip(random.sample(range(100, 89_999), len(names)), names, strict=True)
        self.stocks = [
            _security(f"{number:05}{random.choice(_CUSIP_LETTERS)}10", name, self._stock_price())
            for number, name in issuers
        ]
        random.shuffle(self.stocks)
        self.funds = [
            _security(f"92290{digit}50", f"{place} INDEX FUND", self._stock_price())
            for digit, place in enumerate(_PLACES)
        ]
        self.treasuries = [
            _security(f"91282C{issue}", "US TREASURY NOTE", self._treasury_price())
            for issue in random.sample([a + b for a, b in product("JKLM", _CUSIP_LETTERS)], 30)
        ]
        self.gcf_cusips = [with_check_digit(f"371487A{letter}") for letter in "ELHDKQ"]
        self.ficc_members = [str(number) for number in random.sample(range(9502, 9899), 24)]
        self.clearing_firms = [f"{number:04}" for number in random.sample(range(502, 999), 40)]
        self.repo_rate = Decimal("3.90")

    def open(self, day: date) -> None:
        """Moves on to a new day, and moves prices a little."""
        self.today = day
        for security in (*self.stocks, *self.funds):
            move = Decimal(self._random.randint(-200, 200)) / 10_000
            security.price = max(to_cent(security.price * (1 + move)), Decimal("1.00"))
        for security in self.treasuries:
            security.price += Decimal(self._random.randint(-4, 4)) / 32
        self.repo_rate = Decimal(self._random.randint(386, 394)) / 100

    def day(self, offset: int) -> date:
        """The settlement day that is so many after today, or before it."""
        return self._calendar(self.today, offset)

    def _stock_price(self) -> Decimal:
        return cents(int(self._random.lognormvariate(8.6, 0.8)) + 300)

    def _treasury_price(self) -> Decimal:
        return Decimal(self._random.randint(94 * 32, 103 * 32)) / 32


def favourite(random: Random, choices: Sequence[T]) -> T:
    """Picks as business is spread: the second choice gets half as much as the first, and so on."""
    return random.choices(choices, cum_weights=_harmonic_sums(len(choices)))[0]


def deal(random: Random, weights: dict[T, int]) -> Iterator[T]:
    """Each choice once, so that even a small run shows them all; then by weight, without end."""
    choices, sums = list(weights), list(accumulate(weights.values()))
    yield from choices
    while True:
        yield from random.choices(choices, cum_weights=sums, k=100)


def clock_time(random: Random, first_hour: int, last_hour: int) -> time:
    minutes, second = divmod(random.randrange(first_hour * 3600, last_hour * 3600), 60)
    return time(*divmod(minutes, 60), second)


def cents(count: int) -> Decimal:
    return Decimal(count).scaleb(-2)


def to_cent(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def repo_interest(start_amount: Decimal, rate: Decimal, start: date, end: date) -> Decimal:
    return to_cent(start_amount * rate * (end - start).days / 36_000)


def with_check_digit(stem: str) -> str:
    return f"{stem}{cusip.calc_check_digit(stem)}"


@cache
def settlement_day(start: date, offset: int) -> date:
    return Calendar().settlement_day(start, offset)


@cache
def _harmonic_sums(count: int) -> list[float]:
    return list(accumulate(1 / rank for rank in range(1, count + 1)))


def _security(stem: str, name: str, price: Decimal) -> Security:
    return Security(with_check_digit(stem), name, price)
