"""What the warehouse's user must be allowed. Each is tried, and the trial rolled back."""

import secrets
from collections.abc import Iterator

from psycopg import errors, sql

from clearday.core.errors import UsageError
from clearday.warehouse.database import Connection, database_name, scalar

_SCHEMAS = ["ledger", "staging", "intermediate", "marts", "firm", "clearday_airflow"]


def require_privileges(connection: Connection) -> None:
    """Names all that are missing, as the statements that an administrator would run."""
    if scalar(connection, "show transaction_read_only") == "on":
        raise UsageError(
            "The database is read-only: it is a standby, or default_transaction_read_only is on."
        )
    user = sql.Identifier(scalar(connection, "select current_user")).as_string(connection)
    if grants := [f"grant {what} to {user};" for what in _missing(connection)]:
        raise UsageError(
            f"The database's user lacks privileges. Have an administrator run: {' '.join(grants)}"
        )


def _missing(connection: Connection) -> Iterator[str]:
    database = sql.Identifier(database_name(connection)).as_string(connection)
    trial = f"clearday_trial_{secrets.token_hex(4)}"
    trials = {
        f"create on database {database}": f"create schema {trial}",
        f"temporary on database {database}": f"create temporary table {trial} ()",
        "usage on language plpgsql": "do 'begin end'",
        "select on pg_stat_activity": "select from pg_stat_activity limit 0",
        "select on pg_locks": "select from pg_locks limit 0",
    }
    for what, statement in trials.items():
        try:
            with connection.transaction(force_rollback=True):
                connection.execute(statement)
        except errors.InsufficientPrivilege:
            yield what
    for (schema,) in connection.execute(_CLOSED_SCHEMAS, [_SCHEMAS]).fetchall():
        yield f"usage, create on schema {schema}"


# Made beforehand, or restored, by another user.
_CLOSED_SCHEMAS = """
    select nspname from pg_namespace
    where nspname = any(%s)
        and not (has_schema_privilege(oid, 'usage') and has_schema_privilege(oid, 'create'))
    order by nspname
"""
