"""Gathers an MRO file's logical records into batches that hold no password."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import polars as pl

from clearday.core.findings import RefusedFileError
from clearday.layouts import Edition, Layout
from clearday.reading import limits
from clearday.reading.content import Content
from clearday.reading.controls import Controls
from clearday.reading.framing import HEADERS_AT_MOST, Framing
from clearday.reading.mro.kept import kept_records
from clearday.reading.mro.logical import RECORD_ID, Assembler
from clearday.reading.mro.passwords import find_passwords, hide_passwords
from clearday.reading.mro.physical import (
    DATA_LENGTH,
    PREFIX_LENGTH,
    RECORD_LENGTH,
    TRAILER_ID,
)

_LESS_THAN_ANY_FAULT = 1e-9


class MroFraming(Framing):
    def batches(self) -> Iterator[pl.DataFrame]:
        passwords = find_passwords(self._physical(), self.edition, self.content.has_header_of)
        assembler = Assembler(self.edition, self.controls)
        for batch in assembler.batches(self._physical()):
            yield _trimmed(hide_passwords(batch, self.edition, passwords))
        _check_character_set(self.content, self.controls)
        _check_block_size(self.edition, self.controls, assembler.chains.longest)

    def read_start(self) -> None:
        first = list(islice(self._until_fault(), HEADERS_AT_MOST))
        Assembler(self.edition, self.controls).chains.take(first)

    def lasting_text(self) -> pl.Expr:
        parts = pl.col("raw", "raw_overflow").str.slice(PREFIX_LENGTH), pl.col("print_image")
        return pl.concat_str(*(part.fill_null("") for part in parts), separator="\0")

    def votes(self) -> int:
        """Formats that share a header, as GCF's two do, have other record types."""
        asked = islice(self._record_ids(), limits.RECORDS_ASKED)
        return sum(record_id in self.edition.details for record_id in asked)

    def misfit(self, rivals: Sequence[Edition]) -> float:
        """An edition that would drop a record, however late in the file, loses any tie."""
        all_types = self.options.catalogue.get(self.edition.format_name).details
        lacking = all_types.keys() - self.edition.details.keys()
        would_drop = bool(lacking) and not lacking.isdisjoint(self._record_ids())
        return super().misfit(rivals) + _LESS_THAN_ANY_FAULT * would_drop

    def is_hinted(self) -> bool:
        """Formats count an empty file differently."""
        empty = f"{TRAILER_ID}{self.edition.trailer_extra:05}"
        return any(record.startswith(empty) for record in self._until_fault())

    def _first_batch(self) -> pl.DataFrame | None:
        """Only a count comes of it, so the whole file need not be searched for passwords."""
        batch = next(Assembler(self.edition, self.controls).batches(self._physical()), None)
        return None if batch is None else _trimmed(batch).with_columns(had_secret=False)

    def _telling(self, records: pl.DataFrame, rivals: Sequence[Edition]) -> pl.DataFrame:
        if len({(rival.format_name, rival.record_length) for rival in rivals}) > 1:
            return records
        alike = [
            record_id
            for record_id, own in self.edition.details.items()
            if all(_has_fields_of(rival.details.get(record_id), own) for rival in rivals)
        ]
        return records.filter(~pl.col("record_id").is_in(alike))

    def _is_missized(self) -> pl.Expr:
        return pl.col("record_size") > self.edition.record_length

    def _pinned_extra(self) -> int | None:
        return self.options.trailer_extra

    def _physical(self) -> Iterator[str]:
        return kept_records(self.content, self.edition.record_length)

    def _record_ids(self) -> Iterator[str]:
        return (record[RECORD_ID] for record in self._until_fault() if record[15:16] in ("1", "3"))

    def _until_fault(self) -> Iterator[str]:
        with suppress(RefusedFileError):
            yield from self._physical()


def _has_fields_of(layout: Layout | None, other: Layout) -> bool:
    return layout is not None and (layout.main, layout.overflow) == (other.main, other.overflow)


def _trimmed(records: pl.DataFrame) -> pl.DataFrame:
    return records.with_columns(
        pl.col("raw", "raw_overflow").str.strip_chars_end(" "),
        # The specs give the two character sets each other's code for a tab.
        pl.col("print_image")
        .str.replace_all("\x05", "\t", literal=True)
        .str.strip_chars_end(" ")
        .replace("", None),
    )


def _check_character_set(content: Content, controls: Controls) -> None:
    if controls.header_values["character_set"] == "E" and not content.source().is_ebcdic:
        message = "The header says EBCDIC, but the file is ASCII: it was converted in transit."
        controls.warn_of_header("MRO-003", "character_set", message)


def _check_block_size(edition: Edition, controls: Controls, longest: int) -> None:
    """It means nothing where all records have one length."""
    block_size = controls.header_values["block_size"]
    if edition.record_length > DATA_LENGTH and not longest <= block_size <= RECORD_LENGTH:
        message = (
            f"The header's block size is {block_size}; it should be from {longest}, "
            f"the longest record's length, to {RECORD_LENGTH}."
        )
        controls.warn_of_header("MRO-005", "block_size", message)
