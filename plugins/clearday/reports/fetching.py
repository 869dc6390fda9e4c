"""Rows as dictionaries or as objects."""

from typing import Any, TypeVar

from psycopg.rows import class_row, dict_row

from clearday.warehouse import Connection

T = TypeVar("T")
Row = dict[str, Any]


def fetch(connection: Connection, query: str, values: Any = None) -> list[Row]:
    return connection.cursor(row_factory=dict_row).execute(query, values).fetchall()


def fetch_as(kind: type[T], connection: Connection, query: str, values: Any = None) -> list[T]:
    return connection.cursor(row_factory=class_row(kind)).execute(query, values).fetchall()
