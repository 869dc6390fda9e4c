"""Records to whole files: headers, trailers, counts, MRO segments and the DATATRAK envelope."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from clearday.layouts import Format, Layout
from clearday.reading.mro.physical import DATA_LENGTH, MAX_MRO_RECORDS, PREFIX_LENGTH, RECORD_LENGTH
from clearday.writing.encoding.fields import UnfitValueError
from clearday.writing.encoding.records import Values, encode_record

_SEGMENT_SIZE = RECORD_LENGTH - PREFIX_LENGTH
_DATA_SIZE = DATA_LENGTH - PREFIX_LENGTH
_NO_CHECKSUM = "00000"


class Record(NamedTuple):
    """One detail. An MRO overflow follows if one of its fields is filled or `continuation` is 1."""

    layout: Layout
    values: Values
    print_image: str = ""


@dataclass(frozen=True)
class Envelope:
    """DATATRAK's header and trailer. A system id that starts with 4 marks a test."""

    system_id: str
    originator: str
    day: date

    def __post_init__(self) -> None:
        if len(self.system_id) != 5 or len(self.originator) != 4:
            raise UnfitValueError("a system id has 5 characters, and an originator 4")


def encode_file(
    format: Format,
    records: Iterable[Record],
    *,
    header: Values | None = None,
    trailer: Values | None = None,
    envelope: Envelope | None = None,
) -> Iterator[bytes]:
    """Gives a file piece by piece, in Latin-1, with a line feed after each record but in MRO."""
    texts = _framed(format, records, header or {}, trailer or {})
    line_end = "" if format.framing == "mro" else "\n"
    for text in _enveloped(texts, envelope) if envelope else texts:
        yield (text.ljust(format.record_length) + line_end).encode("latin-1")


def physical_count(record: Record) -> int:
    """How many of a file's physical records a detail takes."""
    return -(-(_DATA_SIZE + len(record.print_image)) // _SEGMENT_SIZE) + _has_overflow(record)


def _framed(
    format: Format, records: Iterable[Record], header: Values, trailer: Values
) -> Iterator[str]:
    if format.header:
        yield encode_record(format.header, header)
    if format.framing == "mro":
        details = _mro_details(format, records)
    else:
        details = (encode_record(record.layout, record.values) for record in records)
    count = 0
    for text in details:
        count += 1
        yield text
    if format.trailer:
        known = {
            "record_count": count + format.trailer_extra,
            "participant_id": header.get("participant_id"),
            "checksum": _NO_CHECKSUM,
        }
        derived = {name: value for name, value in known.items() if name in format.trailer.fields}
        yield encode_record(format.trailer, {**derived, **trailer})


def _mro_details(format: Format, records: Iterable[Record]) -> Iterator[str]:
    number = 0
    for text in (text for record in records for text in _logical_records(record)):
        for index, (location, segment) in enumerate(_segments(text)):
            number += index == 0 or not format.numbers_logical_records
            if number > MAX_MRO_RECORDS:
                raise UnfitValueError(f"an MRO file holds {MAX_MRO_RECORDS:,} records at most")
            yield f"{number:05}{PREFIX_LENGTH + len(segment):05}{_NO_CHECKSUM}{location}{segment}"


def _logical_records(record: Record) -> Iterator[str]:
    layout, values, print_image = record
    if _has_overflow(record):
        yield encode_record(layout, {**values, "continuation": "1"}) + print_image
        yield encode_record(layout, {**values, "continuation": "2"}, overflow=True)
    else:
        yield encode_record(layout, values) + print_image


def _has_overflow(record: Record) -> bool:
    layout, values, _ = record
    if not layout.overflow:
        return False
    if "continuation" in values:
        return bool(values["continuation"] == "1")
    return any(
        layout.fields[name].in_overflow and value is not None for name, value in values.items()
    )


def _segments(text: str) -> Iterator[tuple[str, str]]:
    """Cuts a logical record into pieces, marked 3 (only), or 1 (first), 0 and 2 (last)."""
    for start in range(0, len(text), _SEGMENT_SIZE):
        is_first, is_last = start == 0, start + _SEGMENT_SIZE >= len(text)
        yield str(is_first + 2 * is_last), text[start : start + _SEGMENT_SIZE]


def _enveloped(texts: Iterable[str], envelope: Envelope) -> Iterator[str]:
    ids = f".S{envelope.system_id}.E00.C{envelope.originator}.S{envelope.originator}"
    yield f"HDR{ids}{envelope.day:%m%d%Y}"
    count = 0
    for text in texts:
        count += 1
        yield text
    yield f"END{ids}{count:07}"
