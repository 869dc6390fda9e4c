"""Has dbt work on our connections, so that it needs no password and has our sessions' settings."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import psycopg

from clearday.warehouse.database import Warehouse, end_with_client, set_all


class OwnSession:
    """As much of a DB-API connection and its cursor as dbt uses, for dbt to commit and close."""

    def __init__(self, warehouse: Warehouse, settings: Mapping[str, str]) -> None:
        self.connection = warehouse.connect(application_name="clearday-dbt")
        set_all(self.connection, settings, is_local=False)
        end_with_client(self.connection)
        self._cursor = psycopg.ClientCursor(self.connection)

    def cursor(self) -> "OwnSession":
        return self

    def execute(self, statements: str, values: Any = None) -> None:
        self._cursor.execute(statements.encode(), values).set_result(-1)

    def rollback(self) -> None:
        self.connection.rollback()

    def close(self) -> None:
        self.connection.close()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cursor, name)


@contextmanager
def opening_for_dbt(new_session: Callable[[str], OwnSession]) -> Iterator[None]:
    """`new_session` is given the unique id of the node that needs one."""
    from dbt.adapters.contracts.connection import ConnectionState
    from dbt.adapters.postgres.connections import PostgresConnectionManager

    class Opening(PostgresConnectionManager):
        @classmethod
        def open(cls, connection: Any) -> Any:
            if connection.state != ConnectionState.OPEN:
                connection.handle = new_session(connection.name)
                connection.state = ConnectionState.OPEN
            return connection

        def add_begin_query(self) -> None:
            self.add_query("begin", auto_begin=False)  # dbt leaves this to its own driver

        def cancel(self, connection: Any) -> None:
            if connection.state == ConnectionState.OPEN:
                connection.handle.connection.cancel_safe()

    with managing_connections(Opening):
        yield


@contextmanager
def managing_connections(manager: Any) -> Iterator[None]:
    """Where these are nested, the outermost holds."""
    from dbt.adapters.postgres.connections import PostgresConnectionManager
    from dbt.adapters.postgres.impl import PostgresAdapter

    before = PostgresAdapter.ConnectionManager
    if before is PostgresConnectionManager:
        PostgresAdapter.ConnectionManager = manager
    try:
        yield
    finally:
        PostgresAdapter.ConnectionManager = before
