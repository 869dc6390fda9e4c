"""Checks of the originals, the counts and the logs. Each is small, and sees one state of them."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from psycopg import sql

from clearday.ledger import chains, definitions, register
from clearday.ledger.archive import Archive
from clearday.warehouse import Connection, Warehouse, lineage, marts, scalar

Checks = dict[str, Callable[[], str | None]]
"""By subject. Each gives its fault, if there is one."""

_ENTRIES_AT_ONCE = 50_000
_ONE_ROW_FOR_EACH = {"nscc-03701": "fct_correspondent_trades", "nscc-utc": "fct_nscc_trades"}


def originals(warehouse: Warehouse, connection: Connection) -> Checks:
    query = "select sha256, min(file_name) from ledger.receipts group by sha256"
    home = warehouse.home
    stores: tuple[tuple[Archive, dict[str, str]], ...] = (
        (Archive(home), dict(connection.execute(query).fetchall())),
        (definitions.versions_kept(home), definitions.ever_used(connection)),
    )
    return {
        f"{sha256} {store.folder.name}": partial(store.fault, sha256, name)
        for store, names in stores
        for sha256, name in names.items()
    }


def counts(warehouse: Warehouse, connection: Connection) -> Checks:
    tables = defaultdict(list)
    for (table,) in connection.execute(_STAGING_TABLES):
        tables[table.rpartition("__")[0]].append(table)
    files = connection.execute(
        "select file_id, format from ledger.files where status = 'loaded'"
    ).fetchall()
    are_built = marts.are_current(connection)
    queries = {
        name: _counting(tables[lineage.source_name(name)], _ONE_ROW_FOR_EACH.get(name), are_built)
        for name in {name for _, name in files}
    }
    return {
        f"{file_id:010}": partial(_count_fault, connection, queries[name], file_id, name)
        for file_id, name in files
    }


def logs(warehouse: Warehouse, connection: Connection) -> Checks:
    checks: Checks = {
        "items": partial(register.fault, connection),
        "files": partial(_unlogged_act, connection),
    }
    for log in chains.LOGS:
        for first in range(1, chains.head(connection, log).length + 2, _ENTRIES_AT_ONCE):
            checks[f"{log} {first:012}"] = partial(_chain_fault, warehouse, log, first)
    return checks


def _unlogged_act(connection: Connection) -> str | None:
    name = scalar(connection, _UNLOGGED)
    return name and f"What was done to {name} is not as the audit log has it."


def _chain_fault(warehouse: Warehouse, log: chains.Log, first: int) -> str | None:
    with warehouse.one_look() as look:
        last = first + _ENTRIES_AT_ONCE - 1
        fault = chains.fault(look, f"ledger.{log}", chains.head(look, log), first, last)
    return fault and f"The chain of ledger.{log} is broken: {fault}."


def _counting(tables: list[str], mart: str | None, are_built: bool) -> sql.Composed:
    each = sql.SQL("select is_rejected from staging.{} where load_id = files.load_id")
    nothing = sql.SQL("select false as is_rejected where false")
    in_mart = f"select count(*) from marts.{mart} where file_id = files.file_id"
    return sql.SQL(_COUNTS).format(
        staged=sql.SQL(" union all ").join(
            [nothing, *(each.format(sql.Identifier(table)) for table in tables)]
        ),
        in_mart=sql.SQL(in_mart if mart and are_built else "null::bigint"),
    )


def _count_fault(
    connection: Connection, query: sql.Composed, file_id: int, format_name: str
) -> str | None:
    for row in connection.execute(query, [file_id, format_name]):
        name, read, rejected, dropped, staged, staged_rejects, in_mart = row
        if (read, rejected) != (staged, staged_rejects):
            return (
                f"{name} had {read:,} records with {rejected:,} rejected, but {staged:,} and "
                f"{staged_rejects:,} are staged. To mend it: clearday replay {file_id}"
            )
        if in_mart not in (None, accepted := read - rejected - dropped):
            return (
                f"{name} has {accepted:,} accepted records, but {_ONE_ROW_FOR_EACH[format_name]} "
                f"has {in_mart:,}. To mend it: clearday run --rebuild"
            )
    return None


_UNLOGGED = """
    select min(file_name)
    from (
        select file_id
        from (
            select file_id, action, acted_by, reason, 1 as side from ledger.actions
            union all
            select file_id, action, acted_by, reason, -1 from ledger.audit_log
        ) as acts
        where action in ('withdraw', 'reinstate', 'replay')
        group by file_id, action, acted_by, reason
        having sum(side) <> 0
    ) as unmatched
    inner join ledger.receipts using (file_id)
"""

_STAGING_TABLES = "select tablename from pg_tables where schemaname = 'staging'"

_COUNTS = """
    select file_name, records_read, records_rejected, records_dropped, counted.*, ({in_mart})
    from ledger.files
    cross join lateral (
        select count(*), count(*) filter (where is_rejected) from ({staged}) as staged
    ) as counted
    where file_id = %s and format = %s and status = 'loaded'
"""
