"""A pooler such as PgBouncer must leave each connection one session, for its locks and settings."""

import secrets

from psycopg.errors import ReadOnlySqlTransaction

from clearday.core.errors import UsageError
from clearday.warehouse.database import Connection, Warehouse, session_pid

PATIENCE_SECONDS = 10.0


def is_pooled(connection: Connection) -> bool:
    """A pooler makes up the process id that it gives at login."""
    return connection.info.backend_pid != session_pid(connection)


def require_session_mode(warehouse: Warehouse, connection: Connection) -> None:
    if not _keeps_its_session(warehouse, connection):
        raise UsageError(
            "The database is reached through a pooler in transaction or statement mode, in which "
            "two runs could hold one lock. Set pool_mode = session for Clearday's database or "
            "user, or connect to PostgreSQL directly."
        )


def _keeps_its_session(warehouse: Warehouse, connection: Connection) -> bool:
    """Asking twice for the process id would not tell: a pooler may lend the same session again.

    But a notification reaches a connection that sends nothing only if the session is still its own.
    """
    channel, pid = f"clearday_{secrets.token_hex(8)}", session_pid(connection)
    try:
        connection.execute(f"listen {channel}")
    except ReadOnlySqlTransaction:
        return True  # a standby, which takes no writer
    with warehouse.connect() as other:
        if session_pid(other) == pid:  # the usual case, which need not be waited for
            other.execute(f"unlisten {channel}")
            return False
        other.execute(f"notify {channel}")
    return bool(list(connection.notifies(timeout=PATIENCE_SECONDS, stop_after=1)))
