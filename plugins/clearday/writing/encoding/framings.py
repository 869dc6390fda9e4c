"""How each framing that can be written lays out its detail records."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from clearday.layouts import Edition
from clearday.layouts.framings import Framing
from clearday.writing.encoding.mro import mro_details
from clearday.writing.encoding.records import Record, encode_record


class FramingWriter(NamedTuple):
    details: Callable[[Edition, Iterable[Record]], Iterator[str]]
    """The text of each physical record."""
    line_end: str


def _fixed_details(edition: Edition, records: Iterable[Record]) -> Iterator[str]:
    return (encode_record(record.layout, record.values) for record in records)


FRAMINGS: dict[Framing, FramingWriter] = {
    "fixed": FramingWriter(_fixed_details, line_end="\n"),
    "mro": FramingWriter(mro_details, line_end=""),
}
