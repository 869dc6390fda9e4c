"""Walks an MRO file once, for recognition, the search for passwords and the reading alike."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.content import Content
from clearday.reading.mro.physical import DATA_LENGTH, RECORD_LENGTH, physical_runs

_SIZES = {f"{size:05}": size for size in range(DATA_LENGTH, RECORD_LENGTH)}
_OVERHEAD = 64
"""The bytes that a string in a list takes beyond its text."""


class _Walked(NamedTuple):
    records: list[str]
    refusal: RefusedFileError | None = None
    """What ended the walk."""


def kept_records(content: Content, record_length: int) -> Iterator[str]:
    """The physical records. A file that is too large to keep is walked again each time."""
    if not (walked := content.once(_walk, record_length)):
        return chain.from_iterable(_unpadded(content, record_length))
    return (
        _then_refusing(walked.records, walked.refusal) if walked.refusal else iter(walked.records)
    )


def _walk(content: Content, record_length: int) -> _Walked | None:
    records: list[str] = []
    size = 0
    try:
        for run in _unpadded(content, record_length):
            records += run
            size += sum(map(len, run)) + _OVERHEAD * len(run)
            if size > limits.KEPT_MRO_BYTES:
                return None
    except RefusedFileError as refusal:
        return _Walked(records, refusal)
    return _Walked(records)


def _unpadded(content: Content, record_length: int) -> Iterator[list[str]]:
    """A plain record is cut off where its length field says. It reads the same, in less room."""
    for run in physical_runs(content.source(), record_length):
        if max(map(len, run), default=0) <= DATA_LENGTH:
            yield run
            continue
        yield [
            sent[: _SIZES.get(sent[5:10])] if sent.isascii() and sent[:5].isdecimal() else sent
            for sent in run
        ]


def _then_refusing(records: list[str], refusal: RefusedFileError) -> Iterator[str]:
    yield from records
    raise refusal
