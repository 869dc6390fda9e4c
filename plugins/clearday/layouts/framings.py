"""What each way of framing records asks of a layout, and adds to its table."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from clearday.layouts.kinds import (
    BYTE_KINDS,
    CELL_KINDS,
    MAX_RECORD_BYTES,
    MRO_KINDS,
    ColumnType,
    Kind,
)

Framing = Literal["fixed", "mro", "table"]


class Column(NamedTuple):
    name: str
    type: ColumnType
    description: str


class Traits(NamedTuple):
    kinds: Mapping[str, Kind]
    columns: tuple[Column, ...]
    """What a decoded record has besides its fields."""
    has_cells: bool = False
    """Its fields are found by their headings, and have no bytes."""
    data_bytes: tuple[int, int] | None = None
    """What a detail's fields cover, if not the whole record."""
    record_lengths: tuple[int, int] = (1, MAX_RECORD_BYTES)
    header_fields: tuple[str, ...] = ()
    """What reading needs of the header."""
    pads_digits_with_blanks: bool = False


_UNDECODABLE = Column(
    "undecodable", "text[]", "Unreadable fields, and fillers and passwords with data."
)
_OF_BYTES = (
    Column("record_number", "integer", "The line or physical record where it starts, from 1."),
    Column("record_size", "integer", "Its length as sent; for MRO, its length field."),
    _UNDECODABLE,
    Column("raw", "text", "The record's text without password or trailing blanks."),
)
TRAITS: dict[Framing, Traits] = {
    "fixed": Traits(BYTE_KINDS, _OF_BYTES),
    "mro": Traits(
        MRO_KINDS,
        (
            *_OF_BYTES,
            Column("print_image", "text", "The report text of all its segments."),
            Column("raw_overflow", "text", "Bytes 1-240 of its overflow record, if any."),
        ),
        data_bytes=(17, 240),
        record_lengths=(240, 2048),
        header_fields=("character_set", "block_size"),
        pads_digits_with_blanks=True,
    ),
    "table": Traits(
        CELL_KINDS,
        (
            Column("record_number", "integer", "Its row, as a spreadsheet numbers it."),
            Column("record_size", "integer", "The length of raw."),
            _UNDECODABLE,
            Column("raw", "text", "Its cells between tabs, in the format's order and spelling."),
        ),
        has_cells=True,
    ),
}
