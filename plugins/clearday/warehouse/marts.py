"""Has dbt bring the marts up to date, inside the caller's transaction."""

import hashlib
import time
from collections.abc import Collection
from typing import TYPE_CHECKING

import psycopg

from clearday.core.resources import DBT_PROJECT
from clearday.warehouse import state
from clearday.warehouse.blocking import alter_briefly
from clearday.warehouse.database import Connection, Warehouse, scalar
from clearday.warehouse.dbt import BUILD_SETTINGS, DbtError, invoke_dbt
from clearday.warehouse.dbt_session import DbtSession, lent_to_dbt

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

_BUILT_WITH = "marts"


def are_current(connection: Connection) -> bool:
    """False if a model has changed or was dropped, so that all must be built again."""
    return state.get(connection, _BUILT_WITH) == _fingerprint(connection)


class Refresh:
    """One build's work on the marts: `run`, then `finish` just before the commit."""

    def __init__(self, warehouse: Warehouse, connection: Connection, manifest: "Manifest") -> None:
        self._session = DbtSession(warehouse, connection)
        self._manifest = manifest
        self._started = time.monotonic()

    def run(self, *, full: bool, file_ids: Collection[int], formats: Collection[str]) -> set[str]:
        """Gives the models whose rows, or whose definition as a view, it changed."""
        connection = self._session.connection
        connection.execute(
            "select set_config(k, v, true) from unnest(%s::text[], %s::text[]) as s (k, v)",
            [list(BUILD_SETTINGS), list(BUILD_SETTINGS.values())],
        )
        connection.execute("create temporary table changed_models (name text) on commit drop")
        if full:
            self._invoke("--full-refresh")
        elif formats:
            connection.execute(
                "insert into ledger.changed_files select unnest(%s::int[])", [list(file_ids)]
            )
            sources = [f"source:{source_name(name)}+" for name in sorted(formats)]
            views = "config.materialized:stable_view"
            self._invoke("--select", *sources, "--exclude", views, CLEARDAY_PARTIAL_BUILD="1")
            connection.execute("delete from ledger.changed_files")
        return {name for (name,) in connection.execute("table pg_temp.changed_models")}

    def finish(self) -> None:
        """A long build waits as long again for a lock, rather than be thrown away."""
        session = self._session
        if statements := session.closing_statements:
            patience = time.monotonic() - self._started
            alter_briefly(session.warehouse, session.connection, statements, patience)
        state.put(session.connection, _BUILT_WITH, _fingerprint(session.connection))

    def _invoke(self, *selection: str, **variables: str) -> None:
        session = self._session
        try:
            with lent_to_dbt(session):
                arguments = ("run", "--fail-fast", "--threads=1", *selection)
                invoke_dbt(
                    session.warehouse, *arguments, manifest=self._manifest, variables=variables
                )
        except DbtError as error:
            raise error from session.first_error


def is_caused_by_data(error: BaseException) -> bool:
    """By its SQLSTATE: too many rows, a bad value, a broken constraint or a limit passed."""
    cause = error.__cause__ or error
    return isinstance(cause, psycopg.Error) and str(cause.sqlstate)[:2] in ("21", "22", "23", "54")


def source_name(format_name: str) -> str:
    return format_name.replace("-", "_")


def _fingerprint(connection: Connection) -> str:
    paths = sorted(path for path in DBT_PROJECT.rglob("*") if path.suffix in (".sql", ".yml"))
    relations = scalar(
        connection,
        "select array_agg(relname order by relname) from pg_class where relname = any(%s) "
        "and relnamespace::regnamespace::text in ('intermediate', 'marts')",
        [[path.stem for path in paths]],
    )
    digest = hashlib.sha256(repr(relations).encode())
    for path in paths:
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()
