"""What the checks share: saying that one cannot be made, and comparing two sets of rows."""

from collections.abc import Sequence
from typing import NamedTuple

from psycopg import sql

from clearday.core.text import counted
from clearday.warehouse import Connection, scalar


class CannotCheckError(Exception):
    """Nothing is known to be wrong, or right. It says what was passed over, and why."""


class Difference(NamedTuple):
    """Of the first row that differs. It holds no value but the key's, as any may be an account."""

    key: str
    is_stored: bool
    changed_columns: list[str] | None
    row_count: int

    def __str__(self) -> str:
        if self.changed_columns:
            more = " and more" * (len(self.changed_columns) > 5)
            what = f"has another {', '.join(self.changed_columns[:5])}{more}"
        else:
            what = "should not be there" if self.is_stored else "is missing"
        others = f" ({counted(self.row_count, 'row')} differ)" * (self.row_count > 1)
        return f"the row with {self.key} {what}{others}"


def difference(
    connection: Connection, stored: str, expected: str, columns: Sequence[str], key: Sequence[str]
) -> Difference | None:
    """Between two queries' rows. The `key` only says where a row is, and need not be unique."""

    def filled(query: str) -> sql.Composed:
        return sql.SQL(query).format(
            stored=sql.SQL(stored),
            expected=sql.SQL(expected),
            columns=sql.SQL(", ").join(map(sql.Identifier, columns)),
            key=sql.SQL(", ").join(map(sql.Identifier, key)),
            first_key=sql.SQL(", ").join(sql.Identifier("first", name) for name in key),
        )

    # Digests need no memory and no sort, and nearly always agree.
    if scalar(connection, filled(_DIGESTS_AGREE)):
        return None
    for values, *rest in connection.execute(filled(_FIRST_DIFFERENCE)):
        return Difference(described(dict(zip(key, values, strict=True))), *rest)
    return None  # as 1.5 is 1.50


def described(key: dict[str, object]) -> str:
    return ", ".join(f"{name} {value}" for name, value in key.items() if value is not None)


_DIGESTS_AGREE = """
    select (
        select sum(hashtextextended(row({columns})::text, 0)) from ({stored}
        ) as stored
    ) is not distinct from (
        select sum(hashtextextended(row({columns})::text, 0)) from ({expected}
        ) as expected
    )
"""

# A changed row is one too many and one too few, so its partner is the most alike of its key.
_FIRST_DIFFERENCE = """
    with differing as materialized (
        select {columns}, sum(surplus) as surplus
        from (
            select {columns}, 1 as surplus from ({stored}
            ) as stored
            union all
            select {columns}, -1 from ({expected}
            ) as expected
        ) as both_sides
        group by {columns}
        having sum(surplus) <> 0
    )

    select
        array(select value from json_each_text(row_to_json(row({key})))),
        surplus > 0,
        (
            select names
            from (
                select * from differing
                where surplus * first.surplus < 0 and ({key}) is not distinct from ({first_key})
                limit 1000
            ) as partner
            cross join lateral (
                select array_agg(key order by key) as names from jsonb_each(to_jsonb(first))
                where value <> to_jsonb(partner) -> key and key <> 'surplus'
            ) as changed
            order by cardinality(names)
            limit 1
        ),
        (select greatest(sum(greatest(surplus, 0)), -sum(least(surplus, 0)))::bigint from differing)
    from (select * from differing order by {key} limit 1) as first
"""
