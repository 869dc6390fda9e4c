"""The login role for people and BI tools: it reads the marts and nothing else."""

import hashlib
import os
from contextlib import ExitStack, suppress

from psycopg import errors, sql
from tenacity import retry, retry_if_exception_type, stop_after_attempt

from clearday.core.errors import CleardayError, UsageError
from clearday.warehouse import state
from clearday.warehouse.database import Connection, Warehouse, database_name, parse_url, scalar
from clearday.warehouse.embedded import EmbeddedServer
from clearday.warehouse.session_settings import SESSION_SETTINGS

_SETTING = "CLEARDAY_READER_URL"
_LOOPBACK = "127.0.0.1"
# Of libpq's keywords, those that say how to reach a server and to trust it.
_SECURITY = ("ssl", "gss", "krb", "channel_binding", "require", "target_session", "connect_timeout")
_FILES = ("sslrootcert", "sslcert", "sslkey", "sslcrl", "sslcrldir")
_OWNERS_ALONE = ("user", "password", "passfile", "service", "sslpassword", "sslkeylogfile")
_ROLE_SETTINGS = {
    "default_transaction_read_only": "on",
    "search_path": "marts",
    "jit": SESSION_SETTINGS["jit"],
    "timezone": SESSION_SETTINGS["timezone"],
}


class NoReaderError(CleardayError):
    """The read-only role needs something that only an administrator can give."""


def reader_parameters(warehouse: Warehouse) -> dict[str, str]:
    """libpq's keywords for the read-only role, which is made or repaired if need be.

    They hold what libpq's variables say too, for a program that does not see those.
    """
    given, home = _given(), warehouse.home
    password = given.get("password") or home.secret("reader-password")
    with warehouse.connect() as connection:
        way = _way_to_server(warehouse, connection)
        # Roles belong to the whole cluster, which other homes and warehouses may share.
        own = _digest(home.secret("reader-name") + database_name(connection))[:8]
        role = given.get("user", f"clearday_reader_{own}")
        if given:
            _require_suitable(connection, role)
        ours = None if given else password
        if not _is_provided(connection, role, ours) or _lacking(connection, role):
            try:
                _provide(warehouse, role, ours)
            except (errors.InsufficientPrivilege, errors.ReadOnlySqlTransaction) as error:
                raise NoReaderError(
                    f"Cannot set the read-only role up: {error.diag.message_primary}. Give the "
                    f"database's user CREATEROLE, or name a role in {_SETTING}, as the manual's "
                    "page on BI tools shows."
                ) from None
            # A grant by one who is not the owner only warns.
            if lacking := _lacking(connection, role):
                raise NoReaderError(
                    "The database's user may not give the read-only role all it needs. Have an "
                    f"administrator run: grant {lacking} to {sql.Identifier(role).as_string()};"
                )
    return _with_absolute_paths(way | given) | {"user": role, "password": password}


def tried_reader_parameters(warehouse: Warehouse) -> dict[str, str]:
    """As `reader_parameters`, once they have logged in."""
    reader = reader_parameters(warehouse)
    try:
        warehouse.connect(**reader).close()
    except CleardayError as error:
        door = "The pooler's auth_file or auth_query" if warehouse.is_pooled else "pg_hba.conf"
        raise NoReaderError(
            f"The read-only role cannot log in. {door} must let {reader['user']} in, or "
            f"{_SETTING} name another role. {error}"
        ) from None
    return reader


def _given() -> dict[str, str]:
    """A role that an administrator has made, and whatever differs in the way to its server."""
    if not (url := os.environ.get(_SETTING)):
        return {}
    with suppress(UsageError):
        if "user" in (given := parse_url(url)):
            return given
    raise UsageError(
        f"{_SETTING} should look like postgresql://user:password@, with signs such as @, / and % "
        "in the password percent-encoded."
    )


def _require_suitable(connection: Connection, role: str) -> None:
    is_owner = scalar(
        connection,
        "select pg_has_role(pg_roles.oid, nspowner, 'member') from pg_roles, pg_namespace "
        "where rolname = %s and nspname = 'ledger'",
        [role],
    )
    if is_owner is None:
        raise NoReaderError(f"{_SETTING} names the role {role}, which the server does not have.")
    if is_owner:
        raise NoReaderError(
            f"{_SETTING} names the role {role}, which can change the warehouse. Whoever uses the "
            "dashboards could too, so name a role that only reads."
        )


def _way_to_server(warehouse: Warehouse, connection: Connection) -> dict[str, str]:
    info = connection.info
    address = {
        "host": os.environ.get("PGHOST") or info.host,
        "port": os.environ.get("PGPORT") or str(info.port),
        "dbname": info.dbname,
    }
    security = {k: v for k, v in info.get_parameters().items() if k.startswith(_SECURITY)}
    way = {**address, **security, **warehouse.parameters}
    return {name: value for name, value in way.items() if name not in _OWNERS_ALONE}


def _with_absolute_paths(parameters: dict[str, str]) -> dict[str, str]:
    """Superset works in a folder of its own."""
    files = (name for name in _FILES if os.path.exists(parameters.get(name, "")))
    return parameters | {name: os.path.abspath(parameters[name]) for name in files}


def server_address(warehouse: Warehouse) -> tuple[str, int]:
    """Host and port for a desktop tool. The embedded server starts listening on loopback."""
    with warehouse.connect() as connection:
        if not warehouse.is_embedded:
            address = {"host": connection.info.host, "port": str(connection.info.port)} | _given()
            return address["host"].partition(",")[0], int(address["port"].partition(",")[0])
        if scalar(connection, "show listen_addresses"):
            return _LOOPBACK, connection.info.port
    # That takes a restart, which must not cut a run short.
    with ExitStack() as locks:
        for name in ("run", "collect", "load", "validate", "build", "extend"):
            locks.enter_context(warehouse.lock(name))
        return _LOOPBACK, EmbeddedServer(warehouse.home).open_tcp_port()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def _stamp(role: str, password: str | None) -> tuple[str, str]:
    """The name and value in the warehouse's state. A given role may have any name."""
    return (role, _digest(password)) if password else (f"reader {role}", "given")


def _is_provided(connection: Connection, role: str, password: str | None) -> bool:
    name, value = _stamp(role, password)
    return state.get(connection, name) == value


def _lacking(connection: Connection, role: str) -> str | None:
    """The first privilege that the role still needs, as `grant` words it."""
    found = connection.execute(
        "select has_database_privilege(pg_roles.oid, current_database(), 'connect'), "
        "has_schema_privilege(pg_roles.oid, pg_namespace.oid, 'usage') "
        "from pg_roles, pg_namespace where rolname = %s and nspname = 'marts'",
        [role],
    )
    may_connect, may_enter = found.fetchone() or (False, False)
    if not may_connect:
        return f"connect on database {sql.Identifier(database_name(connection)).as_string()}"
    if not may_enter:
        return "usage on schema marts"
    return "select on all tables in schema marts" if _unreadable_marts(connection, role) else None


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
def _provide(warehouse: Warehouse, role: str, password: str | None) -> None:
    """Without a password the role is an administrator's, and is only given the marts."""
    with warehouse.lock("schema") as connection, connection.transaction():
        if password:
            _put_role(connection, role, password)
        _grant_marts(connection, role)
        state.put(connection, *_stamp(role, password))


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
    name, database = sql.Identifier(role), sql.Identifier(database_name(connection))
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
