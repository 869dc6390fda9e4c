"""Puts ephemeral models in front of a query, as dbt does, without parsing the query.

dbt has sqlparse read all of it to find the first word, which is half the time of a small build.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

# Atomic groups, as Python before 3.11.5 misreads a possessive quantifier on a group.
_COMMENTS = r"(?>(?:\s++|--[^\n]*+|/\*(?>(?:(?!/\*|\*/).)*)\*/)*)"
_OPENING = re.compile(
    rf"{_COMMENTS}(?:(with\b(?:{_COMMENTS}recursive\b)?)|(?=select\b))", re.IGNORECASE | re.DOTALL
)


def prepend(query: str, definitions: Sequence[str]) -> str | None:
    """None if the query opens with neither `with` nor `select`."""
    if not (opening := _OPENING.match(query)):
        return None
    head, rest, joined = query[: opening.end()], query[opening.end() :], ", ".join(definitions)
    return f"{head}{joined}, {rest}" if opening[1] else f"{head}with{joined} {rest}"


@contextmanager
def prepended_quickly() -> Iterator[None]:
    from dbt import compilation

    by_parsing = compilation.inject_ctes_into_sql

    def inject(sql: str, ctes: list[Any]) -> str:
        return (ctes and prepend(sql, [cte.sql for cte in ctes])) or by_parsing(sql, ctes)

    compilation.inject_ctes_into_sql = inject
    try:
        yield
    finally:
        compilation.inject_ctes_into_sql = by_parsing
