"""Joins an MRO file's physical records into logical ones, a batch at a time."""

from collections.abc import Iterator
from itertools import compress, islice

import numpy as np
import polars as pl

from clearday.core.findings import Finding
from clearday.layouts import Edition
from clearday.reading import accents, limits
from clearday.reading.controls import Controls
from clearday.reading.mro.chains import Chains, Segments, too_small
from clearday.reading.mro.physical import DATA_LENGTH, PREFIX_LENGTH, RECORD_LENGTH

RECORD_ID = slice(16, 18)
_MARK = slice(DATA_LENGTH - 1, DATA_LENGTH)


class Assembler:
    def __init__(self, edition: Edition, controls: Controls) -> None:
        self._edition = edition
        self._findings = controls.findings
        self.chains = Chains(edition, controls)

    def batches(self, physical: Iterator[str]) -> Iterator[pl.DataFrame]:
        """The last comes only once the file is known to be whole."""
        waiting = self.chains.take([])
        is_last = False
        while not is_last:
            records = list(islice(physical, limits.BATCH_RECORDS))
            is_last = len(records) < limits.BATCH_RECORDS
            segments = waiting.followed_by(self.chains.take(records))
            batch, waiting = self._joined(segments, is_last)
            self._findings.sort(key=_record_of)
            if is_last:
                self.chains.finish()
            if batch.height:
                yield batch

    def _joined(self, segments: Segments, is_last: bool) -> tuple[pl.DataFrame, Segments]:
        """The logical records, and the segments of one that may go on in the next batch."""
        starts = np.flatnonzero(segments.is_first)
        data, images = self._parts(segments)
        # The last byte alone is the quick way past nearly every record.
        marked = [at for at, after in enumerate(data[1:]) if after[-1] == "2"]
        mains = [at for at in marked if is_overflow(data[at + 1], data[at])]
        count = len(data)
        if count and not is_last:
            count = mains.pop() if mains[-1:] == [count - 2] else count - 1
        numbers, sizes = segments.numbers[starts], segments.sizes[starts]
        overflows: list[str | None] = [None] * len(data)
        is_main = np.arange(len(data)) < count
        for at in mains:
            overflows[at], is_main[at + 1] = data[at + 1], False
            if (size := int(sizes[at + 1])) < DATA_LENGTH:
                self._findings.append(too_small(int(numbers[at + 1]), size, DATA_LENGTH))
        columns = [
            pl.Series("record_number", numbers.astype(np.int32)),
            pl.Series("record_size", sizes.astype(np.int32)),
            pl.Series("record_id", [each[RECORD_ID] for each in data], pl.String),
            pl.Series("raw", data, pl.String),
            pl.Series("raw_overflow", overflows, pl.String),
            pl.Series("print_image", images, pl.String),
        ]
        batch = pl.DataFrame(columns) if is_main.all() else pl.DataFrame(columns).filter(is_main)
        return batch, segments.since(starts[count] if count < len(data) else len(segments.sent))

    def _parts(self, segments: Segments) -> tuple[list[str], list[str]]:
        """Each chain's bytes 1-240, and its print image."""
        sent, is_first = segments.sent, segments.is_first
        firsts = list(compress(sent, is_first.tolist()))
        data = [each[:DATA_LENGTH] for each in firsts]
        images = [each[DATA_LENGTH:] for each in firsts]
        sizes = segments.sizes[is_first]
        is_plain = (sizes >= DATA_LENGTH) & (sizes == np.fromiter(map(len, firsts), np.int64))
        is_plain &= np.fromiter(map(str.isascii, firsts), np.bool_)
        for at in np.flatnonzero(~is_plain).tolist():
            own, images[at] = split_segment(firsts[at], self._edition)
            data[at] = own.ljust(DATA_LENGTH)
        chain_of = is_first.cumsum() - 1
        for at in np.flatnonzero(~is_first).tolist():
            images[chain_of[at]] += _used(sent[at], int(segments.sizes[at]))[PREFIX_LENGTH:]
        return data, [each if each.isascii() else _accented_image(each) for each in images]


def _record_of(finding: Finding) -> int:
    return finding.record or 0


def is_overflow(data: str, before: str) -> bool:
    """A record's overflow is the next record, if it is of its type and byte 240 runs 1, 2."""
    return data[_MARK] == "2" and before[_MARK] == "1" and data[RECORD_ID] == before[RECORD_ID]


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


def _used(sent: str, size: int) -> str:
    """The part that the length field counts, with any blanks that were stripped from it."""
    if size < (DATA_LENGTH if sent[15] in ("1", "3") else PREFIX_LENGTH):
        return sent
    if not sent.isascii() and len(accents.from_utf8(sent) or "") in (size, RECORD_LENGTH):
        size = accents.bytes_taken(sent, size)
    return sent[:size].ljust(size)


def _accented_image(sent: str) -> str:
    # EBCDIC's new line and tab, as a conversion in transit leaves them.
    text = accents.from_utf8(sent) or accents.readable(sent.replace("\x85", "\n"))
    return text.replace("\x85", "\n").replace("\x8d", "\t")
