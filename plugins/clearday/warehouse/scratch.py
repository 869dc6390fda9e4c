"""Tables for `check` and other trials, which leave the warehouse as it was."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from psycopg import sql

from clearday.layouts import Format
from clearday.warehouse.areas import Area
from clearday.warehouse.database import Connection, Warehouse, session_pid
from clearday.warehouse.staging_tables import create_table

_SCRATCH_PREFIX = "clearday_check_"


@contextmanager
def scratch_area(warehouse: Warehouse, *only: Format) -> Iterator[Area]:
    """Empty and unlogged, by the layouts as they are now, and gone afterwards."""
    with warehouse.connect() as connection:
        _drop_abandoned(connection)
        owner = session_pid(connection)
        name = f"{_SCRATCH_PREFIX}{owner}_{secrets.token_hex(4)}"
        area = Area(name, name)
        findings = sql.SQL("create unlogged table {} (like ledger.findings including all)")
        with connection.transaction():
            connection.execute(sql.SQL("create schema {}").format(sql.Identifier(name)))
            connection.execute(findings.format(area.findings))
            for format_ in only or warehouse.catalogue.formats.values():
                for layout in format_.staged_layouts:
                    connection.execute(create_table(area, layout))
        try:
            yield area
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
