"""The login role for people and BI tools: it reads the marts and nothing else."""

import hashlib
from contextlib import ExitStack

from psycopg import errors, sql
from tenacity import retry, retry_if_exception_type, stop_after_attempt

from clearday.core.errors import CleardayError
from clearday.warehouse import state
from clearday.warehouse.database import SESSION_SETTINGS, Connection, Warehouse, scalar
from clearday.warehouse.embedded import EmbeddedServer

_LOOPBACK = "127.0.0.1"
_ROLE_SETTINGS = {
    "default_transaction_read_only": "on",
    "search_path": "marts",
    "jit": SESSION_SETTINGS["jit"],
    "timezone": SESSION_SETTINGS["timezone"],
}


class NoReaderError(CleardayError):
    """The warehouse's user may not create roles."""


def reader_parameters(warehouse: Warehouse) -> dict[str, str]:
    """libpq's keywords for the read-only role, which is made or repaired if need be."""
    password = warehouse.home.secret("reader-password")
    with warehouse.connect() as connection:
        database = connection.info.dbname
        # Roles belong to the whole cluster, which other homes and warehouses may share.
        role = f"clearday_reader_{_digest(warehouse.home.secret('reader-name') + database)[:8]}"
        is_ready = state.get(connection, role) == _digest(password) and _can_read(connection, role)
    if not is_ready:
        try:
            _provide(warehouse, role, password)
        except (errors.InsufficientPrivilege, errors.ReadOnlySqlTransaction):
            raise NoReaderError(
                "The database's user may not create the read-only role. Give it CREATEROLE, or "
                "have an administrator make a role as the manual's page on BI tools shows."
            ) from None
    return {**warehouse.parameters, "dbname": database, "user": role, "password": password}


def server_address(warehouse: Warehouse) -> tuple[str, int]:
    """Host and port for a desktop tool. The embedded server starts listening on loopback."""
    with warehouse.connect() as connection:
        if not warehouse.is_embedded:
            return connection.info.host, connection.info.port
        if scalar(connection, "show listen_addresses"):
            return _LOOPBACK, connection.info.port
    # That takes a restart, which must not cut a run short.
    with ExitStack() as locks:
        for name in ("run", "collect", "load", "validate", "build", "extend"):
            locks.enter_context(warehouse.lock(name))
        return _LOOPBACK, EmbeddedServer(warehouse.home).open_tcp_port()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def _can_read(connection: Connection, role: str) -> bool:
    may_enter = scalar(
        connection,
        "select has_schema_privilege(pg_roles.oid, pg_namespace.oid, 'usage') "
        "from pg_roles, pg_namespace where rolname = %s and nspname = 'marts'",
        [role],
    )
    return bool(may_enter) and not _unreadable_marts(connection, role)


def _unreadable_marts(connection: Connection, role: str) -> list[str]:
    """Other users' tables in the schema are theirs to share."""
    found = connection.execute(
        "select relname from pg_class where relnamespace = 'marts'::regnamespace "
        "and relkind in ('r', 'p', 'v', 'm') and pg_has_role(relowner, 'usage') "
        "and not has_table_privilege(%s, oid, 'select')",
        [role],
    )
    return [name for (name,) in found]


# A grant fails with "tuple concurrently updated" if a build alters the same mart meanwhile.
@retry(
    retry=retry_if_exception_type(errors.InternalError_), stop=stop_after_attempt(5), reraise=True
)
def _provide(warehouse: Warehouse, role: str, password: str) -> None:
    with warehouse.lock("schema") as connection, connection.transaction():
        _put_role(connection, role, password)
        _grant_marts(connection, role)
        state.put(connection, role, _digest(password))


def _put_role(connection: Connection, role: str, password: str) -> None:
    name = sql.Identifier(role)
    if not scalar(connection, "select true from pg_roles where rolname = %s", [role]):
        connection.execute(sql.SQL("create role {} login").format(name))
    # Hashed here, since a server may log the statement.
    hashed = connection.pgconn.encrypt_password(password.encode(), role.encode(), b"scram-sha-256")
    connection.execute(sql.SQL("alter role {} password {}").format(name, hashed.decode()))
    for setting, value in _ROLE_SETTINGS.items():
        statement = sql.SQL("alter role {} set {} = {}")
        connection.execute(statement.format(name, sql.Identifier(setting), value))


def _grant_marts(connection: Connection, role: str) -> None:
    name, database = sql.Identifier(role), sql.Identifier(connection.info.dbname)
    grants = sql.SQL("""
        grant connect on database {database} to {role};
        create schema if not exists marts;
        grant usage on schema marts to {role};
        alter default privileges in schema marts grant select on tables to {role}
    """)
    connection.execute(grants.format(database=database, role=name))
    for mart in _unreadable_marts(connection, role):
        grant = sql.SQL("grant select on {} to {}")
        connection.execute(grant.format(sql.Identifier("marts", mart), name))
