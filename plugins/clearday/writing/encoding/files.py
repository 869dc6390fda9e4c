"""Records to whole files: headers, trailers, counts and the DATATRAK envelope."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from clearday.layouts import Edition
from clearday.writing.encoding.fields import UnfitValueError
from clearday.writing.encoding.framings import FRAMINGS
from clearday.writing.encoding.mro import NO_CHECKSUM
from clearday.writing.encoding.records import Record, Values, encode_record


@dataclass(frozen=True)
class Envelope:
    """DATATRAK's header and trailer. A system id that starts with 4 marks a test."""

    system_id: str
    originator: str
    day: date

    def __post_init__(self) -> None:
        if len(self.system_id) != 5 or len(self.originator) != 4:
            raise UnfitValueError("a system id has 5 characters, and an originator 4")


def encode_file(
    edition: Edition,
    records: Iterable[Record],
    *,
    header: Values | None = None,
    trailer: Values | None = None,
    envelope: Envelope | None = None,
) -> Iterator[bytes]:
    """Gives a file piece by piece, in Latin-1, with a line feed after each record but in MRO."""
    texts = _framed(edition, records, header or {}, trailer or {})
    line_end = FRAMINGS[edition.framing].line_end
    for text in _enveloped(texts, envelope) if envelope else texts:
        yield (text.ljust(edition.record_length) + line_end).encode("latin-1")


def _framed(
    edition: Edition, records: Iterable[Record], header: Values, trailer: Values
) -> Iterator[str]:
    if edition.header:
        yield encode_record(edition.header, header)
    count = 0
    for text in FRAMINGS[edition.framing].details(edition, records):
        count += 1
        yield text
    if edition.trailer:
        known = {
            **header,
            "record_count": count + edition.trailer_extra,
            "checksum": NO_CHECKSUM,
        }
        derived = {name: value for name, value in known.items() if name in edition.trailer.fields}
        yield encode_record(edition.trailer, {**derived, **trailer})


def _enveloped(texts: Iterable[str], envelope: Envelope) -> Iterator[str]:
    ids = f".S{envelope.system_id}.E00.C{envelope.originator}.S{envelope.originator}"
    yield f"HDR{ids}{envelope.day:%m%d%Y}"
    count = 0
    for text in texts:
        count += 1
        yield text
    yield f"END{ids}{count:07}"
