"""Rows as dictionaries or as objects."""

import re
from typing import Any, TypeVar

from psycopg.errors import UndefinedTable
from psycopg.rows import RowFactory, class_row, dict_row

from clearday.warehouse import Connection, scalar

T = TypeVar("T")
Row = dict[str, Any]

ARE_MARTS_OUTDATED = "not exists (select from ledger.state where name = 'marts' and value <> '')"


def fetch(connection: Connection, query: str, values: Any = None) -> list[Row]:
    return _fetch(dict_row, connection, query, values)


def fetch_as(kind: type[T], connection: Connection, query: str, values: Any = None) -> list[T]:
    return _fetch(class_row(kind), connection, query, values)


def containing(words: str | None) -> list[str]:
    """Patterns for `like all` that find each word anywhere."""
    return ["%" + re.sub(r"[\\%_]", r"\\\g<0>", word) + "%" for word in (words or "").split()]


def in_capitals(parameter: str) -> str:
    """An array. The server changes the case on both sides, as Python's rules may not be its."""
    return f"array(select upper(unnest(%({parameter})s::text[])))"


def _fetch(rows: RowFactory[T], connection: Connection, query: str, values: Any) -> list[T]:
    """Between an upgrade and its first build, a new mart is as good as empty."""
    try:
        with connection.transaction():
            return connection.cursor(row_factory=rows).execute(query, values).fetchall()
    except UndefinedTable:
        if scalar(connection, f"select {ARE_MARTS_OUTDATED}"):
            return []
        raise
