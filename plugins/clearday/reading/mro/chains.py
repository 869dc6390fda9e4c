"""Proves that no physical record of an MRO file is missing, and that its chains are whole.

The prefixes are compared as columns. Only a record that stands out is looked at by itself.
"""

from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clearday.core.findings import Finding, RefusedFileError
from clearday.layouts import Edition
from clearday.reading import envelope, limits
from clearday.reading.controls import Controls
from clearday.reading.mro.physical import (
    HEADER,
    MAX_MRO_RECORDS,
    PREFIX_LENGTH,
    RECORD_LENGTH,
    TRAILER_ID,
)
from clearday.reading.rules import refusal, warning

Numbers = NDArray[np.int64]

_MIDDLE, _FIRST, _LAST, _ONLY = range(4)
_PLACE_VALUES = 10 ** np.arange(4, -1, -1)


class Segments(NamedTuple):
    """Detail records, in order."""

    sent: list[str]
    numbers: Numbers
    sizes: Numbers
    is_first: NDArray[np.bool_]

    def since(self, place: int) -> "Segments":
        return Segments(
            self.sent[place:], self.numbers[place:], self.sizes[place:], self.is_first[place:]
        )

    def followed_by(self, more: "Segments") -> "Segments":
        return Segments(
            self.sent + more.sent,
            np.append(self.numbers, more.numbers),
            np.append(self.sizes, more.sizes),
            np.append(self.is_first, more.is_first),
        )


class Chains:
    def __init__(self, edition: Edition, controls: Controls) -> None:
        self._edition = edition
        self._controls = controls
        self._count = 0
        self._last_stated = 0
        self._open_since = 0
        """The record that started a chain which has not ended, else 0."""
        self._shares_numbers = None if edition.numbers_logical_records else False
        self.longest = 0
        """The largest length field."""

    def take(self, records: list[str]) -> Segments:
        """Checks the file's next records, and gives those that are no controls."""
        prefixes = np.array(records, f"U{PREFIX_LENGTH}").view(np.int32).reshape(-1, PREFIX_LENGTH)
        digits = prefixes - ord("0")
        is_detail = ((digits[:, :10] >= 0) & (digits[:, :10] <= 9)).all(axis=1)
        is_detail &= prefixes[:, -1] != 0
        numbers = np.arange(len(records)) + self._count + 1
        stated, sizes = digits[:, :5] @ _PLACE_VALUES, digits[:, 5:10] @ _PLACE_VALUES
        segment = digits[:, -1]
        is_first = is_detail & ((segment == _FIRST) | (segment == _ONLY))
        starts = np.maximum(np.maximum.accumulate(numbers * is_first), self._open_since)
        left_open = starts * ((segment == _FIRST) | (segment == _MIDDLE))

        # What the details before each record, and after the last, have left.
        last_detail = np.append(0, is_detail.cumsum())
        last_stated = np.append(self._last_stated, stated[is_detail])[last_detail]
        open_since = np.append(self._open_since, left_open[is_detail])[last_detail]
        is_continued = open_since[:-1] > 0
        if self._shares_numbers is None and is_continued.any():
            self._shares_numbers = bool((stated == last_stated[:-1])[is_continued][0])
        expected = last_stated[:-1] + 1 - (is_continued & bool(self._shares_numbers))

        stands_out = ~is_detail | (last_stated[:-1] == 0) | (stated != expected)
        stands_out |= (sizes > RECORD_LENGTH) | (sizes < PREFIX_LENGTH)
        stands_out |= (segment < _MIDDLE) | (segment > _ONLY) | (is_first == is_continued)
        stands_out |= is_continued & (numbers - open_since[:-1] >= limits.MAX_SEGMENTS)
        for at in np.flatnonzero(stands_out).tolist():
            number, chain = self._count + 1 + at, int(open_since[at])
            if is_detail[at]:
                if not last_stated[at]:
                    self._controls.require_header()
                _check_prefix(number, records[at], int(expected[at]))
                self._check_segment(number, int(sizes[at]), bool(is_first[at]), chain)
            else:
                self._take_control(number, records[at])
                if chain:
                    raise _broken_chain(number, chain)

        self._count += len(records)
        self._last_stated, self._open_since = int(last_stated[-1]), int(open_since[-1])
        self.longest = int(sizes[is_detail].max(initial=self.longest))
        sent = list(compress(records, is_detail.tolist()))
        return Segments(sent, numbers[is_detail], sizes[is_detail], is_first[is_detail])

    def finish(self) -> None:
        if self._open_since:
            raise refusal(
                "MRO-014",
                f"The file is truncated: it ends, with no trailer, in the chain of segments that "
                f"starts at record {self._open_since:,}.",
                self._count,
            )
        self._controls.finish(self._count)

    def _check_segment(self, number: int, size: int, is_first: bool, chain: int) -> None:
        if is_first == bool(chain):
            raise _broken_chain(number, chain)
        if chain and number - chain >= limits.MAX_SEGMENTS:
            raise refusal(
                "FILE-004",
                f"The chain that starts at record {chain:,} has too many segments: "
                f"the limit is {limits.MAX_SEGMENTS:,}.",
                chain,
            )
        if chain and size < PREFIX_LENGTH:
            self._controls.findings.append(too_small(number, size, PREFIX_LENGTH))

    def _take_control(self, number: int, sent: str) -> None:
        header, trailer = self._edition.header, self._edition.trailer
        if sent.startswith(envelope.RECORDS):
            self._controls.envelope.take(number - 1, number, sent)
        elif trailer and sent.startswith(TRAILER_ID):
            self._controls.take_trailer(trailer, number - 1, number, sent)
        elif header and HEADER.match(sent):
            self._controls.take_header(header, number - 1, number, sent)
        else:
            self._controls.require_header()
            raise _unreadable(number, sent)


def too_small(number: int, size: int, least: int) -> Finding:
    message = f"The record's length field is {size}; it should be at least {least}."
    return warning("MRO-012", message, number)


def _check_prefix(number: int, sent: str, expected: int) -> None:
    if int(sent[5:10]) > RECORD_LENGTH:
        message = f"The length field of record {number:,} is above {RECORD_LENGTH}."
        raise refusal("MRO-011", message, number)
    if sent[15] not in "0123":
        message = f"The segment byte (16) of record {number:,} is not 0, 1, 2 or 3."
        raise refusal("MRO-013", message, number)
    stated = int(sent[:5])
    # The specs do not say whether 99999 is followed by 00000 or 00001.
    if stated != expected and not (expected > MAX_MRO_RECORDS and stated <= 1):
        raise refusal(
            "MRO-010",
            f"Record {number:,} has the sequence number {stated}, where {expected} was "
            "expected: a gap or disorder, so a record or segment is missing, repeated or out "
            "of order.",
            number,
        )


def _unreadable(number: int, sent: str) -> RefusedFileError:
    if len(sent) < PREFIX_LENGTH:
        message = f"The file is truncated or corrupt: record {number:,} is cut short."
        return refusal("MRO-001", message, number)
    return refusal(
        "MRO-009",
        f"Record {number:,} is not a trailer, and its sequence number and length (bytes 1-10) are "
        "not digits.",
        number,
    )


def _broken_chain(number: int, chain: int) -> RefusedFileError:
    fault = (
        f"the chain that starts at record {chain:,} has no last segment"
        if chain
        else "it continues a record whose first segment is missing"
    )
    return refusal("MRO-014", f"The segment chain is broken at record {number:,}: {fault}.", number)
