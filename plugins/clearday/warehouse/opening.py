"""Gives a warehouse that is running and up to date."""

import hashlib
import os
from pathlib import Path

import psycopg

from clearday.core import progress
from clearday.core.home import Home
from clearday.layouts.catalogue import BUILT_IN, format_files
from clearday.layouts.framings import TRAITS
from clearday.warehouse import state
from clearday.warehouse.database import Connection, Warehouse, parse_url
from clearday.warehouse.embedded import EmbeddedServer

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
        if _stored_fingerprint(connection) == fingerprint:
            return warehouse

    from clearday.warehouse.schema import upgrade  # Alembic is slow to import

    with progress.to_terminal_if_unheard(), warehouse.lock("schema") as connection:
        upgrade(warehouse, MIGRATIONS)
        state.put(connection, "schema", fingerprint)
    return warehouse


def _schema_fingerprint() -> str:
    revisions = sorted(path.name for path in (MIGRATIONS / "versions").glob("*.py"))
    layouts = [path.read_bytes() for path in format_files(BUILT_IN)]  # quicker than parsing them
    return hashlib.sha256(repr((revisions, layouts, TRAITS)).encode()).hexdigest()


def _stored_fingerprint(connection: Connection) -> str | None:
    try:
        return state.get(connection, "schema")
    except psycopg.errors.UndefinedTable:
        return None
