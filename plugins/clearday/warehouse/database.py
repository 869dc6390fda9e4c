"""Connections to the warehouse, and the locks that keep its writers apart."""

import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import psycopg
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from clearday.core import progress
from clearday.core.errors import BusyError, CleardayError, UsageError
from clearday.core.home import Home
from clearday.layouts import Catalogue
from clearday.warehouse.session_settings import setting_up

if TYPE_CHECKING:
    from sqlalchemy import URL

Connection = psycopg.Connection[tuple[Any, ...]]

_DEFAULTS = {"connect_timeout": "10", "keepalives_idle": "60", "application_name": "clearday"}
_LOCK_SPACE = 0x434C4459  # "CLDY": keeps our advisory locks apart from other programs'
CLAIM_SPACE = _LOCK_SPACE + 1
"""Its locks are numbered by load."""

LockName = Literal[
    "schema", "run", "collect", "load", "unpack", "validate", "build", "extend", "alerts", "morning"
]
"""Each step has its own, so that none waits for another. `run` is held by `clearday run`."""


@dataclass(frozen=True)
class Warehouse:
    home: Home
    parameters: Mapping[str, str] = field(repr=False)
    """libpq's keywords; they may hold a password."""
    is_embedded: bool = False
    is_pooled: bool = False

    @cached_property
    def catalogue(self) -> Catalogue:
        """Read once, so that a command or a task sees one set of formats throughout."""
        return Catalogue.of_home(self.home)

    def connect(self, **overrides: str) -> Connection:
        """In autocommit mode: group statements with `connection.transaction()`."""
        parameters = {**_DEFAULTS, **self.parameters, "client_encoding": "utf8", **overrides}
        # The only other user is the read-only role.
        own = {"search_path": "marts"} if "user" in overrides else {}
        try:
            with ExitStack() as on_failure:
                connection = psycopg.connect(make_conninfo("", **parameters), autocommit=True)
                on_failure.callback(connection.close)
                connection.execute(setting_up(connection.info.server_version, **own))
                on_failure.pop_all()
        except psycopg.Error as error:
            cause = str(error).strip().split("\n")[0]
            if "query_wait_timeout" in cause:
                cause = "its pooler has no session to spare. Raise the pool_size."
            raise CleardayError(f"Cannot reach the database: {cause}") from None
        return connection

    @contextmanager
    def one_look(self) -> Iterator[Connection]:
        """Sees all marts as one build left them, whatever a run does meanwhile."""
        with self.connect() as connection, at_one_moment(connection):
            yield connection

    def sqlalchemy_url(self, **overrides: str) -> "URL":
        from sqlalchemy import URL  # slow to import, and the quick commands never need it

        query = {**_DEFAULTS, **self.parameters, **overrides}
        return URL.create(
            "postgresql+psycopg",
            username=query.pop("user", None),
            password=query.pop("password", None),
            database=query.pop("dbname", None),
            query=query,
        )

    @contextmanager
    def lock(self, name: LockName, *, wait: bool = True, share: int = 0) -> Iterator[Connection]:
        """Takes a lock that dies with the connection it gives. Do its work on that connection.

        Each `share` of a step has a lock apart from the step's own.
        """
        key = _key(f"{name} {share}" if share else name)
        with self.connect() as connection:
            end_with_client(connection)
            if not scalar(connection, "select pg_try_advisory_lock(%s::int, %s::int)", key):
                if not wait:
                    raise BusyError(f"Another run is at its {name} step, and will do this too.")
                progress.report("Waiting for another run to finish")
                connection.execute("select pg_advisory_lock(%s::int, %s::int)", key)
            try:
                yield connection
            finally:
                # A closed session's locks go only a moment later, when its process has ended.
                with suppress(psycopg.Error):
                    connection.execute("select pg_advisory_unlock_all()")


def lock_until_commit(connection: Connection, name: str) -> None:
    connection.execute("select pg_advisory_xact_lock(%s::int, %s::int)", _key(name))


def _key(name: str) -> list[int]:
    return [_LOCK_SPACE, zlib.crc32(name.encode()) >> 1]


@contextmanager
def at_one_moment(connection: Connection) -> Iterator[None]:
    with connection.transaction():
        connection.execute("set transaction isolation level repeatable read, read only")
        yield


def set_all(connection: Connection, settings: Mapping[str, str], *, is_local: bool) -> None:
    """For the session, or until its transaction ends."""
    connection.execute(
        "select set_config(k, v, %s) from unnest(%s::text[], %s::text[]) as s (k, v)",
        [is_local, list(settings), list(settings.values())],
    )


def end_with_client(connection: Connection) -> None:
    """Else a killed run's query keeps its locks until it ends. Windows lacks the setting."""
    with suppress(psycopg.errors.InvalidParameterValue):
        connection.execute("set client_connection_check_interval = '1s'")


def scalar(connection: Connection, query: str | sql.Composed, values: Any = None) -> Any:
    """The first column of the first row; None if there is no row."""
    row = connection.execute(query, values).fetchone()
    return row[0] if row else None


def session_pid(connection: Connection) -> int:
    """Behind a pooler, `connection.info` has a made-up one."""
    return int(scalar(connection, "select pg_backend_pid()"))


def database_name(connection: Connection) -> str:
    """As SQL knows it. Behind a pooler, `connection.info` may have an alias."""
    return str(scalar(connection, "select current_database()"))


def has_relation(connection: Connection, name: str) -> bool:
    return bool(scalar(connection, "select to_regclass(%s) is not null", [name]))


def parse_url(url: str) -> dict[str, str]:
    """Takes libpq's forms, and SQLAlchemy's with a driver's name."""
    try:
        parsed = conninfo_to_dict(re.sub(r"^postgres(ql)?\+\w+:", "postgresql:", url.strip()))
    except psycopg.ProgrammingError:
        parsed = {}
    # An unescaped `@` or `/` leaves part of the password in the host or port, which errors quote.
    host, port = str(parsed.get("host", "")), str(parsed.get("port", ""))
    if not parsed or "@" in host[1:] + str(parsed.get("dbname")) or re.search(r"[^\d,]", port):
        raise UsageError(
            "The database URL should look like postgresql://user:password@host:5432/database, "
            "with signs such as @, / and % in the password percent-encoded."
        )
    return {name: str(value) for name, value in parsed.items()}
