"""What really happened, and the records that tell of it."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal

from clearday.layouts import Format
from clearday.simulation.desk import Terms
from clearday.writing.encoding import Record

Cash = dict[date, Decimal | None]
"""What we receive on each day. None while even the clearing house does not know how much."""


@dataclass(eq=False)
class File:
    """As its sender made it."""

    format: Format
    day: date
    next_day: date
    """The next on which its service settles."""
    label: str = ""
    lines: list["Line"] = field(default_factory=list)

    def add(self, record: Record) -> "Line":
        self.lines.append(Line(self, record))
        return self.lines[-1]

    def __str__(self) -> str:
        return f"{self.format.name}{self.label}/{self.day}"


@dataclass(frozen=True, eq=False)
class Line:
    file: File
    record: Record


@dataclass(frozen=True)
class Version:
    """What a deal is worth from some moment on."""

    cash: Cash
    day: date
    line: Line | None
    """The record that says so. A record that NSCC lost has none."""
    summary: File | None = None
    """The file whose totals hold it."""


@dataclass
class Deal:
    """A trade, or one cycle's funds."""

    source: str
    reference: str
    versions: list[Version] = field(default_factory=list)
    parts: list[Line] = field(default_factory=list)
    """Records that make sense only together, as FICC's submission and its comparison do."""
    unconfirmed: Cash = field(default_factory=dict)
    """What we have submitted and, by the season's end, had neither agreed nor turned down."""


@dataclass
class Need:
    """Something for a person to do, from when all of `shown_by` is read until `ended_by` is."""

    kind: str
    reference: str
    day: date
    shown_by: Collection[Line | File]
    ended_by: Line | None = None


@dataclass(frozen=True, eq=False)
class Mending:
    """A person adjusts a record, once, in whichever file has it then."""

    at: datetime
    action: str
    values: dict[str, object]
    """The true ones, to set."""


@dataclass(frozen=True, eq=False)
class Parcel:
    """What reaches us of a file."""

    file: File
    lines: list[Line]
    created_at: datetime
    arrives_at: datetime
    label: str = ""
    is_cut: bool = False
    damage: tuple[Line, Record] | None = None
    """A line, and what stands in its place."""
    hides_dates: bool = False
    """The damage leaves no way to see which day the record is about."""
    withdrawn_at: datetime = datetime.max
    mending: Mending | None = None
    """Of the damage."""

    def as_of(self, now: datetime) -> "Parcel":
        """A stray record, which is to be voided, takes nothing away from what a parcel tells."""
        is_whole = self.mending and (self.mending.at <= now or self.mending.action == "void")
        return replace(self, damage=None) if is_whole else self


@dataclass(frozen=True)
class Book:
    """The firm's own open trades at the end of a day."""

    day: date
    rows: list[Terms]
    left_out: frozenset[str]
    """The references of true trades that it lacks."""


@dataclass
class History:
    files: list[File] = field(default_factory=list)
    deals: list[Deal] = field(default_factory=list)
    needs: list[Need] = field(default_factory=list)
    fails: dict[File, list[tuple[str, Decimal]]] = field(default_factory=dict)
    """The CUSIP and money of what was failing on the evening of each 1019."""
    rebates: dict[File, Decimal] = field(default_factory=dict)
    """What the loans of each book earn us in a year."""
    books: list[Book] = field(default_factory=list)
    disputed: set[str] = field(default_factory=set)
    """References on which our book and NSCC have had reason to differ."""
