"""The connections on which dbt builds a firm's models: one for each model, as dbt's own are.

They differ in never keeping readers queued behind a lock that they wait for, and in keeping the
database's error, of which dbt keeps only the text.
"""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import psycopg
from psycopg.errors import DeadlockDetected, LockNotAvailable
from psycopg.pq import TransactionStatus

from clearday.warehouse.blocking import BRIEF_WAIT, until_unblocked
from clearday.warehouse.database import Warehouse, session_pid
from clearday.warehouse.dbt.sessions import OwnSession
from clearday.warehouse.firm import views
from clearday.warehouse.firm.locating import database_cause

_SCHEMAS = "firm, marts, public"
SEARCH_PATH = f"set search_path = {_SCHEMAS}"
_ENDS_TRANSACTION = re.compile(r"(^|;|\*/)\s*(commit|rollback)\s*(;|\Z)", re.IGNORECASE)


@dataclass(frozen=True)
class FailedStatement:
    text: str
    error: psycopg.Error


Failures = dict[str, FailedStatement]
"""By the unique id of dbt's node."""


class FirmSession(OwnSession):
    def __init__(self, warehouse: Warehouse, failures: Failures, node: str) -> None:
        super().__init__(warehouse, {"search_path": _SCHEMAS, "lock_timeout": BRIEF_WAIT})
        self._warehouse, self._node, self._failures = warehouse, node, failures
        self._pid = session_pid(self.connection)

    def execute(self, statements: str, values: Any = None) -> None:
        from dbt_common.exceptions import DbtDatabaseError

        attempt = partial(self._attempt, statements, values)
        try:
            with suppress(LockNotAvailable, DeadlockDetected):  # watching takes a connection
                return attempt()
            until_unblocked(self._warehouse, self._pid, "build the model", attempt)
        except psycopg.Error as error:
            self._failures[self._node] = FailedStatement(statements, error)
            raise DbtDatabaseError(database_cause(error)) from None

    def _attempt(self, statements: str, values: Any) -> None:
        run = partial(super().execute, statements, values)
        is_in_transaction = self.connection.info.transaction_status == TransactionStatus.INTRANS
        if is_in_transaction and not _ENDS_TRANSACTION.search(statements):
            views.dropping_those_in_the_way(self.connection, run)
        else:
            run()
