"""Finds the physical records of an MRO file.

Print images hold line ends, so the text is never split on them. A record ends where its length
field or the full 2,048 bytes say, provided that another record starts there.
"""

import re
from collections.abc import Iterator
from itertools import chain

from clearday.findings import RefusedFileError
from clearday.parsing import accents, envelope, limits
from clearday.parsing.rules import refusal
from clearday.parsing.source import END_MARK, Source

RECORD_LENGTH = 2048
PREFIX_LENGTH = 16
DATA_LENGTH = 240
TRAILER_ID = "TRAIL"
HEADER = re.compile(r".{6}(?:IONS|GCF )|[AE]\d{5}.{24}[ \d]\d-[A-Za-z]{3}-\d{4}", re.DOTALL)
DETAIL = re.compile(r"\d{5}0[0-2]\d{3}.{5}[0-3]", re.DOTALL)

_LINE_END = "\r*\n|\r|\xc2?\x85"
_LINE_ENDS = re.compile(_LINE_END)
_GAP = re.compile(f"(?: *(?:{_LINE_END}|{END_MARK}))*+")
_BLANKS = re.compile(f"(?:[ \r\n{END_MARK}]+|\xc2?\x85)*+")
_START = re.compile(rf"\d{{10}}|{TRAILER_ID}|{HEADER.pattern}|{envelope.TRAILER}|\Z", re.DOTALL)
_LAST = rf"{TRAILER_ID}.{{5}}.{{0,5}}{_BLANKS.pattern}(?:\Z|{envelope.TRAILER})"
_NEXT_LINE = re.compile(rf"(?<=[\r\n\x85])(?:(\d{{5}})\d{{5}}.{{5}}[0-3]|{_LAST})")
_HEADER_DATA = 52
_LOOKAHEAD = limits.MAX_RECORD_BYTES


def physical_records(source: Source) -> Iterator[str]:
    """Every record as sent, without its line end. Blank lines are not records."""
    if source.records:
        return (record for record in chain.from_iterable(source.records) if record.strip())
    return _Walk().records(source.blocks)


class _Walk:
    def __init__(self) -> None:
        self._number = 0
        self._header_line_end: str | None = None
        """Set if the header is a short line, so that trailing blanks may have been stripped."""
        self._is_padded = False

    def records(self, blocks: Iterator[str]) -> Iterator[str]:
        text, start = "", 0
        for block in chain(blocks, [None]):
            text, start = text[start:] + (block or ""), 0
            stop = len(text) if block is None else len(text) - _LOOKAHEAD
            while start < stop:
                if text[start] in " \r\n\x85\xc2\x1a":
                    after = _skip(_BLANKS, text, start)
                    if after > start:
                        start = after
                        continue
                self._number += 1
                is_detail = text[start : start + 10].isdecimal()
                record, start = (self._detail if is_detail else self._control)(text, start)
                yield record

    def _detail(self, text: str, start: int) -> tuple[str, int]:
        """The record at `start`, and where it ends."""
        stated = int(text[start + 5 : start + 10])
        if self._header_line_end and (line := self._line(text, start)):
            return line
        sizes = [RECORD_LENGTH, stated] if self._is_padded else [stated, RECORD_LENGTH]
        for size in sizes:
            if size >= PREFIX_LENGTH and _is_boundary(text, start + size):
                if stated != RECORD_LENGTH:
                    self._is_padded = size == RECORD_LENGTH
                return text[start : start + size], start + size
        window = text[start : start + _LOOKAHEAD]
        for size in sizes:
            for record, taken in _resized(window, size):
                if taken >= PREFIX_LENGTH and _is_boundary(text, start + taken):
                    return record, start + taken
        if line := self._line(text, start):
            return line
        if len(window) < (RECORD_LENGTH if self._is_padded else min(stated, RECORD_LENGTH)):
            raise self._cut_short()
        if stated > RECORD_LENGTH or _is_clean_end(window):
            # The fault is in a prefix, this one's or the next, and reading that will name it.
            return window[:RECORD_LENGTH], start + RECORD_LENGTH
        raise refusal(
            "MRO-001",
            f"Record {self._number:,} is neither {RECORD_LENGTH:,} bytes long nor as long as its "
            "length field, or the next record's number is corrupt: bytes were lost or added.",
            self._number,
        )

    def _line(self, text: str, start: int) -> tuple[str, int] | None:
        """A record stripped of its blanks ends before the line that has the next number."""
        number = int(text[start : start + 5])
        for match in _NEXT_LINE.finditer(text, start + PREFIX_LENGTH):
            if match.start() > start + 2 * RECORD_LENGTH:
                break
            if not match[1] or int(match[1]) in (number, number + 1) or number == 99_999:
                line = text[start : match.start()]
                if self._header_line_end:
                    return line.removesuffix(self._header_line_end), match.start()
                if not self._is_padded and not line.rstrip("\r\n\x85\xc2").endswith(" "):
                    return line, match.start()
                break
        return None

    def _control(self, text: str, start: int) -> tuple[str, int]:
        """A header, trailer or envelope record. These hold no line ends, and need no padding."""
        window = text[start : start + RECORD_LENGTH]
        line_end = _LINE_ENDS.search(window)
        size = line_end.start() if line_end else len(window.rstrip(END_MARK))
        if window.startswith(envelope.HEADER):
            size = min(size, envelope.unbroken_length(window, RECORD_LENGTH))
        elif window.startswith(TRAILER_ID):
            if envelope.TRAILER in window[:size]:
                size = window.index(envelope.TRAILER)
            elif size < RECORD_LENGTH and self._is_padded and not line_end:
                raise self._cut_short()
        elif HEADER.match(window):
            following = _skip(_BLANKS, window, _HEADER_DATA)
            if DETAIL.match(text, start + following) or text.startswith(
                TRAILER_ID, start + following
            ):
                size = min(size, following)
            if line_end and line_end.start() == size:
                self._header_line_end = line_end[0]
        return window[:size], start + size

    def _cut_short(self) -> RefusedFileError:
        return refusal(
            "MRO-001",
            f"The file is truncated or incomplete: record {self._number:,}, the last, is cut "
            "short, and no whole trailer ends the file.",
            self._number,
        )


def _skip(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


def _is_boundary(text: str, end: int) -> bool:
    if end > len(text):
        return False
    if text[end : end + 10].isdecimal():
        return True
    if text.startswith(" ", end):
        return False
    return bool(_START.match(text, _skip(_GAP, text, end)))


def _is_clean_end(window: str) -> bool:
    return window[RECORD_LENGTH - 1 : RECORD_LENGTH] == " " and bool(
        window[RECORD_LENGTH : RECORD_LENGTH + 1].strip(" ")
    )


def _resized(window: str, size: int) -> Iterator[tuple[str, int]]:
    """What a record of `size` became if its sender counted characters rather than bytes."""
    if not window[:size].isascii():
        taken = accents.bytes_taken(window, size)
        yield window[:taken], taken
