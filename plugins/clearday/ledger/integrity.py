"""Checks of the originals and the logs. Each is small, and sees one state of them."""

from collections.abc import Callable
from functools import partial

from clearday.ledger import chains, definitions, register
from clearday.ledger.archive import Archive
from clearday.warehouse import Connection, Warehouse, scalar

Checks = dict[str, Callable[[], str | None]]
"""By subject. Each gives its fault, if there is one."""

_ENTRIES_AT_ONCE = 50_000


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


def logs(warehouse: Warehouse, connection: Connection) -> Checks:
    checks: Checks = {
        "items": partial(_register_fault, connection),
        "files": partial(_unlogged_act, connection),
    }
    for log in chains.LOGS:
        for first in range(1, chains.head(connection, log).length + 2, _ENTRIES_AT_ONCE):
            checks[f"{log} {first:012}"] = partial(_chain_fault, warehouse, log, first)
    return checks


def _register_fault(connection: Connection) -> str | None:
    found = register.fault(connection)
    return found and f"{found} To mend it: clearday run --rebuild"


def _unlogged_act(connection: Connection) -> str | None:
    name = scalar(connection, _UNLOGGED)
    return name and f"What was done to {name} is not as the audit log has it."


def _chain_fault(warehouse: Warehouse, log: chains.Log, first: int) -> str | None:
    with warehouse.one_look() as look:
        last = first + _ENTRIES_AT_ONCE - 1
        fault = chains.fault(look, f"ledger.{log}", chains.head(look, log), first, last)
    return fault and f"The chain of ledger.{log} is broken: {fault}."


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
