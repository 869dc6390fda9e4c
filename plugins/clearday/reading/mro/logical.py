"""Joins an MRO file's physical records into logical ones, and proves that none is missing."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from clearday.core.findings import RefusedFileError
from clearday.layouts import Edition
from clearday.reading import accents, envelope, limits
from clearday.reading.controls import Controls
from clearday.reading.mro.physical import (
    DATA_LENGTH,
    HEADER,
    MAX_MRO_RECORDS,
    PREFIX_LENGTH,
    RECORD_LENGTH,
    TRAILER_ID,
)
from clearday.reading.rules import refusal, warning

RECORD_ID = slice(16, 18)
_FIRST, _LAST, _ONLY = "1", "2", "3"


@dataclass(slots=True)
class LogicalRecord:
    number: int
    size: int
    data: str
    """Bytes 1-240, one character for each."""
    image: list[str] = field(default_factory=list)
    """Each segment's part of the print image, one character for each byte as sent."""
    overflow: str | None = None


class Assembler:
    def __init__(self, edition: Edition, controls: Controls) -> None:
        self._edition = edition
        self._controls = controls
        self._last_number = 0
        self._shares_numbers = None if edition.numbers_logical_records else False
        self.longest = 0
        """The largest length field."""

    def records(self, physical: Iterator[str]) -> Iterator[LogicalRecord]:
        """Each record with its overflow, which is the next record if byte 240 runs 1, 2."""
        main = None
        for record in self._chains(physical):
            if main and record.data[-1] == "2" and record.data[RECORD_ID] == main.data[RECORD_ID]:
                self._check_size(record.number, record.size, DATA_LENGTH)
                main.overflow = record.data
                yield main
                main = None
                continue
            if main:
                yield main
            main = record if record.data[-1] == "1" else None
            if not main:
                yield record
        if main:
            yield main

    def _chains(self, physical: Iterator[str]) -> Iterator[LogicalRecord]:
        chain: LogicalRecord | None = None
        number = 0
        for number, sent in enumerate(physical, 1):
            if not chain and (record := self._plain(number, sent)):
                yield record
                continue
            if not sent[:10].isdecimal() or len(sent) < PREFIX_LENGTH:
                self._take_control(number, sent)
                if chain:
                    raise _broken_chain(number, chain)
                continue
            size, segment = int(sent[5:10]), sent[15]
            self._check_prefix(number, sent, size, is_continued=chain is not None)
            if (segment in (_FIRST, _ONLY)) != (chain is None):
                raise _broken_chain(number, chain)
            if chain:
                self._extend(chain, number, sent, size)
            else:
                data, image = split_segment(sent, self._edition)
                chain = LogicalRecord(number, size, data.ljust(DATA_LENGTH), [image])
            if segment in (_ONLY, _LAST):
                yield chain
                chain = None
        if chain:
            raise refusal(
                "MRO-014",
                f"The file is truncated: it ends, with no trailer, in the chain of segments that "
                f"starts at record {chain.number:,}.",
                number,
            )
        self._controls.finish(number)

    def _plain(self, number: int, sent: str) -> LogicalRecord | None:
        """The quick way for most: one segment of ASCII, the next in line, of a usual size."""
        if sent[15:16] != _ONLY or not sent[:10].isdecimal() or not sent.isascii():
            return None
        stated, size = divmod(int(sent[:10]), 100_000)
        is_usual = DATA_LENGTH <= size <= self.longest and size <= len(sent)
        if stated != self._last_number + 1 or not is_usual:
            return None
        self._last_number = stated
        return LogicalRecord(number, size, sent[:DATA_LENGTH], [sent[DATA_LENGTH:size]])

    def _extend(self, chain: LogicalRecord, number: int, sent: str, size: int) -> None:
        if len(chain.image) >= limits.MAX_SEGMENTS:
            raise refusal(
                "FILE-004",
                f"The chain that starts at record {chain.number:,} has too many segments: "
                f"the limit is {limits.MAX_SEGMENTS:,}.",
                chain.number,
            )
        self._check_size(number, size, PREFIX_LENGTH)
        chain.image.append(_used(sent, size)[PREFIX_LENGTH:])

    def _check_size(self, number: int, size: int, least: int) -> None:
        if size < least:
            message = f"The record's length field is {size}; it should be at least {least}."
            self._controls.findings.append(warning("MRO-012", message, number))

    def _check_prefix(self, number: int, sent: str, size: int, *, is_continued: bool) -> None:
        if not self._last_number:
            self._controls.require_header()
        if size > self.longest:
            self.longest = size
        if size > RECORD_LENGTH:
            message = f"The length field of record {number:,} is above {RECORD_LENGTH}."
            raise refusal("MRO-011", message, number)
        if sent[15] not in "0123":
            message = f"The segment byte (16) of record {number:,} is not 0, 1, 2 or 3."
            raise refusal("MRO-013", message, number)
        stated, expected = int(sent[:5]), self._last_number + 1
        if is_continued and self._shares_numbers is None:
            self._shares_numbers = stated == self._last_number
        if is_continued and self._shares_numbers:
            expected = self._last_number
        # The specs do not say whether 99999 is followed by 00000 or 00001.
        if stated != expected and not (expected > MAX_MRO_RECORDS and stated <= 1):
            raise refusal(
                "MRO-010",
                f"Record {number:,} has the sequence number {stated}, where {expected} was "
                "expected: a gap or disorder, so a record or segment is missing, repeated or out "
                "of order.",
                number,
            )
        self._last_number = stated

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


def split_segment(sent: str, edition: Edition) -> tuple[str, str]:
    """A first segment's data, one character for each byte of its layout, and its print image."""
    size = int(sent[5:10])
    if sent.isascii():
        return sent[:DATA_LENGTH], _used(sent, size)[DATA_LENGTH:]
    layout = edition.details.get(sent[RECORD_ID])
    fields = layout.main if layout else ()
    if layout and layout.overflow and sent[DATA_LENGTH - 1 :].startswith("2"):
        fields = layout.overflow
    if accents.is_padded_by_characters(sent, fields, (size, RECORD_LENGTH)):
        end = accents.bytes_taken(sent, DATA_LENGTH)
        return accents.readable(sent[:end]), _used(sent, accents.bytes_taken(sent, size))[end:]
    return accents.align_by_bytes(sent[:DATA_LENGTH], fields), _used(sent, size)[DATA_LENGTH:]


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


def _used(sent: str, size: int) -> str:
    """The part that the length field counts, with any blanks that were stripped from it."""
    if size < (DATA_LENGTH if sent[15] in (_FIRST, _ONLY) else PREFIX_LENGTH):
        return sent
    if not sent.isascii() and len(accents.from_utf8(sent) or "") in (size, RECORD_LENGTH):
        size = accents.bytes_taken(sent, size)
    return sent[:size].ljust(size)


def _broken_chain(number: int, chain: LogicalRecord | None) -> RefusedFileError:
    fault = (
        f"the chain that starts at record {chain.number:,} has no last segment"
        if chain
        else "it continues a record whose first segment is missing"
    )
    return refusal("MRO-014", f"The segment chain is broken at record {number:,}: {fault}.", number)
