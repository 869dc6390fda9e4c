"""Formats, their editions, layouts and fields, and the columns that a decoded record has."""

import dataclasses
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

from clearday.layouts.framings import TRAITS, Column, Framing, Traits
from clearday.layouts.kinds import COLUMN_TYPES, KEPT_AS_TYPED, ColumnType

DateOrder = Literal["mdy", "dmy"]
Snapshot = Literal["arrival", "header_time", "feed"]
"""What decides between two files of one participant, zone and date. `feed` is arrival, among the
files of one feed."""

UNKNOWN = "unknown"
"""The name of the layout that keeps records whose type has no layout."""
CELL_SEPARATOR = "\t"
"""Stands between the cells in the `raw` of a table's row. No cell there holds one."""


class Field(NamedTuple):
    name: str
    """Fillers are told apart by their first byte: `filler_35`, `overflow_filler_35`."""
    start: int
    end: int
    """For a cell, both are its place among the format's columns, and so in `raw`, from 1."""
    kind: str
    scale: int = 0
    """The number after the kind's colon."""
    in_overflow: bool = False
    words: tuple[tuple[str, str], ...] = ()
    """What a table may have in place of a code, each with its code."""
    is_cell: bool = False
    headings: tuple[str, ...] = ()
    """What a table may call it, besides its name."""
    hints: tuple[str, ...] = ()
    """Headings that often mean it, but not surely: they are suggested, and never taken."""
    is_optional: bool = False
    """A table may lack this column."""

    @property
    def width(self) -> int:
        return self.end - self.start + 1

    @property
    def span(self) -> slice:
        return slice(self.start - 1, self.end)

    @property
    def column_type(self) -> ColumnType | None:
        return COLUMN_TYPES[self.kind]

    @property
    def is_label(self) -> bool:
        """It is nothing that a row of totals would add up."""
        return self.column_type not in ("numeric", "bigint")

    @property
    def place(self) -> str:
        if self.is_cell:
            return f"cell {self.start}"
        return f"{'overflow ' * self.in_overflow}bytes {self.start}-{self.end}"

    def span_in(self, raw: str) -> slice:
        """Where it is in one record's text, whatever the framing."""
        if not self.is_cell:
            return self.span
        cells = raw.split(CELL_SEPARATOR)
        start = sum(len(cell) + 1 for cell in cells[: self.start - 1])
        return slice(start, start + sum(map(len, cells[self.span])))


class Requirement(NamedTuple):
    """An edit of one field of a header or trailer: it must match `pattern`, and decode."""

    field: str
    pattern: str
    rule: str
    expected: str


class EmbeddedAccount(NamedTuple):
    """A text field that, under some codes of another field, ends in a customer's account."""

    field: str
    after: int
    """How many of its characters come before the account."""
    code_field: str
    codes: tuple[str, ...]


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
    """One record type of one edition. Layouts that differ are unequal, so one can key a cache."""

    format_name: str
    edition_name: str
    framing: Framing
    name: str
    title: str
    main: tuple[Field, ...]
    overflow: tuple[Field, ...] = ()
    id: str | None = None
    """What its `id_field` holds."""
    id_field: str = "record_id"
    date_field: str = "file_date"
    """Of a header: the field that has the business date."""
    is_unpadded: bool = False
    """A header or trailer that may end with its fields, however long the details are."""
    embedded_account: EmbeddedAccount | None = None
    recurs: bool = False
    """The service sends the same record day after day, so a repeat is no fault."""
    requirements: tuple[Requirement, ...] = ()
    constants: Mapping[str, str | int] = dataclasses.field(default_factory=dict)
    """What is written in these fields, unless a value is given."""
    right_aligns_money: bool = False
    zero_fills_dates: bool = False
    """A missing date is written as zeros."""
    shared_columns: tuple[Column, ...] = ()
    """The columns of this record type in all editions, if there are several."""

    def __hash__(self) -> int:
        return hash((self.format_name, self.edition_name, self.name))

    @property
    def traits(self) -> Traits:
        return TRAITS[self.framing]

    @property
    def table_name(self) -> str:
        return f"{self.format_name}__{self.name}".replace("-", "_").lower()

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Every field by name. The keys that an overflow repeats are the main record's."""
        main = {field.name: field for field in self.main}
        return main | {field.name: field for field in self.overflow if field.name not in main}

    @property
    def last_field_end(self) -> int:
        """The last byte before the final filler."""
        return max(field.end for field in self.main if field.column_type)

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """What decoding gives and the staging table holds, in order. Other editions' are null."""
        return self.shared_columns or (*self.traits.columns, *self._field_columns())

    def _field_columns(self) -> Iterator[Column]:
        for field in self.fields.values():
            where = field.place.capitalize()
            if field.column_type:
                yield Column(field.name, field.column_type, f"{where}.")
            if field.kind in KEPT_AS_TYPED:
                yield Column(f"{field.name}_text", "text", f"{where}, as typed.")


@dataclass(frozen=True, kw_only=True)
class Edition:
    """A format as it was published at one time: all that reading or writing its bytes needs."""

    format_name: str
    name: str
    revision: str
    framing: Framing
    details: dict[str, Layout]
    bytes_of: str
    """The first edition that has these very bytes. From it, this one differs only in its edits."""
    since: date | None = None
    """The first business date that it is for."""
    service: str | None = None
    """Whose calendar its dates follow."""
    is_extension: bool = False
    record_length: int = 0
    """0 for a table."""
    header: Layout | None = None
    trailer: Layout | None = None
    unknown: Layout | None = None
    header_signature: str | None = None
    """A pattern for the start of the header that tells this format from the others."""
    test_signature: str | None = None
    """A pattern for the start of a test transmission's header."""
    signatures: Sequence[str] = ()
    """Patterns for the start of a detail record. One is enough, so a faulty record still tells."""
    datatrak_ids: Sequence[str] = ()
    autoroute_ids: Sequence[str] = ()
    """The products that AutoRoute delivers it as. They tell a delivery with no records."""
    rules: RuleIds = RuleIds()
    trailer_extra: int = 0
    """How many records the trailer is expected to count beyond the details."""
    numbers_logical_records: bool = False
    """The segments of one MRO record may share a number."""
    padding: str | None = None
    """A record of this character alone only fills a block, as a blank line might."""
    date_order: DateOrder | None = None
    """How a table's `01/02/2026` reads, unless the reader is told."""

    def __hash__(self) -> int:
        return hash((self.format_name, self.name))

    @property
    def traits(self) -> Traits:
        return TRAITS[self.framing]

    @property
    def has_sign(self) -> bool:
        """Its content can tell its format."""
        return bool(self.header_signature or self.signatures or self.traits.has_cells)

    @property
    def staged_layouts(self) -> tuple[Layout, ...]:
        return (*self.details.values(), *([self.unknown] if self.unknown else []))


@dataclass(frozen=True, kw_only=True)
class Format:
    """What all editions share: the staging tables, the snapshots and the marts."""

    name: str
    title: str
    sent_by: Literal["firm", "service"]
    editions: tuple[Edition, ...]
    """The oldest first."""
    snapshot: Snapshot | None = None
    """None: files add up."""

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def latest(self) -> Edition:
        return self.editions[-1]

    @property
    def framing(self) -> Framing:
        return self.latest.framing

    @property
    def service(self) -> str | None:
        return self.latest.service

    @property
    def is_extension(self) -> bool:
        return self.latest.is_extension

    @cached_property
    def details(self) -> dict[str, Layout]:
        """Every record type of any edition, as the last edition that has it lays it out."""
        return {name: layout for each in self.editions for name, layout in each.details.items()}

    @property
    def staged_layouts(self) -> tuple[Layout, ...]:
        """One for each staging table."""
        unknowns = [each.unknown for each in self.editions if each.unknown]
        return (*self.details.values(), *unknowns[-1:])

    def edition(self, name: str | None) -> Edition | None:
        return next((each for each in self.editions if each.name == name), None)


def pick_edition(
    format: Format, allowed: Collection[Edition], business_date: date | None, pin: str | None
) -> Edition:
    """Of the editions that a file's content allows: the pinned one, else that of its date.

    A pin that names none of them has no effect, since one setting may stand for all formats.
    """
    editions = [each for each in format.editions if each in allowed]
    pinned = [each for each in editions if each.name == pin]
    begun = [each for each in editions if (each.since or date.min) <= (business_date or date.max)]
    return (pinned or begun or editions[:1])[-1]
