"""Tells a file's format from its first records, by the signatures in the format files."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from clearday.core.findings import RefusedFileError
from clearday.layouts import Format, formats, get_format
from clearday.reading import envelope
from clearday.reading.fixed.lines import sample_records
from clearday.reading.mro import physical
from clearday.reading.mro.logical import RECORD_ID
from clearday.reading.rules import refusal
from clearday.reading.source import END_MARK

_BLANK = f" \t\r\n\x85\xc2{END_MARK}"
_RECORDS_ASKED = 200
_MRO_DETAIL = re.compile(r"\d{5}0[0-2]\d{3}.{5}[0-3]")
_MRO_PART = re.compile(
    rf"{physical.TRAILER_ID}\d{{5}}"  # a trailer,
    rf"|\b(?<= {{100}}){_MRO_DETAIL.pattern}"  # a detail after another's padding,
    r"|^\s*.{0,5}0[0-2]\d{8}[13]"  # or a first detail, whatever became of its number
)


class Recognition(NamedTuple):
    format: Format
    is_certain: bool = True


def recognise(
    sample: str, asked: str | None, mro_records: Callable[[], Iterator[str]]
) -> Recognition:
    """`mro_records` is called only if formats share the header, as GCF's two do."""
    if not sample.strip(_BLANK):
        raise refusal("FILE-001", "The file is empty: it has no records, and so no format.")
    start = _after_envelope(sample)
    if asked:
        return Recognition(_overridden(get_format(asked), sample))
    by_header = [
        each
        for each in formats().values()
        if each.header_signature and re.match(each.header_signature, start)
    ]
    if len(by_header) > 1:
        return _by_record_ids(by_header, mro_records())
    if found := next(iter(by_header), None) or _by_details(sample) or _by_envelope(sample):
        return Recognition(found)
    raise _unknown(start)


def _after_envelope(sample: str) -> str:
    return envelope.opening(sample.lstrip(_BLANK), _BLANK)[1]


def _overridden(asked: Format, sample: str) -> Format:
    # Read by another format's layout, a reject's password would pass for ordinary text.
    if not asked.header and _MRO_PART.search(sample) and not _votes(asked, sample):
        raise refusal("FILE-002", f"The file is FICC's output, not of the format {asked.name}.")
    return asked


def _by_record_ids(candidates: list[Format], records: Iterator[str]) -> Recognition:
    votes: Counter[str] = Counter()
    last = ""
    # A fault is reported when the file is read, under its format.
    with suppress(RefusedFileError):
        for record in records:
            if record.startswith(physical.TRAILER_ID):
                last = record
            elif record[15:16] in ("1", "3"):
                votes.update(each.name for each in candidates if record[RECORD_ID] in each.details)
            if votes.total() >= _RECORDS_ASKED:
                break
    if votes:
        return Recognition(get_format(votes.most_common(1)[0][0]))
    # The two count an empty file differently, which is a hint but no proof.
    likely = (each for each in candidates if last[5:10] == f"{each.trailer_extra:05}")
    return Recognition(next(likely, candidates[0]), is_certain=False)


def _by_details(sample: str) -> Format | None:
    votes = {name: _votes(each, sample) for name, each in formats().items() if each.signatures}
    best = max(votes, key=votes.__getitem__)
    return get_format(best) if votes[best] else None


def _votes(candidate: Format, sample: str) -> int:
    signature = re.compile("|".join(candidate.signatures))
    # The sender may have counted an accent as one character, which moves the bytes after it.
    readings = {sample, sample.encode("latin-1").decode(errors="replace")}
    records = (filter(None, sample_records(each, candidate.record_length)) for each in readings)
    return max(
        sum(bool(signature.match(record)) for record in islice(each, _RECORDS_ASKED))
        for each in records
    )


def _by_envelope(sample: str) -> Format | None:
    start = "".join(envelope.opening(sample.lstrip(_BLANK), _BLANK)[0][-1:])
    if not start.startswith(envelope.HEADER):
        return None
    # The first digit tells a test from production.
    system = start[envelope.SYSTEM_ID][1:]
    return next(
        (each for each in formats().values() if system in (id[1:] for id in each.datatrak_ids)),
        None,
    )


def _unknown(start: str) -> RefusedFileError:
    if physical.HEADER.match(start):
        message = "Unknown format: the MRO header's source (bytes 7-10) is neither IONS nor GCF."
        return refusal("MRO-006", message, 1)
    if _MRO_DETAIL.match(start):
        message = "The file has MRO records but no header to tell its format: its start is missing."
        return refusal("MRO-002", message, 1)
    return refusal(
        "FILE-002",
        f"Unknown format: the content is not recognised as any of {', '.join(formats())}.",
    )
