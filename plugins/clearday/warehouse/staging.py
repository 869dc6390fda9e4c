"""Copies decoded records into the staging tables."""

import os
import socket
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import polars as pl
from psycopg import sql

from clearday.core.ahead import one_ahead
from clearday.core.errors import CleardayError
from clearday.layouts import Layout
from clearday.reading.model import Chunk
from clearday.warehouse.areas import Area
from clearday.warehouse.copy_forms import Encoded, encoded
from clearday.warehouse.database import Connection


class Payload(NamedTuple):
    """A chunk that is ready for COPY."""

    layout: Layout
    columns: list[str]
    record_count: int
    data: Encoded


def copy_chunks(
    connection: Connection, area: Area, load_id: int | None, chunks: Iterator[Chunk]
) -> Counter[str]:
    """Counts the records by layout. The next chunk is decoded while the server takes this one.

    Chunks of several loads have a column `load_id` in place of the argument.
    """
    _widen_socket(connection)
    counts: Counter[str] = Counter()
    with one_ahead(encode(chunk, load_id) for chunk in chunks) as payloads:
        for payload in payloads:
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
    frame = pl.DataFrame([column for column in chunk.frame if column.null_count() < column.len()])
    if load_id is not None:
        frame = frame.with_columns(load_id=pl.repeat(load_id, frame.height, dtype=pl.Int32))
    return Payload(chunk.layout, frame.columns, frame.height, encoded(frame))


def send(connection: Connection, area: Area, payload: Payload) -> None:
    columns = sql.SQL(", ").join(map(sql.Identifier, payload.columns))
    statement = sql.SQL("copy {} ({}) from stdin (format {}, encoding 'UTF8')").format(
        area.table(payload.layout), columns, sql.Identifier(payload.data.form)
    )
    with connection.cursor() as cursor:
        with cursor.copy(statement) as copy:
            for part in payload.data.parts:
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
