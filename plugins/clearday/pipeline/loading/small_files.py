"""Decodes and copies the records of many small files as one.

A call of Polars or a COPY costs about as much for ten records as for a thousand.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import polars as pl

from clearday.layouts import Edition
from clearday.reading.decoding import decode_by_layout
from clearday.reading.model import Chunk
from clearday.warehouse import Connection, staging
from clearday.warehouse.areas import LIVE


class Undecoded(NamedTuple):
    """All the records of a file that has been read to its end."""

    edition: Edition
    records: pl.DataFrame


def copy_together(
    connection: Connection, files: Mapping[int, Undecoded]
) -> dict[int, Counter[str]]:
    """Takes them by load, and counts each load's records by layout."""
    by_edition = defaultdict(list)
    for load_id, (edition, records) in files.items():
        owner = pl.repeat(load_id, records.height, dtype=pl.Int32)
        by_edition[edition].append(records.with_columns(load_id=owner))
    counts: dict[int, Counter[str]] = {load_id: Counter() for load_id in files}

    def chunks() -> Iterator[Chunk]:
        for edition, frames in by_edition.items():
            for chunk in decode_by_layout(edition, pl.concat(frames, rechunk=True), ["load_id"]):
                for load_id, count in chunk.frame["load_id"].value_counts().iter_rows():
                    counts[load_id][chunk.layout.name] += count
                yield chunk

    staging.copy_chunks(connection, LIVE, None, chunks())
    return counts
