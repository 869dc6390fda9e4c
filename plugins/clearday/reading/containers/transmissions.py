"""Finds where each of several joined transmissions starts.

It looks for headers in the bytes, as any encoding spells them, and frames no records: the parts
may differ in format and form, and one may be broken. Reading a part proves that it is whole.
"""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import BinaryIO, NamedTuple

from clearday.core.findings import RefusedFileError
from clearday.layouts import Edition
from clearday.reading import autoroute, descriptors, limits
from clearday.reading.containers.budget import PastLimitError, too_many_files
from clearday.reading.model import ReadOptions
from clearday.reading.mro.physical import TRAILER_ID
from clearday.reading.rules import several_files
from clearday.reading.source import END_MARK, ebcdic_table, read_blocks, to_text, utf16_encoding

_MARGIN = 2**14
"""How far before and after a header its context reaches."""
_LINE_ENDS = f"\r\n\x85{END_MARK}"
_PADDING = f" \t\xc2{_LINE_ENDS}"


@dataclass(frozen=True)
class _Mark:
    """A record that starts or ends a transmission."""

    pattern: re.Pattern[str]
    lead: int = 0
    """How many of the record's characters come before the match."""
    edition: Edition | None = None

    @property
    def is_extension(self) -> bool:
        return self.edition is not None and self.edition.is_extension


_AUTOROUTE = _Mark(re.compile(rf"{autoroute.HEADER}(?:\d{{8}}|.{{67}}DTCC)"))
_DATATRAK = _Mark(re.compile(r"HDR\.S.{5}\.E..\.C"))
_DATATRAK_END = _Mark(re.compile(r"END\.S.{5}\.E..\.C"))
_MRO = _Mark(
    re.compile(
        r"(?:IONS|GCF ).{20}[ \d]\d-[A-Za-z]{3}-\d{4} "
        # What follows tells it from a print image that shows one.
        rf"(?=.{{0,10}}+[{_PADDING}]*+(?s:.{{0,9}})(?:00001|{TRAILER_ID}|\Z))"
    ),
    lead=6,
)
_MRO_END = re.compile(rf"{TRAILER_ID}.{{5,10}}[{_PADDING}]*\Z")


class _View(NamedTuple):
    """A window's bytes as one encoding spells them: character `i` is byte `first + i * width`."""

    is_ebcdic: bool
    width: int
    first: int
    text: str


class _Spelling(NamedTuple):
    is_ebcdic: bool
    width: int
    parity: int
    """A stray byte, such as an end mark, puts the UTF-16 after it out of step with that before."""


class _Found(NamedTuple):
    offset: int
    """In the file, counting the byte-order mark or descriptor words that belong to the record."""
    mark: _Mark
    spelling: _Spelling
    before: str


@contextmanager
def noticing_joins(file: BinaryIO, options: ReadOptions) -> Iterator[None]:
    """Joined files always break a rule, so only a refused file pays for the search."""
    try:
        yield
    except PastLimitError:
        raise
    except RefusedFileError as error:
        # A limit is to refuse quickly. If a join was its cause, the reader has passed the join.
        reach = file.tell() + _MARGIN if error.finding.rule == "FILE-004" else None
        if len(transmission_starts(file, options, reach)) < 2:
            raise
        raise several_files("The file holds several joined transmissions.") from None


def joined_bytes(file: BinaryIO) -> Iterator[bytes]:
    """The bytes that offsets refer to: without block descriptors, as two may share a block."""
    blocks = read_blocks(file)
    first = next(blocks, b"")
    form = descriptors.detect(first[: limits.SAMPLE_BYTES])
    blocks = chain([first], blocks)
    return descriptors.unblocked(blocks, form, salvage=True) if form and form.is_blocked else blocks


def transmission_starts(
    file: BinaryIO, options: ReadOptions, reach: int | None = None
) -> list[int]:
    """Empty unless the file starts with a header: else nothing shows what is whole."""
    starts: list[int] = []
    current: _Found | None = None
    for found in _marks(file, options, reach):
        if not current:
            if found.mark is _DATATRAK_END or not _is_first(found):
                break
            starts, current = [0], found
        elif found.mark is _DATATRAK_END:
            current = found if current.mark in (_DATATRAK, _AUTOROUTE) else current
        elif _starts_another(found, current):
            starts.append(found.offset)
            current = found
            if len(starts) > limits.MAX_MEMBERS:
                raise too_many_files()
    return starts


def _is_first(found: _Found) -> bool:
    return found.offset < _MARGIN and not found.before.strip(f"{_PADDING}\xef\xbb\xbf\xfe\xff")


def _starts_another(found: _Found, current: _Found) -> bool:
    if found.offset <= current.offset:
        return False
    if found.mark is _DATATRAK and current.mark is _AUTOROUTE:
        since = found.before[-((found.offset - current.offset) // found.spelling.width) :]
        return len(since.rstrip(_PADDING)) > autoroute.LENGTH + 2 * descriptors.SIZE
    if current.mark is _MRO and found.mark is not _MRO and found.spelling == current.spelling:
        return bool(_MRO_END.search(found.before))  # else it is in a print image
    if found.mark in (_AUTOROUTE, _DATATRAK):
        return True
    if current.mark in (_AUTOROUTE, _DATATRAK):
        return False  # an envelope vouches for all that is in it
    if found.mark.is_extension and not current.mark.is_extension:
        return False  # a firm's signature has no say inside one of Clearday's formats
    if found.mark is _MRO or not current.mark.edition or found.spelling != current.spelling:
        return True
    # A format's signature may be loose enough to fit the middle of a record.
    return _ends_a_record(found.before, current.mark.edition)


def _ends_a_record(text: str, edition: Edition) -> bool:
    """As a line does, or as a trailer with no line end. Descriptor words leave an empty text."""
    length, trailer = edition.record_length, edition.trailer
    line = re.split(f"[{_LINE_ENDS}]", text[-length:])[-1]
    if not line or not trailer:
        return not line
    if trailer.is_unpadded:
        line = line.rstrip(" ")[-trailer.last_field_end :]
    return line[trailer.fields["record_id"].span].strip() == trailer.id


def _marks(file: BinaryIO, options: ReadOptions, reach: int | None) -> Iterator[_Found]:
    """In file order. It gives up at once if there is none near the start."""
    marks = [_AUTOROUTE, _DATATRAK, _DATATRAK_END, _MRO] + [
        _Mark(re.compile(each.header_signature), edition=each)
        for file_format in options.catalogue.formats.values()
        for each in file_format.editions
        if each.framing == "fixed" and each.header_signature
    ]
    table, is_big_endian = ebcdic_table(options.code_page), False
    for base, window, searched in _windows(joined_bytes(file)):
        if reach is not None and base > reach:
            return
        if not base and not searched.start:
            is_big_endian = window.startswith(codecs.BOM_UTF16_BE)
            is_big_endian |= utf16_encoding(window) == "utf-16-be"
        found = [
            _found(mark, view, at, window, base, is_big_endian)
            for view in _views(window, table)
            for mark in marks
            for match in mark.pattern.finditer(view.text)
            if (at := match.start() - mark.lead) >= 0 and view.first + at * view.width in searched
        ]
        if not found and not base and not searched.start:
            return
        yield from sorted(found, key=lambda each: each.offset)


def _windows(blocks: Iterator[bytes]) -> Iterator[tuple[int, bytes, range]]:
    """Each with its offset, and the part to search, which has a margin on either side."""
    base, window, done = 0, b"", 0
    for block in blocks:
        window += block
        if len(window) >= 4 * _MARGIN:
            yield base, window, range(done, len(window) - _MARGIN)
            base, window, done = base + len(window) - 2 * _MARGIN, window[-2 * _MARGIN :], _MARGIN
    yield base, window, range(done, len(window))


def _views(window: bytes, table: bytes) -> Iterator[_View]:
    yield _View(False, 1, 0, text := to_text(window, None))
    if not window.isascii():
        yield _View(True, 1, 0, to_text(window, table))
    if b"\0" in window:
        yield from (_View(False, 2, first, text[first::2]) for first in (0, 1))


def _found(
    mark: _Mark, view: _View, at: int, window: bytes, base: int, is_big_endian: bool
) -> _Found:
    start = view.first + at * view.width
    if view.width == 2:
        marks = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE + b"\0")
        lead = next((len(each) for each in marks if window.endswith(each, 0, start)), is_big_endian)
    elif window.endswith(codecs.BOM_UTF8, 0, start):
        lead = len(codecs.BOM_UTF8)
    else:
        lead = descriptors.bytes_before(window, start)
    end = max(0, at - lead // view.width)
    before = view.text[max(0, end - _MARGIN // 2) : end]
    # A byte-order mark or a descriptor word starts a record as surely as a line end does.
    before += "\n" * (lead > 1)
    spelling = _Spelling(view.is_ebcdic, view.width, (base + start) % view.width)
    return _Found(base + start - lead, mark, spelling, before)
