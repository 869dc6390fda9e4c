"""A frame as the bytes that COPY takes.

The binary form costs the server a third less than CSV. pgpq writes it, but has no wheel for Linux
on ARM, so there it is not installed.
"""

import io
from importlib.util import find_spec
from typing import Literal, NamedTuple

import polars as pl
import pyarrow as pa

HAS_PGPQ = find_spec("pgpq") is not None


class Encoded(NamedTuple):
    form: Literal["binary", "csv"]
    parts: list[bytes]


def encoded(frame: pl.DataFrame) -> Encoded:
    return _binary(frame) if HAS_PGPQ else _csv(frame)


def _binary(frame: pl.DataFrame) -> Encoded:
    from pgpq import ArrowToPostgresBinaryEncoder

    table = frame.to_arrow(compat_level=pl.CompatLevel.newest())
    for place, column in enumerate(frame):
        if column.dtype == pl.Time:
            # Polars keeps times in nanoseconds, which PostgreSQL lacks.
            table = table.set_column(place, column.name, table[place].cast(pa.time64("us")))
    encoder = ArrowToPostgresBinaryEncoder(table.schema)
    parts = [encoder.write_header(), *map(encoder.write_batch, table.to_batches())]
    # The encoder holds back a small last batch until it is finished.
    return Encoded("binary", [*parts, encoder.finish()])


def _csv(frame: pl.DataFrame) -> Encoded:
    """Polars quotes an empty text and not a null, as PostgreSQL expects."""
    quoted = '"' + pl.element().str.replace_all(r'["\\]', r"\$0") + '"'
    arrays = [
        pl.format("{{{}}}", pl.col(name).list.eval(quoted).list.join(",")).alias(name)
        for name, dtype in frame.schema.items()
        if dtype == pl.List
    ]
    text = io.BytesIO()
    frame.with_columns(arrays).write_csv(text, include_header=False)
    return Encoded("csv", [text.getvalue()])
