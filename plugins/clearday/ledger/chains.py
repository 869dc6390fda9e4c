"""The logs that are only ever added to. Each entry's hash covers it and all before it."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, get_args

from clearday.warehouse import Connection, scalar

Log = Literal["audit_log", "item_events", "mornings"]
LOGS: tuple[Log, ...] = get_args(Log)


class Head(NamedTuple):
    length: int
    hash: str


def hold(connection: Connection, log: Log) -> int:
    """Keeps other writers out until the transaction ends, and gives the log's length."""
    query = "select length from ledger.chain_heads where log = %s for update"
    return int(scalar(connection, query, [log]))


def append(
    connection: Connection, log: Log, columns: Sequence[str], query: str, values: Any = None
) -> int:
    """Adds a query's rows in its order, and gives their number. Unless dated, they are of now."""
    now = "" if "acted_at" in columns else "(select acted_at from head) as acted_at,"
    names = ", ".join(dict.fromkeys(["acted_at", *columns]))
    with connection.transaction():
        hold(connection, log)
        statement = _APPEND.format(log=log, now=now, names=names, query=query)
        added = connection.execute(statement, values).rowcount
        if added:
            move_head(connection, log)
    return added


def move_head(connection: Connection, log: Log) -> None:
    connection.execute(_MOVE_HEAD.format(log=log))


def head(connection: Connection, log: Log) -> Head:
    query = "select length, encode(hash, 'hex') from ledger.chain_heads where log = %s"
    return Head(*connection.execute(query, [log]).fetchall()[0])


def passes_through(connection: Connection, table: str, point: Head) -> bool:
    query = f"select encode(hash, 'hex') from {table} where entry_id = %s"
    return not point.length or scalar(connection, query, [point.length]) == point.hash


def fault(
    connection: Connection, table: str, end: Head, first: int = 1, last: int | None = None
) -> str | None:
    """The first thing that is wrong with these entries of a log that should reach `end`."""
    values = {"first": first, "last": min(last or end.length, end.length)}
    if broken := scalar(connection, _FIRST_BROKEN.format(table=table), values):
        return f"entry {broken:,} was changed, or it or the one before it is missing"
    if values["last"] < end.length:
        return None
    length = scalar(connection, f"select coalesce(max(entry_id), 0) from {table}")
    if length != end.length or not passes_through(connection, table, end):
        return f"it does not end with the entry that was last added, number {end.length:,}"
    return None


# An entry is never dated before the last, so the log up to any moment is a whole chain.
_APPEND = """
    with head as (
        select length, hash, greatest(clock_timestamp(), acted_at) as acted_at
        from ledger.chain_heads where log = '{log}'
    ),

    entries as (
        select (select length from head) + row_number() over () as entry_id, {now} *
        from ({query}) as given
    )

    insert into ledger.{log} (entry_id, {names}, hash)
    select entry_id, {names},
        ledger.chain((select hash from head), to_jsonb(entries)) over (order by entry_id)
    from entries
"""

_MOVE_HEAD = """
    update ledger.chain_heads set (length, hash, acted_at) = (entry_id, last.hash, last.acted_at)
    from (select * from ledger.{log} order by entry_id desc limit 1) as last
    where log = '{log}'
"""

_FIRST_BROKEN = """
    select min(number)
    from generate_series(%(first)s::bigint, %(last)s) as number
    left join (
        select entry_id,
            hash = ledger.link(lag(hash, 1, '') over (order by entry_id), to_jsonb(entries))
                as holds
        from {table} as entries
        where entry_id between %(first)s - 1 and %(last)s
    ) as links on entry_id = number
    where holds is not true
"""
