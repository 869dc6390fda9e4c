"""Copies decoded records into the staging tables."""

import os
import socket
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import polars as pl
import pyarrow as pa
from pgpq import ArrowToPostgresBinaryEncoder
from psycopg import sql

from clearday.core.errors import CleardayError
from clearday.layouts import Layout
from clearday.reading.model import Chunk
from clearday.warehouse.areas import Area
from clearday.warehouse.database import Connection


class Payload(NamedTuple):
    """A chunk in the binary form of COPY."""

    layout: Layout
    columns: list[str]
    record_count: int
    parts: list[bytes]


def copy_chunks(
    connection: Connection, area: Area, load_id: int | None, chunks: Iterator[Chunk]
) -> Counter[str]:
    """Counts the records by layout. The next chunk is decoded while the server takes this one.

    Chunks of several loads have a column `load_id` in place of the argument.
    """

    def encode_next() -> Payload | None:
        chunk = next(chunks, None)
        return encode(chunk, load_id) if chunk else None

    _widen_socket(connection)
    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(max_workers=1) as decoder:
        upcoming = decoder.submit(encode_next)
        while payload := upcoming.result():
            upcoming = decoder.submit(encode_next)
            send(connection, area, payload)
            counts[payload.layout.name] += payload.record_count
    return counts


def _widen_socket(connection: Connection) -> None:
    """Else the server runs dry whenever the decoder holds the GIL. TCP widens itself."""
    with socket.socket(fileno=os.dup(connection.fileno())) as duplicate:
        if duplicate.family == socket.AF_UNIX:
            duplicate.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4 * 2**20)


def encode(chunk: Chunk, load_id: int | None) -> Payload:
    # Most columns of a wide layout are null throughout, and cost nothing if left out of the COPY.
    filled = [column for column in chunk.frame if column.null_count() < column.len()]
    table = pl.DataFrame(filled).to_arrow(compat_level=pl.CompatLevel.newest())
    for place, column in enumerate(filled):
        if column.dtype == pl.Time:
            # Polars keeps times in nanoseconds, which PostgreSQL lacks.
            table = table.set_column(place, column.name, table[place].cast(pa.time64("us")))
    if load_id is not None:
        owner = pa.repeat(pa.scalar(load_id, pa.int32()), len(table))
        table = table.append_column("load_id", owner)
    encoder = ArrowToPostgresBinaryEncoder(table.schema)
    parts = [encoder.write_header(), *map(encoder.write_batch, table.to_batches())]
    # The encoder holds back a small last batch until it is finished.
    return Payload(chunk.layout, table.column_names, len(table), [*parts, encoder.finish()])


def send(connection: Connection, area: Area, payload: Payload) -> None:
    statement = sql.SQL("copy {} ({}) from stdin (format binary)").format(
        area.table(payload.layout), sql.SQL(", ").join(map(sql.Identifier, payload.columns))
    )
    with connection.cursor() as cursor:
        with cursor.copy(statement) as copy:
            for part in payload.parts:
                copy.write(part)
        if cursor.rowcount != payload.record_count:
            raise CleardayError(
                f"PostgreSQL took {cursor.rowcount:,} of {payload.record_count:,} records."
            )


def delete_loads(connection: Connection, load_ids: list[int], format_name: str) -> None:
    """By the tables' names, since a firm may have changed or removed the format since."""
    tables = connection.execute(
        "select tablename from pg_tables "
        "where schemaname = 'staging' and starts_with(tablename, %s)",
        [f"{format_name.replace('-', '_')}__"],
    )
    for (table,) in tables.fetchall():
        statement = sql.SQL("delete from staging.{} where load_id = any(%s)")
        connection.execute(statement.format(sql.Identifier(table)), [load_ids])
