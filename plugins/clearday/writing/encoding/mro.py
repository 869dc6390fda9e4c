"""Records to MRO's numbered segments and overflows."""

from collections.abc import Iterable, Iterator

from clearday.layouts import Edition
from clearday.reading.mro.physical import DATA_LENGTH, MAX_MRO_RECORDS, PREFIX_LENGTH, RECORD_LENGTH
from clearday.writing.encoding.fields import UnfitValueError
from clearday.writing.encoding.records import Record, encode_record

NO_CHECKSUM = "00000"
_SEGMENT_SIZE = RECORD_LENGTH - PREFIX_LENGTH
_DATA_SIZE = DATA_LENGTH - PREFIX_LENGTH


def physical_count(record: Record) -> int:
    """How many of a file's physical records a detail takes."""
    return -(-(_DATA_SIZE + len(record.print_image)) // _SEGMENT_SIZE) + _has_overflow(record)


def mro_details(edition: Edition, records: Iterable[Record]) -> Iterator[str]:
    number = 0
    for text in (text for record in records for text in _logical_records(record)):
        for index, (location, segment) in enumerate(
            _segments(text, edition.record_length - PREFIX_LENGTH)
        ):
            number += index == 0 or not edition.numbers_logical_records
            if number > MAX_MRO_RECORDS:
                raise UnfitValueError(f"an MRO file holds {MAX_MRO_RECORDS:,} records at most")
            yield f"{number:05}{PREFIX_LENGTH + len(segment):05}{NO_CHECKSUM}{location}{segment}"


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


def _segments(text: str, size: int) -> Iterator[tuple[str, str]]:
    """Cuts a logical record into pieces, marked 3 (only), or 1 (first), 0 and 2 (last)."""
    for start in range(0, len(text), size):
        is_first, is_last = start == 0, start + size >= len(text)
        yield str(is_first + 2 * is_last), text[start : start + size]
