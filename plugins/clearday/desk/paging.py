"""Which rows of a long list a page shows."""

from dataclasses import dataclass
from typing import ClassVar, Self

from clearday.desk.visit import Visit


@dataclass(frozen=True)
class Paging:
    number: int
    size: ClassVar[int] = 100

    @classmethod
    def of(cls, visit: Visit) -> Self:
        return cls(visit.number("page") or 1)

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    def last(self, total: int) -> int:
        return max(1, -(-total // self.size))
