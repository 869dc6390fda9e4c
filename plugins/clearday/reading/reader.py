"""Opens a file of any format and ordinary form, and reads it in bounded chunks."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import polars as pl

from clearday.core.findings import Finding
from clearday.layouts import Format
from clearday.reading.containers.layers import innermost
from clearday.reading.containers.transmissions import noticing_joins
from clearday.reading.controls import Controls
from clearday.reading.decoding import decode, known_id
from clearday.reading.fixed.framing import frame_fixed
from clearday.reading.model import Chunk, FileFacts, ReadOptions
from clearday.reading.mro.framing import frame_mro
from clearday.reading.mro.passwords import find_passwords
from clearday.reading.mro.physical import PREFIX_LENGTH, physical_records
from clearday.reading.recognition import recognise
from clearday.reading.source import Source, open_source

_TRANSFER_FIELDS = ("character_set", "block_size")
"""Header fields that describe a file's form, not its content."""


class FileReader:
    """Opening and reading raise `RefusedFileError` as soon as they find a cause."""

    facts: FileFacts
    """Set once the last chunk has been taken."""

    def __init__(self, file: BinaryIO, options: ReadOptions) -> None:
        """`file` is out of its containers already."""
        self._file = file
        self._options = options
        with noticing_joins(file, options.code_page):
            self.format, self._is_format_certain = recognise(
                self._source().sample, options.format, lambda: physical_records(self._source())
            )
        self._controls = Controls(self.format, options.trailer_extra)

    @property
    def findings(self) -> list[Finding]:
        """Warnings about the file as a whole; complete once the last chunk has been taken."""
        return self._controls.findings

    @property
    def header(self) -> dict[str, Any]:
        """The header's values, known from the first chunk on."""
        return self._controls.header_values

    def chunks(self) -> Iterator[Chunk]:
        return chain.from_iterable(self.batches())

    def batches(self) -> Iterator[list[Chunk]]:
        """Runs of consecutive records, each as one chunk for every layout in it."""
        digest, record_count = hashlib.sha256(), 0
        with noticing_joins(self._file, self._options.code_page):
            for records in self._framed():
                digest.update(_content(records, self.format))
                record_count += records.height
                yield _decoded(records, self.format)
        content = [value for name, value in self.header.items() if name not in _TRANSFER_FIELDS]
        digest.update("\0".join(map(str, content)).encode())
        self.facts = FileFacts(
            record_count=record_count,
            content_sha256=digest.hexdigest(),
            header_date=self._controls.header_date,
            created_at=self.header.get("created_at"),
            participant_id=self.header.get("participant_id"),
            zone=self.header.get("compare_zone"),
            is_test=self._controls.envelope.is_test,
            is_format_certain=self._is_format_certain,
        )

    def _source(self) -> Source:
        return open_source(self._file, self._options.code_page)

    def _framed(self) -> Iterator[pl.DataFrame]:
        if self.format.framing == "fixed":
            return frame_fixed(self._source(), self.format, self._controls)
        passwords = find_passwords(physical_records(self._source()), self.format)
        return frame_mro(self._source(), self.format, self._controls, passwords)


@contextmanager
def open_file(path: Path, options: ReadOptions | None = None) -> Iterator[FileReader]:
    """A file of several raises `SeveralFilesError`, here or while it is read: see `split`."""
    options = options or ReadOptions()
    with open(path, "rb") as file, innermost(file, options) as content:
        yield FileReader(content, options)


def _decoded(records: pl.DataFrame, file_format: Format) -> list[Chunk]:
    if not file_format.unknown:
        (layout,) = file_format.details.values()
        return [Chunk(layout, decode(layout, records))]
    layouts = {layout.id or "": layout for layout in file_format.details.values()}
    marked = records.with_columns(known_id=known_id(file_format))
    groups = marked.partition_by("known_id", as_dict=True)
    return [
        Chunk(layout := layouts.get(key, file_format.unknown), decode(layout, group))
        for (key,), group in groups.items()
    ]


def _content(records: pl.DataFrame, file_format: Format) -> bytes:
    """What stays the same in every form. No record holds a low-value, so one ends each."""
    text = pl.col("raw")
    if file_format.framing == "mro":
        parts = pl.col("raw", "raw_overflow").str.slice(PREFIX_LENGTH), pl.col("print_image")
        text = pl.concat_str(*(part.fill_null("") for part in parts), separator="\0")
    content: bytes = records.select(text.str.join("\0").cast(pl.Binary)).item()
    return content + b"\0"
