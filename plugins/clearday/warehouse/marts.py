"""Brings the marts up to date, inside the caller's transaction.

dbt builds a model whole. It also compiles, once for each release, the statements that recompute a
table's stale keys. A build of new files only runs those, which spares it dbt's start.
"""

import re
import time
from collections.abc import Collection
from importlib.metadata import version
from typing import TYPE_CHECKING

import psycopg

from clearday.core import progress
from clearday.core.resources import DBT_PROJECT
from clearday.warehouse import lineage
from clearday.warehouse.blocking import alter_briefly
from clearday.warehouse.built import Built, columns_by_relation
from clearday.warehouse.database import Connection, Warehouse, database_name, scalar, set_all
from clearday.warehouse.dbt import BUILD_SETTINGS, DbtError, invoke_dbt, parse_project
from clearday.warehouse.dbt_session import DbtSession, lent_to_dbt

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest


def are_current(connection: Connection) -> bool:
    """False if the project has changed, or a model was dropped or altered."""
    built = Built.load(connection)
    return built.project == _project(connection) and not built.damaged(
        columns_by_relation(connection)
    )


class Refresh:
    """One build's work on the marts: `run`, then `finish` just before the commit."""

    def __init__(self, warehouse: Warehouse, connection: Connection) -> None:
        self._session = DbtSession(warehouse, connection)
        self._started = time.monotonic()
        self._before = Built.load(connection)
        self._after = self._before.model_copy(update={"project": _project(connection)})
        self._is_new_project = self._after.project != self._before.project
        self._manifest: Manifest | None = None
        present = columns_by_relation(connection)
        if self._is_new_project:
            self._manifest = parse_project(warehouse, afresh=True)
            shared = _schema(connection) + (DBT_PROJECT / "dbt_project.yml").read_text("utf-8")
            self._after.models = lineage.trace(self._manifest, present, shared)
        self._damaged = self._before.damaged(present)
        self.models = self._after.models
        self.is_full = False

    def run(
        self,
        *,
        full: bool,
        file_ids: Collection[int],
        formats: Collection[str],
        settings: Collection[str],
    ) -> set[str]:
        """Gives the models whose rows, or whose definition as a view, it changed.

        `formats` and `settings` are those that have changed. What is built whole takes all that
        reads it along, so the other tables can go first.
        """
        connection = self._session.connection
        set_all(connection, BUILD_SETTINGS, is_local=True)
        connection.execute("create temporary table changed_models (name text) on commit drop")
        whole = set(self.models) if full else self._outdated(settings)
        spared = [model for name, model in self.models.items() if name not in whole]
        tables = [model for model in spared if model.is_table]
        self.is_full = not tables

        self._recompute_stale_keys(tables, file_ids, formats)
        retrimmed = {m.name for m in spared if m.trimmings != self._before.models[m.name].trimmings}
        if selected := sorted(whole | retrimmed):
            self._invoke("--full-refresh", "-s", *selected, CLEARDAY_KEEP_ROWS=" ".join(retrimmed))
        if self._is_new_project:
            self._after.statements = self._compile_partial_build()
        return {name for (name,) in connection.execute("table pg_temp.changed_models")}

    def finish(self) -> None:
        """A long build waits as long again for a lock, rather than be thrown away."""
        session = self._session
        if statements := session.closing_statements:
            patience = time.monotonic() - self._started
            alter_briefly(session.warehouse, session.connection, statements, patience)
        present = columns_by_relation(session.connection)
        self._after.columns = {name: present[one.relation] for name, one in self.models.items()}
        if self._after != self._before:
            self._after.save(session.connection)

    def _outdated(self, settings: Collection[str]) -> set[str]:
        """A view reads the settings as it is read, and so is not outdated by them."""
        damaged = [lineage.model_input(name) for name in self._damaged]
        before = {name: model.rows for name, model in self._before.models.items()}
        return {
            name
            for name, model in self.models.items()
            if model.rows != before.get(name)
            or model.reads(damaged)
            or (model.is_table and model.reads(settings))
        }

    def _recompute_stale_keys(
        self, tables: list[lineage.Model], file_ids: Collection[int], formats: Collection[str]
    ) -> None:
        connection, report = self._session.connection, progress.every_few_seconds()
        changed = [lineage.format_input(name) for name in formats]
        if not (stale := [table.name for table in tables if table.reads(changed)]):
            return
        connection.execute(
            "insert into ledger.changed_files select unnest(%s::int[])", [list(file_ids)]
        )
        statements = self._before.statements
        changes_tables = (statements.get(f"changes of {table.name}", "") for table in tables)
        connection.execute(";\n".join([statements["statistics"], *changes_tables]).encode())
        for place, name in enumerate(stale, 1):
            report(f"Building the marts: {name}, {place} of {len(stale)}")
            try:
                connection.execute(statements.get(f"rows of {name}__stale", "").encode())
                connection.execute(self._before.recomputing(name).encode())
            except psycopg.Error as error:
                raise DbtError(f"A model failed. {name}: {error}") from error
        connection.execute("delete from ledger.changed_files")

    def _compile_partial_build(self) -> dict[str, str]:
        """Without the database's name, which a copy of the warehouse need not share."""
        self._invoke(
            "-s", "config.materialized:stable_table", "*__stale", CLEARDAY_PARTIAL_BUILD="1"
        )
        name = re.escape(database_name(self._session.connection))
        database = re.compile(rf'"{name}"\.(?="\w+"\.")')
        return {key: database.sub("", text) for key, text in self._session.kept.items()}

    def _invoke(self, *selection: str, **variables: str) -> None:
        session = self._session
        # dbt leaves its compiled SQL in a manifest, and a new project's is needed twice.
        manifest = (
            self._manifest.deepcopy()  # type: ignore[no-untyped-call]
            if self._manifest
            else parse_project(session.warehouse, afresh=False)
        )
        try:
            with lent_to_dbt(session):
                arguments = ("run", "--fail-fast", "--threads=1", *selection)
                invoke_dbt(session.warehouse, *arguments, manifest=manifest, variables=variables)
        except DbtError as error:
            raise error from session.first_error


def is_caused_by_data(error: BaseException) -> bool:
    """By its SQLSTATE: too many rows, a bad value, a broken constraint or a limit passed."""
    cause = error.__cause__ or error
    return isinstance(cause, psycopg.Error) and str(cause.sqlstate)[:2] in ("21", "22", "23", "54")


def _project(connection: Connection) -> str:
    paths = sorted(path for path in DBT_PROJECT.rglob("*") if path.suffix in (".sql", ".yml"))
    texts = [(str(path.relative_to(DBT_PROJECT)), path.read_text("utf-8")) for path in paths]
    return lineage.digest(version("clearday"), _schema(connection), texts)


def _schema(connection: Connection) -> str:
    """A migration may rewrite whatever the models read."""
    return str(scalar(connection, "select version_num from ledger.alembic_version"))
