"""Gives a warehouse that is running and up to date."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path

import psycopg

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.layouts.catalogue import built_in_files
from clearday.layouts.framings import TRAITS
from clearday.warehouse import pooler, state
from clearday.warehouse.database import Connection, Warehouse, parse_url
from clearday.warehouse.embedded import EmbeddedServer
from clearday.warehouse.privileges import require_privileges

MIGRATIONS = Path(__file__).parent / "migrations"


def open_warehouse(home: Home | None = None, url: str | None = None) -> Warehouse:
    """The database at `url`, else at `CLEARDAY_DATABASE_URL`, else the home's own."""
    home = home or Home.from_environment()
    if url := url or os.environ.get("CLEARDAY_DATABASE_URL"):
        warehouse = Warehouse(home, parse_url(url))
    else:
        warehouse = Warehouse(home, EmbeddedServer(home).start(), is_embedded=True)
    fingerprint = _schema_fingerprint()
    with warehouse.connect() as connection:
        if not warehouse.is_embedded and pooler.is_pooled(connection):
            pooler.require_session_mode(warehouse, connection)
            warehouse = replace(warehouse, is_pooled=True)
        if _stored_fingerprint(connection) == fingerprint:
            return warehouse
        require_privileges(connection)

    from clearday.warehouse.schema import upgrade  # Alembic is slow to import

    with progress.to_terminal_if_unheard(), warehouse.lock("schema") as connection:
        upgrade(warehouse, MIGRATIONS)
        state.put(connection, "schema", fingerprint)
    return warehouse


def _schema_fingerprint() -> str:
    revisions = sorted(path.name for path in (MIGRATIONS / "versions").glob("*.py"))
    layouts = [path.read_bytes() for path in built_in_files()]  # quicker than parsing them
    return hashlib.sha256(repr((revisions, layouts, TRAITS)).encode()).hexdigest()


def _stored_fingerprint(connection: Connection) -> str | None:
    try:
        return state.get(connection, "schema")
    except psycopg.errors.UndefinedTable:
        return None
    except psycopg.errors.InsufficientPrivilege:
        raise UsageError(
            "The warehouse in this database belongs to another user. Connect as that user, or "
            "have an administrator run: reassign owned by THAT_USER to THIS_USER;"
        ) from None
