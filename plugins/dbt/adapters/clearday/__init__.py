"""dbt's adapter `clearday`: PostgreSQL's, on connections that the program which runs dbt gives it.

So dbt needs no password, and can be lent a transaction in which all models change together.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from dbt.adapters.base.plugin import AdapterPlugin
from dbt.adapters.contracts.connection import Connection, ConnectionState
from dbt.adapters.contracts.relation import Policy
from dbt.adapters.postgres.connections import PostgresConnectionManager, PostgresCredentials
from dbt.adapters.postgres.impl import PostgresAdapter
from dbt.adapters.postgres.relation import PostgresRelation
from dbt_common.exceptions import DbtRuntimeError


class Session(Protocol):
    """As much of a DB-API connection as dbt uses."""

    @property
    def is_lent(self) -> bool:
        """It is in a transaction that is not dbt's to end."""

    def cursor(self) -> Any: ...
    def rollback(self) -> None: ...
    def close(self) -> None: ...
    def cancel(self) -> None: ...


_openers: list[Callable[[str], Session]] = []


@contextmanager
def connecting_by(open_session: Callable[[str], Session]) -> Iterator[None]:
    """`open_session` is given the unique id of the node that needs one."""
    _openers.append(open_session)
    try:
        yield
    finally:
        _openers.pop()


@dataclass
class CleardayCredentials(PostgresCredentials):
    host: str = ""
    user: str = ""
    port: int = 5432  # type: ignore[assignment]
    password: str = ""

    @property
    def type(self) -> str:
        return "clearday"


class CleardayConnectionManager(PostgresConnectionManager):
    TYPE = "clearday"

    @classmethod
    def open(cls, connection: Connection) -> Connection:
        if not _openers:
            raise DbtRuntimeError("This target is only for Clearday. Use --target plain.")
        if connection.state != ConnectionState.OPEN:
            connection.handle = _openers[-1](str(connection.name))
            connection.state = ConnectionState.OPEN
        return connection

    def add_begin_query(self) -> None:
        self._unless_lent("begin")

    def add_commit_query(self) -> None:
        self._unless_lent("commit")

    def cancel(self, connection: Connection) -> None:
        connection.handle.cancel()

    def _unless_lent(self, statement: str) -> None:
        if not self.get_thread_connection().handle.is_lent:
            self.add_query(statement, auto_begin=False)


@dataclass(frozen=True, eq=False, repr=False)
class CleardayRelation(PostgresRelation):
    """Named without its database, so that what dbt has parsed holds for a warehouse's copy too."""

    include_policy: Policy = field(default_factory=lambda: Policy(database=False))


class CleardayAdapter(PostgresAdapter):
    ConnectionManager = CleardayConnectionManager
    Relation = CleardayRelation


Plugin = AdapterPlugin(
    adapter=CleardayAdapter,  # type: ignore[arg-type]
    credentials=CleardayCredentials,
    include_path=str(Path(__file__).parent),
    dependencies=["postgres"],
    project_name="dbt_clearday",
)
