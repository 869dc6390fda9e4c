"""Finds the physical records of an MRO file.

Print images hold line ends, so the text is never split on them. A record ends where its length
field or the full length says, provided that another record starts there.
"""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from clearday.core.findings import RefusedFileError
from clearday.reading import accents, envelope
from clearday.reading.rules import refusal
from clearday.reading.source import END_MARK, LINE_END, Source

RECORD_LENGTH = 2048
"""The longest. Records of `DATA_LENGTH` have no room for a print image."""
PREFIX_LENGTH = 16
DATA_LENGTH = 240
MAX_MRO_RECORDS = 99_999
"""Record numbers and the trailer's count have five digits."""
TRAILER_ID = "TRAIL"
HEADER = re.compile(r".{6}(?:IONS|GCF )|[AE]\d{5}.{24}[ \d]\d-[A-Za-z]{3}-\d{4}", re.DOTALL)

_CRLF = re.compile("(?<!\r)\r\n")
_BLANK = f" \r\n\xc2\x85{END_MARK}"
_BLANKS = re.compile(f"[{_BLANK}]*")
_GAP = re.compile(f"(?: *[\r\n\xc2\x85{END_MARK}])*")
_START = re.compile(rf"\d{{10}}|{TRAILER_ID}|{HEADER.pattern}|{envelope.TRAILER}|\Z", re.DOTALL)
_LAST = rf"{TRAILER_ID}.{{5}}.{{0,5}}{_BLANKS.pattern}(?:\Z|{envelope.TRAILER})"
_NEXT_LINE = re.compile(rf"[\r\n\x85](?=\d{{10}}.{{5}}[0-3]|{_LAST})")
_JOINED = re.compile(rf"{'|'.join(map(re.escape, envelope.HEADERS))}|[AE]\d{{5}}(?:IONS|GCF )")
"""The start of another transmission, which must not pass for a short trailer's padding."""
_HEADER_DATA = 52
_LOOKAHEAD = 8 * RECORD_LENGTH
"""Room for a record of the widest characters, and for what follows it."""
_CONVERTED_LINE_ENDS = ("\n", "\r", "\x85", "\r\r\n")
"""What a transfer in text mode may have made of the CRLFs inside print images."""


def physical_runs(source: Source, record_length: int) -> Iterator[list[str]]:
    """Every record as sent, without its line end, some at a time. Blank lines are not records."""
    if source.records:
        return ([record for record in run if record.strip()] for run in source.records)
    return _Walk(record_length).runs(source.blocks)


class _Reading(NamedTuple):
    size: int
    record: str
    taken: int
    """How many of the file's bytes it accounts for."""


class _Walk:
    def __init__(self, record_length: int) -> None:
        self._length = record_length
        self._number = 0
        self._line_end = ""
        """What follows the header, and so every record."""
        self._may_be_stripped = False
        self._is_padded = False

    def runs(self, blocks: Iterator[str]) -> Iterator[list[str]]:
        text, start = "", 0
        for block in chain(blocks, [None]):
            text, start = text[start:] + (block or ""), 0
            stop = len(text) if block is None else len(text) - _LOOKAHEAD
            while start < stop:
                if run := self._full_run(text, start, stop):
                    yield run
                    self._number += len(run)
                    start += len(run) * (self._length + len(self._line_end))
                    continue
                if text[start : start + 10].isdecimal() and start + PREFIX_LENGTH <= len(text):
                    record, start = self._detail(text, start)
                elif (after := _skip(_BLANKS, text, start)) > start:
                    start = after
                    continue
                else:
                    record, start = self._control(text, start)
                self._number += 1
                yield [record]

    def _full_run(self, text: str, start: int, stop: int) -> list[str]:
        """The quick way through a usual file: full records, each followed by the next number."""
        first, length, line_end = text[start : start + 5], self._length, self._line_end
        if self._may_be_stripped or not first.isdecimal():
            return []
        # Until the file has shown that it pads, only a record's length field says that it is full.
        stated = "" if self._is_padded else f"{length:05}"
        run = []
        for number, at in enumerate(range(start, stop, length + len(line_end)), int(first) + 1):
            if not text.startswith(line_end + str(number).zfill(5), at + length):
                break
            if stated and not text.startswith(stated, at + 5):
                break
            run.append(text[at : at + length])
        return run

    def _detail(self, text: str, start: int) -> tuple[str, int]:
        """The record at `start`, and where the search for the next goes on."""
        number, stated = text[start : start + 5], int(text[start + 5 : start + 10])
        successors = (f"{int(number) + 1:05}", number, TRAILER_ID)
        line = self._stripped_line(text, start, stated) if self._may_be_stripped else None
        if line and text.startswith(successors, line[1]):
            return line
        size = self._length if self._is_padded else stated
        if size >= PREFIX_LENGTH and self._is_followed_by(successors, text, start + size):
            return text[start : start + size], start + size + len(self._line_end)
        window = text[start : start + _LOOKAHEAD]
        sizes = [each for each in (size, stated, self._length) if each >= PREFIX_LENGTH]
        exact = (
            reading
            for reading in _readings(window, sizes)
            if self._is_followed_by(successors, window, reading.taken)
            and self._without_blank_lines(reading.record) == reading.record
        )
        loose = (each for each in _readings(window, sizes) if self._may_end(window, each))
        if not (reading := next(chain(exact, loose), None)):
            return line or (self._misfit(window, stated, successors), start + self._length)
        if stated != self._length:
            self._is_padded = reading.size == self._length
        return reading.record, start + reading.taken

    def _is_followed_by(self, successors: tuple[str, ...], text: str, end: int) -> bool:
        start = end + len(self._line_end)
        return text.startswith(successors, start) and text[end:start] == self._line_end

    def _without_blank_lines(self, record: str) -> str:
        """Only a print image can end in a line end, and the short editions have none."""
        while self._length == DATA_LENGTH and self._line_end and record.endswith(self._line_end):
            record = record.removesuffix(self._line_end)
        return record

    def _may_end(self, window: str, reading: _Reading) -> bool:
        """Any record or the end of the file follows, perhaps after blank lines."""
        end, line_end = reading.taken, self._line_end
        # A record that lost bytes must not make up for them with its line end or the next number.
        around = window[end - len(line_end) : end + len(line_end) - 1]
        if line_end in around and not window.startswith(line_end, end):
            return False
        if reading.size == self._length and window[end - 1 : end + 1].isdecimal():
            return False
        # Nor may one that gained a byte pass off the end of its print image as a blank line.
        if window[end - 1 : end + 1] == "\r\n":
            return False
        following = _skip(_GAP, window, end)
        return not window.startswith(" ", end) and bool(_START.match(window, following))

    def _misfit(self, window: str, stated: int, successors: tuple[str, ...]) -> str:
        """Refuses the file, unless the fault is in a prefix: reading that will name it better."""
        if len(window) < self._length and TRAILER_ID not in window:
            raise self._cut_short()
        after = window[self._length - 1 :].replace(self._line_end, "", 1)
        if stated > self._length or (re.match(r" \S", after) and after[2:7] not in successors):
            return window[: self._length]
        raise refusal(
            "MRO-001",
            f"Record {self._number + 1:,} is neither {self._length:,} bytes long nor as long as "
            "its length field, or the next record's number is corrupt. The file is truncated or "
            "was changed: fetch it again, in binary mode.",
            self._number + 1,
        )

    def _stripped_line(self, text: str, start: int, stated: int) -> tuple[str, int] | None:
        """A record without its trailing blanks ends before the next line that starts a record."""
        match = _NEXT_LINE.search(text, start + PREFIX_LENGTH, start + _LOOKAHEAD)
        if not match:
            return None
        line = self._without_blank_lines(text[start : match.end()].removesuffix(self._line_end))
        # Blanks before a line end were stripped, even if a print image starts with it.
        early = LINE_END.search(line, 0, DATA_LENGTH + 1)
        if early and line[15:16] in ("1", "3"):
            line = _padded(line[: early.start()]) + line[early.start() :]
        longest = stated if stated >= DATA_LENGTH else self._length
        if len(accents.readable(line.rstrip(_BLANK))) > longest:
            return None
        return line, match.end()

    def _control(self, text: str, start: int) -> tuple[str, int]:
        """A header, trailer or envelope record. These hold no line ends, and need no padding."""
        window = text[start : start + self._length]
        line_end = LINE_END.search(window)
        record = window[: line_end.start()] if line_end else window.rstrip(END_MARK)
        if record.startswith((TRAILER_ID, envelope.TRAILER)) and (
            joined := _JOINED.search(record, 1)
        ):
            record = record[: joined.start()]
        elif record.startswith(envelope.HEADERS):
            record = record[: envelope.unbroken_length(record, self._length)]
        elif record.startswith(TRAILER_ID):
            record, enveloped, _ = record.partition(envelope.TRAILER)
            is_short = len(record) < self._length and not line_end and not enveloped
            if is_short and (self._is_padded or record.endswith(" ")):
                raise self._cut_short()
        elif HEADER.match(record):
            following = _skip(_BLANKS, record, _HEADER_DATA)
            if record.startswith(("00001", TRAILER_ID), following):
                record = record[:following]
            line_end = LINE_END.match(text, start + len(record))
            self._line_end = line_end[0] if line_end else ""
            self._may_be_stripped = bool(line_end) and not record.endswith(" ")
        return record, start + len(record)

    def _cut_short(self) -> RefusedFileError:
        return refusal(
            "MRO-001",
            f"The file is truncated or incomplete: record {self._number + 1:,}, the last, is cut "
            "short, and no whole trailer ends the file.",
            self._number + 1,
        )


def _skip(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


def _padded(data: str) -> str:
    """To 240 characters, which is at least 240 bytes."""
    return data + " " * (DATA_LENGTH - len(accents.readable(data)))


def _readings(window: str, sizes: list[int]) -> Iterator[_Reading]:
    """What the record that starts the window could be, the likeliest first."""
    for read in (_as_counted, _as_converted):
        for size in dict.fromkeys(sizes):
            yield from read(window, size)


def _as_counted(window: str, size: int) -> Iterator[_Reading]:
    """A sender may count a record in bytes or in characters."""
    record = window[:size]
    if len(record) == size:
        yield _Reading(size, record, size)
    if not record.isascii():
        record = window[: accents.bytes_taken(window, size)]
        if len(accents.from_utf8(record) or "") == size:
            yield _Reading(size, record, len(record))


def _as_converted(window: str, size: int) -> Iterator[_Reading]:
    for line_end in _CONVERTED_LINE_ENDS:
        record = window.replace(line_end, "\r\n")[:size]
        taken = len(record.replace("\r\n", line_end))
        if len(record) == size != taken and not _CRLF.search(window, 0, taken):
            yield _Reading(size, record, taken)
