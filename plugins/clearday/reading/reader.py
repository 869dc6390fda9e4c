"""Opens a file of any format and ordinary form, and reads it in bounded chunks."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import polars as pl

from clearday.core.findings import Finding, RefusedFileError
from clearday.layouts import Edition, Format, pick_edition
from clearday.reading.containers.layers import innermost
from clearday.reading.containers.transmissions import noticing_joins
from clearday.reading.content import Content
from clearday.reading.controls import Controls
from clearday.reading.framings import framing_of
from clearday.reading.model import Chunk, FileFacts, ReadOptions
from clearday.reading.recognition import recognise

_TRANSFER_FIELDS = ("character_set", "block_size")
"""Header fields that describe a file's form, not its content."""


class FileReader:
    """Opening and reading raise `RefusedFileError` as soon as they find a cause."""

    format: Format
    editions: tuple[Edition, ...]
    """Those that the content allows, for `pick_edition`. They differ only in their edits."""
    member_name: str | None = None
    """If it was the only file in an archive."""
    facts: FileFacts
    """Set once the last chunk has been taken."""

    def __init__(self, file: BinaryIO, options: ReadOptions) -> None:
        """`file` is out of its containers already."""
        self._content, self._options = Content(file, options.code_page), options
        with noticing_joins(file, options):
            self.format, self.editions, self._is_format_certain = recognise(self._content, options)
        first_guess = pick_edition(
            self.format, self.editions, options.business_date, options.edition
        )
        self._framing = framing_of(self._content, first_guess, options)
        self._controls = self._framing.controls

    @property
    def edition(self) -> Edition:
        """By the pin, else the header's date once that is read, else `business_date`."""
        day = self._controls.header_date or self._options.business_date
        return pick_edition(self.format, self.editions, day, self._options.edition)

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
        return (self.decoded(records) for records in self.undecoded())

    def decoded(self, records: pl.DataFrame) -> list[Chunk]:
        return self._framing.decoded(records)

    @property
    def framed_as(self) -> Edition:
        """The edition whose layouts the chunks have."""
        return self._framing.edition

    def undecoded(self) -> Iterator[pl.DataFrame]:
        digest, record_count = hashlib.sha256(), 0
        framing = self._framing
        with noticing_joins(self._content.file, self._options):
            for records in framing.batches():
                digest.update(_joined(records, framing.lasting_text()))
                record_count += records.height
                yield records
        content = [value for name, value in self.header.items() if name not in _TRANSFER_FIELDS]
        digest.update("\0".join(map(str, [*content, *framing.columns()])).encode())
        self.facts = replace(
            self._stated_by(self._controls),
            record_count=record_count,
            content_sha256=digest.hexdigest(),
            columns=framing.columns(),
        )

    def facts_of_its_start(self) -> FileFacts:
        """Of a file that is refused: what its header and envelope say, if they can be read."""
        framing = framing_of(self._content, self.framed_as, self._options)
        with suppress(RefusedFileError):
            framing.read_start()
        return self._stated_by(framing.controls)

    def _stated_by(self, controls: Controls) -> FileFacts:
        header = controls.header_values
        return FileFacts(
            record_count=0,
            content_sha256="",
            header_date=controls.header_date,
            created_at=header.get("created_at"),
            participant_id=header.get("participant_id"),
            zone=header.get("compare_zone"),
            is_test=controls.envelope.is_test,
            is_format_certain=self._is_format_certain,
        )


@contextmanager
def open_file(path: Path, options: ReadOptions | None = None) -> Iterator[FileReader]:
    """A file of several raises `SeveralFilesError`, here or while it is read: see `split`."""
    options = options or ReadOptions()
    with open(path, "rb") as file, innermost(file, options) as peeled:
        reader = FileReader(peeled.file, options)
        reader.member_name = peeled.passed[-1].name if peeled.passed else None
        yield reader


def _joined(records: pl.DataFrame, text: pl.Expr) -> bytes:
    """No record holds a low-value, so one ends each."""
    content: bytes = records.select(text.str.join("\0").cast(pl.Binary)).item()
    return content + b"\0"
