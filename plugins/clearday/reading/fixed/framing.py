"""Gathers the lines of a fixed-length format into batches of numbered detail records."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain, islice

import polars as pl

from clearday.layouts import Edition, Layout
from clearday.reading import accents, envelope, limits
from clearday.reading.controls import Controls
from clearday.reading.decoding import known_id
from clearday.reading.fixed.lines import split_records, too_long
from clearday.reading.framing import HEADERS_AT_MOST, Framing
from clearday.reading.rules import refusal
from clearday.reading.source import END_MARK, Source

_MRO_HEADER = "(?:IONS|GCF ) {8}.{12}[ 0-9][0-9]-[A-Za-z]{3}-[0-9]{4} "
_MRO_REJECT = "^[0-9]{5}0[0-2][0-9]{3}.{5}[13](?:09|10|34)"


class FixedFraming(Framing):
    def batches(self) -> Iterator[pl.DataFrame]:
        return _details(self.content.source(), self.edition, self.controls)

    def read_start(self) -> None:
        records = chain.from_iterable(split_records(self.content.source(), self.edition))
        for place, text in enumerate(islice(filter(str.strip, records), HEADERS_AT_MOST)):
            if not pl.DataFrame({"raw": [text]}).select(_is_control(self.edition)).item():
                return
            _take_control(self.controls, self.edition, place, place + 1, text.rstrip(" "))


def _details(source: Source, edition: Edition, controls: Controls) -> Iterator[pl.DataFrame]:
    is_control = _is_control(edition)
    place = strangers = 0
    for batch in _batches(source, edition):
        marked = batch.with_row_index("place", place).with_columns(is_control=is_control)
        for row in marked.filter("is_control").iter_rows(named=True):
            _take_control(controls, edition, row["place"], row["record_number"], row["raw"])
        place += batch.height
        details = batch.filter(~marked["is_control"])
        if details.height:
            controls.require_header()
            _refuse_mro(details, edition)
            if edition.trailer:
                strangers += details.select(known_id(edition).null_count()).item()
            yield details
    controls.finish(place, strangers)


def _refuse_mro(details: pl.DataFrame, edition: Edition) -> None:
    """Read by another format's layout, a reject's password would pass for ordinary text."""
    raw = pl.col("raw")
    # A firm's own records may well start with digits as a reject does. So may any that start with
    # a date and a number, but they have their format's signature.
    marks = [_MRO_HEADER] if edition.is_extension else [_MRO_HEADER, _MRO_REJECT]
    suspects = details.filter(pl.any_horizontal(raw.str.contains(mark) for mark in marks))
    for number, text in suspects.select("record_number", "raw").iter_rows():
        is_signed = any(re.match(signature, text) for signature in edition.signatures)
        if is_signed and not re.search(_MRO_HEADER, text):
            continue
        message = f"Record {number:,} is FICC's output, not of the format {edition.format_name}."
        raise refusal("FILE-002", message, number)


def _batches(source: Source, edition: Edition) -> Iterator[pl.DataFrame]:
    number, batch, size = 1, [], 0
    for records in split_records(source, edition):
        batch += records
        size += sum(map(len, records))
        while len(batch) >= limits.BATCH_RECORDS or size >= limits.BATCH_BYTES:
            taken, batch = batch[: limits.BATCH_RECORDS], batch[limits.BATCH_RECORDS :]
            yield _numbered(pl.Series("raw", taken, pl.String), number, edition)
            number, size = number + len(taken), sum(map(len, batch))
    yield _numbered(pl.Series("raw", batch, pl.String), number, edition)


def _numbered(sent: pl.Series, first_number: int, edition: Edition) -> pl.DataFrame:
    if first_number + sent.len() > limits.MAX_LINES + 2:
        message = f"The file has too many lines: the limit is {limits.MAX_LINES:,}."
        raise refusal("FILE-004", message)
    sizes = sent.str.len_chars()
    if (overlong := (sizes > limits.MAX_RECORD_BYTES).arg_true()).len():
        raise too_long(first_number + overlong[0])
    if (accented := (sent.str.len_bytes() != sizes).arg_true()).len():
        aligned = [_aligned(record, edition) for record in sent.gather(accented)]
        sent = sent.scatter(accented, aligned)
        sizes = sent.str.len_chars()
    records = pl.DataFrame({"record_size": sizes.cast(pl.Int32), "raw": sent})
    is_data = pl.col("raw").str.contains(f"[^ \t\r\n{END_MARK}]")
    if edition.padding:
        is_data &= pl.col("raw") != edition.padding * edition.record_length
    return records.select(
        pl.int_range(first_number, first_number + sent.len(), dtype=pl.Int32).alias(
            "record_number"
        ),
        "record_size",
        pl.col("raw").str.strip_chars_end(" "),
    ).filter(is_data)


def _aligned(sent: str, edition: Edition) -> str:
    # Joining two files leaves the second one's byte-order mark at the start of a line.
    sent = sent.removeprefix(codecs.BOM_UTF8.decode("latin-1"))
    layouts = edition.details.values()
    layout = next((each for each in layouts if _has_id(sent, each)), next(iter(layouts)))
    if accents.is_padded_by_characters(sent, layout.main, [edition.record_length]):
        return accents.readable(sent)
    return accents.align_by_bytes(sent, layout.main)


def _has_id(record: str, layout: Layout) -> bool:
    return bool(layout.id) and record[layout.fields[layout.id_field].span].strip() == layout.id


def _is_control(edition: Edition) -> pl.Expr:
    raw = pl.col("raw")
    tests = [raw.str.starts_with(start) for start in envelope.RECORDS]
    for layout in filter(None, (edition.header, edition.trailer)):
        field = layout.fields["record_id"]
        has_id = raw.str.slice(field.start - 1, field.width).str.strip_chars() == layout.id
        # Where the trailer is T, a record TO is no trailer.
        longer = (
            each.fields[each.id_field]
            for each in edition.details.values()
            if each.id and layout.id and each.id.startswith(layout.id)
        )
        if any(other.start == field.start for other in longer):
            has_id &= known_id(edition).is_null()
        tests.append(has_id)
    return pl.any_horizontal(tests)


def _take_control(controls: Controls, edition: Edition, place: int, number: int, text: str) -> None:
    if text.startswith(envelope.RECORDS):
        controls.envelope.take(place, number, text)
    elif edition.header and _has_id(text, edition.header):
        controls.take_header(edition.header, place, number, text)
    elif edition.trailer:
        controls.take_trailer(edition.trailer, place, number, text)
