"""Walks an MRO file once, for recognition, the search for passwords and the reading alike."""

from collections.abc import Iterator
from typing import NamedTuple

from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.content import Content
from clearday.reading.mro.physical import DATA_LENGTH, physical_records

_LEAST = f"{DATA_LENGTH:05}"
_OVERHEAD = 64
"""The bytes that a string in a list takes beyond its text."""


class _Walked(NamedTuple):
    records: list[str]
    refusal: RefusedFileError | None = None
    """What ended the walk."""


def kept_records(content: Content, record_length: int) -> Iterator[str]:
    """The physical records. A file that is too large to keep is walked again each time."""
    if not (walked := content.once(_walk, record_length)):
        return _unpadded(content, record_length)
    return (
        _then_refusing(walked.records, walked.refusal) if walked.refusal else iter(walked.records)
    )


def _walk(content: Content, record_length: int) -> _Walked | None:
    records, size = [], 0
    try:
        for record in _unpadded(content, record_length):
            records.append(record)
            size += len(record) + _OVERHEAD
            if size > limits.KEPT_MRO_BYTES:
                return None
    except RefusedFileError as refusal:
        return _Walked(records, refusal)
    return _Walked(records)


def _unpadded(content: Content, record_length: int) -> Iterator[str]:
    """A plain record is cut off where its length field says. It reads the same, in less room."""
    for sent in physical_records(content.source(), record_length):
        is_plain = sent[:10].isdecimal() and sent.isascii() and sent[5:10] >= _LEAST
        yield sent[: int(sent[5:10])] if is_plain else sent


def _then_refusing(records: list[str], refusal: RefusedFileError) -> Iterator[str]:
    yield from records
    raise refusal
