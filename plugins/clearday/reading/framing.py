"""What every way of finding the records in a file does."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from math import inf

import polars as pl

from clearday.core.findings import RefusedFileError
from clearday.layouts import Edition
from clearday.layouts.model import UNKNOWN
from clearday.reading.content import Content
from clearday.reading.controls import Controls
from clearday.reading.decoding import decode_by_layout
from clearday.reading.model import Chunk, ReadOptions

HEADERS_AT_MOST = 3
"""AutoRoute's, DATATRAK's and the format's own."""


class Framing(ABC):
    """One reading of a file as one edition. The defaults suit records of bytes."""

    def __init__(self, content: Content, edition: Edition, options: ReadOptions) -> None:
        self.content, self.edition, self.options = content, edition, options
        self.controls = Controls(edition, self._pinned_extra())

    @abstractmethod
    def batches(self) -> Iterator[pl.DataFrame]:
        """The detail records in bounded batches, as `record_number`, `record_size`, `raw`, ..."""

    def read_start(self) -> None:  # noqa: B027
        """Tells `controls` of the headers alone, if the format has any."""

    def decoded(self, records: pl.DataFrame) -> list[Chunk]:
        """A batch as one chunk for each layout in it."""
        return decode_by_layout(self.edition, records)

    def lasting_text(self) -> pl.Expr:
        """What of a record stays the same in every form."""
        return pl.col("raw")

    def columns(self) -> tuple[str, ...]:
        """Of a table: the fields that it has a column for."""
        return ()

    def votes(self) -> int:
        """Quick evidence for this format against others that claim the file; more is better."""
        return 0

    def is_hinted(self) -> bool:
        """For when there is no evidence at all."""
        return False

    def misfit(self, rivals: Sequence[Edition]) -> float:
        """How badly the first batch reads: 0 if well, 1 for each fault of all its records.

        It may leave out the faults that all the `rivals` find alike.
        """
        try:
            records = self._first_batch()
        except RefusedFileError:
            return inf
        if records is None:
            return 0
        is_faulty = pl.col("undecodable").is_not_null()
        is_faulty |= pl.col("raw").str.len_chars() > self.edition.record_length
        faults = sum(
            each.frame.height
            if each.layout.name == UNKNOWN
            else each.frame.filter(is_faulty).height
            for each in self.decoded(self._telling(records, rivals))
        )
        return (faults + records.filter(self._is_missized()).height) / records.height

    def _first_batch(self) -> pl.DataFrame | None:
        """For `misfit`, which only counts."""
        return next(self.batches(), None)

    def _telling(self, records: pl.DataFrame, rivals: Sequence[Edition]) -> pl.DataFrame:
        """The records that may read otherwise as one of the rivals."""
        return records

    def _is_missized(self) -> pl.Expr:
        return pl.col("record_size") != self.edition.record_length

    def _pinned_extra(self) -> int | None:
        """How many records the trailer must count beyond the details; None if senders differ."""
        return self.edition.trailer_extra
