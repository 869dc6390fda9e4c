"""Where files are loaded and validated: the warehouse proper, or a scratch copy of its tables."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from psycopg import sql

from clearday.layouts import Layout
from clearday.warehouse.database import Connection, Warehouse, scalar

_SCRATCH_PREFIX = "clearday_check_"


@dataclass(frozen=True)
class Area:
    """Two schemas' names, which are ours and so need no quoting."""

    staging: str
    ledger: str
    """Holds at least `findings`."""

    def table(self, layout: Layout) -> sql.Identifier:
        return sql.Identifier(self.staging, layout.table_name)

    @property
    def findings(self) -> sql.Identifier:
        return sql.Identifier(self.ledger, "findings")


LIVE = Area("staging", "ledger")


@contextmanager
def scratch_area(warehouse: Warehouse) -> Iterator[Area]:
    """Empty, unlogged copies of the tables, gone afterwards."""
    with warehouse.connect() as connection:
        _drop_abandoned(connection)
        owner = scalar(connection, "select pg_backend_pid()")
        name = f"{_SCRATCH_PREFIX}{owner}_{secrets.token_hex(4)}"
        originals = connection.execute(
            "select schemaname, tablename from pg_tables "
            "where schemaname = 'staging' or (schemaname, tablename) = ('ledger', 'findings')"
        ).fetchall()
        copy = sql.SQL("create unlogged table {} (like {} including all excluding comments)")
        with connection.transaction():
            connection.execute(sql.SQL("create schema {}").format(sql.Identifier(name)))
            for schema, table in originals:
                connection.execute(
                    copy.format(sql.Identifier(name, table), sql.Identifier(schema, table))
                )
        try:
            yield Area(name, name)
        finally:
            _drop(connection, name)


def _drop_abandoned(connection: Connection) -> None:
    """A scratch schema is named after its session, which a killed command takes with it."""
    abandoned = connection.execute(
        "select nspname from pg_namespace where starts_with(nspname, %s) "
        "and split_part(nspname, '_', 3) not in (select pid::text from pg_stat_activity)",
        [_SCRATCH_PREFIX],
    )
    for (name,) in abandoned.fetchall():
        _drop(connection, name)


def _drop(connection: Connection, name: str) -> None:
    connection.execute(sql.SQL("drop schema if exists {} cascade").format(sql.Identifier(name)))
