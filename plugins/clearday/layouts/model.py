"""Formats, layouts and fields, and the columns that a decoded record has."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

Framing = Literal["fixed", "mro"]
ColumnType = Literal[
    "text", "integer", "bigint", "numeric", "date", "time", "timestamp", "boolean", "text[]"
]

COLUMN_TYPES: dict[str, ColumnType | None] = {
    "text": "text",
    "code": "text",
    "as_supplied": "text",  # an echo of rejected input, so never checked
    "account": "text",  # a customer's account number: masked past staging
    "flag": "boolean",
    "int": "bigint",
    "implied": "numeric",  # digits only; `implied:2` has two decimals
    "money": "numeric",  # 1,234.50
    "decimal": "numeric",  # a price or rate as a member typed it, fractions included
    "comma_decimal": "numeric",  # 1234,5
    "date_ymd": "date",
    "date_mdy": "date",
    "date_mdy_slash": "date",
    "time_hms": "time",
    "timestamp": "timestamp",
    "secret": None,  # blanked as the record is read
    "filler": None,  # should be blank
    "reserved": None,  # may hold anything
}
"""Every kind of field, with the type of its column; None for the kinds that have no column."""

UNKNOWN = "unknown"
"""The name of the layout that keeps records whose type has no layout."""


@dataclass(frozen=True)
class Field:
    name: str
    """Fillers are told apart by their first byte: `filler_35`, `overflow_filler_35`."""
    start: int
    end: int
    kind: str
    scale: int = 0
    in_overflow: bool = False

    @property
    def width(self) -> int:
        return self.end - self.start + 1

    @property
    def span(self) -> slice:
        return slice(self.start - 1, self.end)

    @property
    def column_type(self) -> ColumnType | None:
        return COLUMN_TYPES[self.kind]


@dataclass(frozen=True)
class Column:
    name: str
    type: ColumnType
    description: str


_ALWAYS = (
    Column("record_number", "integer", "The line or physical record where it starts, from 1."),
    Column("record_size", "integer", "Its length as sent; for MRO, its length field."),
    Column("undecodable", "text[]", "Unreadable fields, and fillers and passwords with data."),
    Column("raw", "text", "The record's text without password or trailing blanks."),
)
_MRO = (
    Column("print_image", "text", "The report text of all its segments."),
    Column("raw_overflow", "text", "Bytes 1-240 of its overflow record, if any."),
)


class Check(NamedTuple):
    """An edit of one field of a header or trailer: it must match `pattern`, and decode."""

    field: str
    pattern: str
    rule: str
    expected: str


@dataclass(frozen=True)
class RuleIds:
    """The ids under which a format reports the faults of its header and trailer."""

    order: str = "FILE-010"
    count: str = "FILE-011"
    length: str = "FILE-012"
    participant: str = "FILE-013"
    filler: str = "FILE-014"


@dataclass(frozen=True)
class Layout:
    """One record type."""

    format_name: str
    framing: Framing
    name: str
    title: str
    main: tuple[Field, ...]
    overflow: tuple[Field, ...] = ()
    id: str | None = None
    """What its `record_id` field holds."""
    recurs: bool = False
    """The service sends the same record day after day, so a repeat is no fault."""
    checks: tuple[Check, ...] = ()
    constants: Mapping[str, str | int] = dataclasses.field(default_factory=dict)
    """What is written in these fields, unless a value is given."""
    right_aligns_money: bool = False
    zero_fills_dates: bool = False
    """A missing date is written as zeros."""

    def __hash__(self) -> int:
        return hash((self.format_name, self.name))

    @property
    def table_name(self) -> str:
        return f"{self.format_name}__{self.name}".replace("-", "_").lower()

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Every field by name. The keys that an overflow repeats are the main record's."""
        main = {field.name: field for field in self.main}
        return main | {field.name: field for field in self.overflow if field.name not in main}

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """What decoding gives and the staging table holds, in order."""
        columns = list(_ALWAYS)
        if self.framing == "mro":
            columns += _MRO
        for field in self.fields.values():
            where = (
                f"{'Overflow bytes' if field.in_overflow else 'Bytes'} {field.start}-{field.end}"
            )
            if field.column_type:
                columns.append(Column(field.name, field.column_type, f"{where}."))
            if field.kind == "decimal":
                columns.append(Column(f"{field.name}_text", "text", f"{where}, as typed."))
        return tuple(columns)


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    revision: str
    framing: Framing
    record_length: int
    sent_by: Literal["firm", "service"]
    details: dict[str, Layout]
    header: Layout | None = None
    trailer: Layout | None = None
    unknown: Layout | None = None
    snapshot: Literal["arrival", "header_time"] | None = None
    """Which of two files of one participant, zone and date wins. None: files add up."""
    header_signature: str | None = None
    """A pattern for the start of the header that tells this format from the others."""
    signatures: Sequence[str] = ()
    """Patterns for the start of a detail record. One is enough, so a faulty record still tells."""
    datatrak_ids: Sequence[str] = ()
    rules: RuleIds = RuleIds()
    trailer_extra: int = 0
    """How many records the trailer is expected to count beyond the details."""
    numbers_logical_records: bool = False
    """The segments of one MRO record may share a number."""

    @property
    def staged_layouts(self) -> tuple[Layout, ...]:
        return (*self.details.values(), *([self.unknown] if self.unknown else []))
