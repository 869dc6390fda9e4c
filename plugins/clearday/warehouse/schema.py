"""Brings a warehouse up to date: the ledger by migrations, the staging tables from the layouts."""

from pathlib import Path
from typing import cast

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from clearday.core.errors import UsageError
from clearday.layouts import formats
from clearday.warehouse.areas import LIVE
from clearday.warehouse.blocking import BRIEF_LOCK_TIMEOUT, until_unblocked
from clearday.warehouse.database import Connection, Warehouse
from clearday.warehouse.embedded.binaries import OLDEST_VERSION
from clearday.warehouse.firm.views import dropping_those_in_the_way
from clearday.warehouse.staging_tables import additions, present_columns


def upgrade(warehouse: Warehouse, migrations: Path) -> None:
    """All in one transaction, so that a killed upgrade leaves the old warehouse."""
    engine = sa.create_engine(
        "postgresql+psycopg://",
        creator=warehouse.connect,
        poolclass=sa.NullPool,
    )
    config = Config()
    config.set_main_option("script_location", str(migrations).replace("%", "%%"))
    with engine.connect().execution_options(isolation_level="READ COMMITTED") as connection:
        with connection.begin():
            _require_suitable_server(connection)
            pid: int = connection.exec_driver_sql("select pg_backend_pid()").scalar_one()
        config.attributes["connection"] = connection
        until_unblocked(warehouse, pid, "upgrade the warehouse", lambda: _try(connection, config))


def _try(connection: sa.Connection, config: Config) -> None:
    with connection.begin():
        connection.exec_driver_sql(BRIEF_LOCK_TIMEOUT)
        connection.exec_driver_sql("create schema if not exists ledger")
        context = MigrationContext.configure(connection, opts={"version_table_schema": "ledger"})
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        if (revision := context.get_current_revision()) not in (None, *known):
            raise UsageError(
                f"This warehouse was written by a newer Clearday (its schema is {revision}; this "
                f"one knows up to {max(known)}). Upgrade Clearday. Nothing was changed."
            )
        session = cast(Connection, connection.connection.driver_connection)
        dropping_those_in_the_way(session, lambda: command.upgrade(config, "head"))
        _add_missing_staging(session)


def _require_suitable_server(connection: sa.Connection) -> None:
    version = int((connection.dialect.server_version_info or (0,))[0])
    encoding = connection.exec_driver_sql("show server_encoding").scalar()
    if version < OLDEST_VERSION or encoding != "UTF8":
        raise UsageError(
            f"Clearday needs PostgreSQL {OLDEST_VERSION} or later and a UTF8 database; "
            f"this is version {version} with {encoding}."
        )


def _add_missing_staging(connection: Connection) -> None:
    """Only adds. Renaming or retyping a field of one of our formats takes a migration."""
    present = present_columns(connection)
    for format_ in formats().values():
        for layout in format_.staged_layouts:
            for statement in additions(LIVE, layout, present.get(layout.table_name, {})):
                connection.execute(statement)
