"""Has dbt work on our connections, so that it needs no password and has our sessions' settings.

A build runs every model in one transaction of ours, so that all marts change in one commit. dbt has
no setting for that. Its adapter is given a connection manager that borrows our connection and
neither begins, commits nor closes.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import psycopg

from clearday.warehouse.blocking import alter_briefly
from clearday.warehouse.database import Connection, Warehouse, end_with_client

# A statement that locks readers out must not run in the middle of a long transaction. The
# materializations mark each with one of these comments.
_ASIDE = "/* clearday: aside */"
"""Needed by the rest of the build, and harmless alone: committed at once by another session."""
_LAST = "/* clearday: last */"
_VERY_LAST = "/* clearday: very last */"
"""Both are held back until just before the commit."""
_KEEP = re.compile(r"/\* clearday: keep as ([\w ]+) \*/")
"""Not run now, but by the partial builds to come."""


@dataclass
class DbtSession:
    """As much of a DB-API connection as dbt uses."""

    warehouse: Warehouse
    connection: Connection
    held_back: list[str] = field(default_factory=list)
    kept: dict[str, str] = field(default_factory=dict)
    first_error: Exception | None = None
    """dbt keeps only its text."""

    @property
    def closing_statements(self) -> str:
        return ";\n".join(sorted(self.held_back, key=lambda one: _VERY_LAST in one))

    def cursor(self) -> "_Cursor":
        return _Cursor(self)

    def rollback(self) -> None:
        """The transaction is not dbt's to end."""

    def close(self) -> None:
        """Nor is the connection."""


class _Cursor:
    def __init__(self, session: DbtSession) -> None:
        self._session = session
        self._cursor = psycopg.ClientCursor(session.connection)

    def execute(self, statements: str, values: Any = None) -> None:
        session = self._session
        try:
            if name := _KEEP.search(statements):
                session.kept[name[1]] = statements
            elif _LAST in statements or _VERY_LAST in statements:
                session.held_back.append(statements)
            elif _ASIDE in statements:
                with session.warehouse.connect() as other:
                    alter_briefly(session.warehouse, other, statements)
            else:
                # dbt expects the last statement's result, as psycopg2 gives it.
                self._cursor.execute(statements.encode(), values).set_result(-1)
        except Exception as error:
            session.first_error = session.first_error or error
            raise

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cursor, name)


@contextmanager
def lent_to_dbt(session: DbtSession) -> Iterator[None]:
    from dbt.adapters.contracts.connection import ConnectionState
    from dbt.adapters.postgres.connections import PostgresConnectionManager

    class Borrowing(PostgresConnectionManager):
        @classmethod
        def open(cls, connection: Any) -> Any:
            connection.handle, connection.state = session, ConnectionState.OPEN
            return connection

        def add_commit_query(self) -> None:
            pass

        def cancel(self, connection: Any) -> None:
            session.connection.cancel_safe()

    with _managing_connections(Borrowing):
        yield


class OwnSession:
    """As much of a DB-API connection and its cursor as dbt uses, for dbt to commit and close."""

    def __init__(self, warehouse: Warehouse, settings: Mapping[str, str]) -> None:
        self.connection = warehouse.connect(application_name="clearday-dbt")
        self.connection.execute(
            "select set_config(k, v, false) from unnest(%s::text[], %s::text[]) as s (k, v)",
            [list(settings), list(settings.values())],
        )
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

    with _managing_connections(Opening):
        yield


@contextmanager
def _managing_connections(manager: Any) -> Iterator[None]:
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
