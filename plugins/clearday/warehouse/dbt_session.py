"""Lends dbt a build's transaction, so that all marts change in one commit.

dbt has no setting for that. Its adapter is given a connection manager that borrows our connection
and neither begins, commits nor closes.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import psycopg

from clearday.warehouse.blocking import alter_briefly
from clearday.warehouse.database import Connection, Warehouse
from clearday.warehouse.dbt_connections import managing_connections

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

    with managing_connections(Borrowing):
        yield
