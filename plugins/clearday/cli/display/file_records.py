"""Writes a file's records in each form that `read` offers, one batch at a time."""

import re
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import BinaryIO, NamedTuple

import polars as pl

from clearday.core.text import FORMULA_START, as_text, visible
from clearday.reading.model import Chunk
from clearday.reading.reader import FileReader
from clearday.reading.rows import PLACE_COLUMN, Table, as_sent, in_file_order

_CELL_WIDTH = 40


class Part(NamedTuple):
    """A file to write, or one of the several in it."""

    reader: FileReader
    batches: Iterable[list[Chunk]]
    place: str | None = None


def write_jsonl(parts: Iterable[Part], out: BinaryIO) -> None:
    for _, batches, place in parts:
        source = [] if place is None else [pl.lit(place).alias(PLACE_COLUMN)]
        line = pl.struct(*source, pl.all()).struct.json_encode().alias("line")
        for batch in batches:
            lines = in_file_order([as_sent(chunk).select("record_number", line) for chunk in batch])
            out.write(lines.select(pl.col("line").str.join("\n").cast(pl.Binary)).item() + b"\n")


def write_csv(parts: Iterable[Part], out: BinaryIO) -> None:
    heading = None
    for reader, batches, place in parts:
        shown = place and re.sub(FORMULA_START, r"'\g<0>", place)
        table = Table(reader, decimals_as_text=True, place=shown)
        if heading is None:
            heading = table.schema.to_frame().write_csv()
        for batch in batches:
            rows = table.frame([_without_formulas(chunk) for chunk in batch])
            out.write((heading + rows.write_csv(include_header=False, time_format="%T")).encode())
            heading = ""
    out.write((heading or "").encode())


def _without_formulas(chunk: Chunk) -> Chunk:
    """Before the layouts are joined, while a negative number can still be told from text."""
    text = pl.col(pl.String).exclude("raw", "raw_overflow")
    return Chunk(chunk.layout, chunk.frame.with_columns(text.str.replace(FORMULA_START, "'$0")))


def write_parquet(parts: Iterable[Part], out: BinaryIO) -> None:
    from pyarrow.parquet import ParquetWriter

    with ExitStack() as stack:
        writer = None
        for reader, batches, place in parts:
            table = Table(reader, place=place)
            schema = table.schema.to_frame().to_arrow().schema
            writer = writer or stack.enter_context(ParquetWriter(out, schema))
            for batch in batches:
                writer.write_table(table.frame(batch).to_arrow())


def write_table(parts: Iterable[Part], out: BinaryIO) -> None:
    """A block for each record, since no screen has room for a column for each field."""
    width = shutil.get_terminal_size().columns if out.isatty() else 3 * _CELL_WIDTH
    for reader, batches, place in parts:
        if place is not None:
            out.write(f"== {visible(place)} ({reader.format.name})\n\n".encode())
        for batch in batches:
            blocks = sorted(block for chunk in batch for block in _blocks(chunk, width))
            out.write("".join(text for _, text in blocks).encode())


def _blocks(chunk: Chunk, width: int) -> Iterator[tuple[int, str]]:
    for row in as_sent(chunk).iter_rows(named=True):
        number, image = row.pop("record_number"), row.pop("print_image", None) or ""
        cells = [
            f"{name}: {visible(as_text(value))}" for name, value in row.items() if value is not None
        ]
        lines = [
            *_grid(cells, width - 2),
            *(f"| {visible(line.expandtabs())}" for line in image.splitlines()),
        ]
        body = "".join(f"  {line.rstrip()}\n" for line in lines)
        yield number, f"Record {number}: {chunk.layout.title}\n{body}\n"


def _grid(cells: list[str], width: int) -> Iterator[str]:
    line = ""
    for cell in cells:
        if line and len(line) + len(cell) > width:
            yield line
            line = ""
        line += f"{cell}  "
        line += " " * (-len(line) % _CELL_WIDTH)
    yield line


WRITERS: dict[str, Callable[[Iterable[Part], BinaryIO], None]] = {
    "table": write_table,
    "jsonl": write_jsonl,
    "csv": write_csv,
    "parquet": write_parquet,
}
