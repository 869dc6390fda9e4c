"""The connections on which dbt builds a firm's models: one for each model, as dbt's own are.

They differ in never keeping readers queued behind a lock that they wait for, and in keeping the
database's error, of which dbt keeps only the text.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import psycopg
from psycopg.errors import DeadlockDetected, LockNotAvailable
from psycopg.pq import TransactionStatus

from clearday.warehouse.blocking import BRIEF_WAIT, until_unblocked
from clearday.warehouse.database import Warehouse, end_with_client
from clearday.warehouse.dbt_session import managing_connections
from clearday.warehouse.firm import views
from clearday.warehouse.firm.locating import database_cause

SEARCH_PATH = "set search_path = firm, marts, public"
_ENDS_TRANSACTION = re.compile(r"(^|;|\*/)\s*(commit|rollback)\s*(;|\Z)", re.IGNORECASE)


@dataclass(frozen=True)
class FailedStatement:
    text: str
    error: psycopg.Error


Failures = dict[str, FailedStatement]
"""By the unique id of dbt's node."""


class _Session:
    """As much of a DB-API connection and its cursor as dbt uses."""

    def __init__(self, warehouse: Warehouse, node: str, failures: Failures) -> None:
        self._warehouse, self._node, self._failures = warehouse, node, failures
        self.connection = warehouse.connect(application_name="clearday-dbt")
        end_with_client(self.connection)
        self.connection.execute(f"{SEARCH_PATH}; set lock_timeout = '{BRIEF_WAIT}'")
        self._cursor = psycopg.ClientCursor(self.connection)

    def cursor(self) -> "_Session":
        return self

    def execute(self, statements: str, values: Any = None) -> None:
        from dbt_common.exceptions import DbtDatabaseError

        attempt = partial(self._attempt, statements, values)
        try:
            with suppress(LockNotAvailable, DeadlockDetected):  # watching takes a connection
                return attempt()
            pid = self.connection.info.backend_pid
            until_unblocked(self._warehouse, pid, "build the model", attempt)
        except psycopg.Error as error:
            self._failures[self._node] = FailedStatement(statements, error)
            raise DbtDatabaseError(database_cause(error)) from None

    def _attempt(self, statements: str, values: Any) -> None:
        def run() -> None:
            self._cursor.execute(statements.encode(), values).set_result(-1)

        is_in_transaction = self.connection.info.transaction_status == TransactionStatus.INTRANS
        if is_in_transaction and not _ENDS_TRANSACTION.search(statements):
            views.dropping_those_in_the_way(self.connection, run)
        else:
            run()

    def rollback(self) -> None:
        self.connection.rollback()

    def close(self) -> None:
        self.connection.close()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cursor, name)


@contextmanager
def connecting_dbt(warehouse: Warehouse) -> Iterator[Failures]:
    from dbt.adapters.contracts.connection import ConnectionState
    from dbt.adapters.postgres.connections import PostgresConnectionManager

    failures: Failures = {}

    class Considerate(PostgresConnectionManager):
        @classmethod
        def open(cls, connection: Any) -> Any:
            if connection.state != ConnectionState.OPEN:
                connection.handle = _Session(warehouse, connection.name, failures)
                connection.state = ConnectionState.OPEN
            return connection

        def add_begin_query(self) -> None:
            self.add_query("begin", auto_begin=False)  # dbt leaves this to its own driver

        def cancel(self, connection: Any) -> None:
            if connection.state == ConnectionState.OPEN:
                connection.handle.connection.cancel_safe()

    with managing_connections(Considerate):
        yield failures
