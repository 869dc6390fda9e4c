"""Gathers the lines of a fixed-length format into batches of numbered detail records."""

import codecs
from collections.abc import Iterator

import polars as pl

from clearday.layouts import Format, Layout
from clearday.reading import accents, envelope, limits
from clearday.reading.controls import Controls
from clearday.reading.decoding import known_id
from clearday.reading.fixed.lines import split_records, too_long
from clearday.reading.rules import refusal
from clearday.reading.source import END_MARK, Source

_MRO_HEADER = "(?:IONS|GCF ) {8}.{12}[ 0-9][0-9]-[A-Za-z]{3}-[0-9]{4} "
_MRO_REJECT = "^[0-9]{5}0[0-2][0-9]{3}.{5}[13](?:09|10|34)"


def frame_fixed(source: Source, file_format: Format, controls: Controls) -> Iterator[pl.DataFrame]:
    """The detail records in batches, as `record_number`, `record_size` and `raw`."""
    is_control = _is_control(file_format)
    place = strangers = 0
    for batch in _batches(source, file_format):
        marked = batch.with_row_index("place", place).with_columns(is_control=is_control)
        for row in marked.filter("is_control").iter_rows(named=True):
            _take_control(controls, file_format, row["place"], row["record_number"], row["raw"])
        place += batch.height
        details = batch.filter(~marked["is_control"])
        if details.height:
            controls.require_header()
            _refuse_mro(details, file_format)
            if file_format.trailer:
                strangers += details.select(known_id(file_format).null_count()).item()
            yield details
    controls.finish(place, strangers)


def _refuse_mro(details: pl.DataFrame, file_format: Format) -> None:
    """Read by another format's layout, a reject's password would pass for ordinary text."""
    raw = pl.col("raw")
    foreign = details.filter(raw.str.contains(_MRO_HEADER) | raw.str.contains(_MRO_REJECT))
    if foreign.height:
        number = foreign["record_number"][0]
        message = f"Record {number:,} is FICC's output, not of the format {file_format.name}."
        raise refusal("FILE-002", message, number)


def _batches(source: Source, file_format: Format) -> Iterator[pl.DataFrame]:
    number, batch, size = 1, [], 0
    for records in split_records(source, file_format):
        batch += records
        size += sum(map(len, records))
        while len(batch) >= limits.BATCH_RECORDS or size >= limits.BATCH_BYTES:
            taken, batch = batch[: limits.BATCH_RECORDS], batch[limits.BATCH_RECORDS :]
            yield _numbered(pl.Series("raw", taken, pl.String), number, file_format)
            number, size = number + len(taken), sum(map(len, batch))
    yield _numbered(pl.Series("raw", batch, pl.String), number, file_format)


def _numbered(sent: pl.Series, first_number: int, file_format: Format) -> pl.DataFrame:
    if first_number + sent.len() > limits.MAX_LINES + 2:
        message = f"The file has too many lines: the limit is {limits.MAX_LINES:,}."
        raise refusal("FILE-004", message)
    sizes = sent.str.len_chars()
    if (overlong := (sizes > limits.MAX_RECORD_BYTES).arg_true()).len():
        raise too_long(first_number + overlong[0])
    if (accented := (sent.str.len_bytes() != sizes).arg_true()).len():
        aligned = [_aligned(record, file_format) for record in sent.gather(accented)]
        sent = sent.scatter(accented, aligned)
        sizes = sent.str.len_chars()
    records = pl.DataFrame({"record_size": sizes.cast(pl.Int32), "raw": sent})
    return records.select(
        pl.int_range(first_number, first_number + sent.len(), dtype=pl.Int32).alias(
            "record_number"
        ),
        "record_size",
        pl.col("raw").str.strip_chars_end(" "),
    ).filter(pl.col("raw").str.contains(f"[^ \t\r\n{END_MARK}]"))


def _aligned(sent: str, file_format: Format) -> str:
    # Joining two files leaves the second one's byte-order mark at the start of a line.
    sent = sent.removeprefix(codecs.BOM_UTF8.decode("latin-1"))
    layouts = file_format.details.values()
    layout = next((each for each in layouts if _has_id(sent, each)), next(iter(layouts)))
    if accents.is_padded_by_characters(sent, layout.main, [file_format.record_length]):
        return accents.readable(sent)
    return accents.align_by_bytes(sent, layout.main)


def _has_id(record: str, layout: Layout) -> bool:
    return bool(layout.id) and record[layout.fields["record_id"].span].strip() == layout.id


def _is_control(file_format: Format) -> pl.Expr:
    raw = pl.col("raw")
    tests = [raw.str.starts_with(start) for start in envelope.RECORDS]
    for layout in filter(None, (file_format.header, file_format.trailer)):
        field = layout.fields["record_id"]
        tests.append(raw.str.slice(field.start - 1, field.width).str.strip_chars() == layout.id)
    return pl.any_horizontal(tests)


def _take_control(
    controls: Controls, file_format: Format, place: int, number: int, text: str
) -> None:
    if text.startswith(envelope.RECORDS):
        controls.envelope.take(place, number, text)
    elif file_format.header and _has_id(text, file_format.header):
        controls.take_header(file_format.header, place, number, text)
    elif file_format.trailer:
        controls.take_trailer(file_format.trailer, place, number, text)
