"""Rows as dictionaries or as objects."""

import re
from typing import Any, TypeVar

from psycopg.rows import class_row, dict_row

from clearday.warehouse import Connection

T = TypeVar("T")
Row = dict[str, Any]


def fetch(connection: Connection, query: str, values: Any = None) -> list[Row]:
    return connection.cursor(row_factory=dict_row).execute(query, values).fetchall()


def fetch_as(kind: type[T], connection: Connection, query: str, values: Any = None) -> list[T]:
    return connection.cursor(row_factory=class_row(kind)).execute(query, values).fetchall()


def containing(words: str | None) -> list[str]:
    """Patterns for `like all` that find each word anywhere."""
    return ["%" + re.sub(r"[\\%_]", r"\\\g<0>", word) + "%" for word in (words or "").split()]


def in_capitals(parameter: str) -> str:
    """An array. The server changes the case on both sides, as Python's rules may not be its."""
    return f"array(select upper(unnest(%({parameter})s::text[])))"
