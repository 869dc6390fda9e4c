"""Words what rows cannot show: values that became null, and records with no layout.

It quotes no value, since a shifted record may have an account number in any field.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

import polars as pl

from clearday.core.text import counted
from clearday.layouts import Edition
from clearday.layouts.model import UNKNOWN
from clearday.reading.model import Chunk
from clearday.reading.rows import in_file_order

_EXAMPLES = 20


class Losses:
    def __init__(self) -> None:
        self._examples: list[str] = []
        self._totals: Counter[str] = Counter()

    def note(self, batch: Sequence[Chunk], edition: Edition) -> None:
        found = in_file_order([_losses(chunk, edition) for chunk in batch])
        self._totals.update(dict(found["loss"].value_counts().iter_rows()))
        examples = found.head(_EXAMPLES - len(self._examples)).iter_rows()
        self._examples += [f"record {number}: {loss}" for number, loss in examples]

    def messages(self) -> Iterator[str]:
        yield from self._examples
        if self._totals.total() > len(self._examples):
            for loss, count in sorted(self._totals.items()):
                yield f"in all, {counted(count, 'record')}: {loss}"


def _losses(chunk: Chunk, edition: Edition) -> pl.DataFrame:
    if chunk.layout.name == UNKNOWN:
        return chunk.frame.select("record_number", loss=pl.lit("its record type has no layout."))
    wording = {
        name: f"{name}{'' if field.is_cell else f' ({field.place})'} "
        "cannot be decoded, and is null."
        for name, field in chunk.layout.fields.items()
        if field.column_type
    }
    length = edition.record_length
    overlong = chunk.frame.filter(pl.col("raw").str.len_chars() > length, length > 0).select(
        "record_number", loss=pl.lit(f"it has text past byte {length}, which is left out.")
    )
    lost = chunk.frame.select("record_number", loss="undecodable").drop_nulls().explode("loss")
    worded = lost.with_columns(
        pl.col("loss").replace_strict(wording, default=None, return_dtype=pl.String)
    )
    return pl.concat([worded.drop_nulls(), overlong]).sort("record_number", maintain_order=True)
