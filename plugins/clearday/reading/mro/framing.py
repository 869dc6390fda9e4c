"""Gathers an MRO file's logical records into batches that hold no password."""

from collections.abc import Iterator

import polars as pl

from clearday.layouts import Format
from clearday.reading import accents, limits
from clearday.reading.controls import Controls
from clearday.reading.mro.logical import RECORD_ID, Assembler, LogicalRecord
from clearday.reading.mro.passwords import hide_passwords
from clearday.reading.mro.physical import RECORD_LENGTH, physical_records
from clearday.reading.source import Source

_SCHEMA = pl.Schema(
    {
        "record_number": pl.Int32,
        "record_size": pl.Int32,
        "record_id": pl.String,
        "raw": pl.String,
        "raw_overflow": pl.String,
        "print_image": pl.String,
    }
)


def frame_mro(
    source: Source, file_format: Format, controls: Controls, passwords: set[str]
) -> Iterator[pl.DataFrame]:
    assembler = Assembler(file_format, controls)
    for batch in _batches(assembler.records(physical_records(source))):
        records = hide_passwords(_frame(batch), file_format, passwords)
        yield records.with_columns(
            pl.col("raw", "raw_overflow").str.strip_chars_end(" "),
            # The specs give the two character sets each other's code for a tab.
            pl.col("print_image")
            .str.replace_all("\x05", "\t", literal=True)
            .str.strip_chars_end(" ")
            .replace("", None),
        )
    _check_header(source, controls, assembler.longest)


def _batches(records: Iterator[LogicalRecord]) -> Iterator[list[LogicalRecord]]:
    batch, segments = [], 0
    for record in records:
        batch.append(record)
        segments += len(record.image)
        if segments >= limits.BATCH_RECORDS:
            yield batch
            batch, segments = [], 0
    if batch:
        yield batch


def _frame(batch: list[LogicalRecord]) -> pl.DataFrame:
    columns = [
        [record.number for record in batch],
        [record.size for record in batch],
        [record.data[RECORD_ID] for record in batch],
        [record.data for record in batch],
        [record.overflow for record in batch],
        [_print_image("".join(record.image)) for record in batch],
    ]
    return pl.DataFrame(columns, _SCHEMA, orient="col")


def _print_image(sent: str) -> str:
    if sent.isascii():
        return sent
    # EBCDIC's new line and tab, as a conversion in transit leaves them.
    text = accents.from_utf8(sent) or accents.readable(sent.replace("\x85", "\n"))
    return text.replace("\x85", "\n").replace("\x8d", "\t")


def _check_header(source: Source, controls: Controls, longest: int) -> None:
    header, block_size = controls.header_values, controls.header_values["block_size"]
    if header["character_set"] == "E" and not source.is_ebcdic:
        message = "The header says EBCDIC, but the file is ASCII: it was converted in transit."
        controls.warn_of_header("MRO-003", "character_set", message)
    if not longest <= block_size <= RECORD_LENGTH:
        message = (
            f"The header's block size is {block_size}; it should be from {longest}, "
            f"the longest record's length, to {RECORD_LENGTH}."
        )
        controls.warn_of_header("MRO-005", "block_size", message)
