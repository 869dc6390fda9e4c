"""Has dbt bring the marts up to date, inside the caller's transaction."""

import tempfile
import time
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from clearday.warehouse import state
from clearday.warehouse.blocking import alter_briefly
from clearday.warehouse.database import Connection, Warehouse, set_all
from clearday.warehouse.dbt import leftovers, project
from clearday.warehouse.dbt.record import Drift, Record, column_digests
from clearday.warehouse.dbt.running import DbtError, OwnProject
from clearday.warehouse.dbt.sessions import BUILD_SETTINGS, LentSession

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

_MANIFEST = "manifest of the marts"
"""For `state:modified`. It is in the warehouse, so that it is committed and copied with them."""


class Refresh:
    """One build's work on the marts: `run`, then `finish` just before the commit."""

    def __init__(self, warehouse: Warehouse, connection: Connection, drift: Drift) -> None:
        self._warehouse, self._connection, self._drift = warehouse, connection, drift
        self._session = LentSession(warehouse, connection)
        self._started = time.monotonic()
        self._dbt = OwnProject(warehouse, digest=drift.files)
        self._manifest = self._dbt.parse(write=drift.is_new_project)
        self._unused: Manifest | None = self._manifest
        self.models = project.stored_models(self._manifest)
        self.all_models = {model.name: model for model in project.all_models(self._manifest)}
        self.is_full = False
        self._record = Record(
            files=drift.files, ledger=drift.ledger, foundations=drift.record.foundations
        )
        if drift.is_new_project:
            self._record.foundations = project.foundations(self._manifest, drift.columns)

    def run(self, *, full: bool, file_ids: Collection[int], sources: Collection[str]) -> set[str]:
        """Gives the models whose rows, or whose definition as a view, it changed.

        `sources` are the settings that have changed. What is built whole takes all that reads it
        along, so the other tables can go first.
        """
        connection, before, after = self._connection, self._drift.record, self._record
        set_all(connection, BUILD_SETTINGS, is_local=True)
        connection.execute("create temporary table changed_models (name text) on commit drop")
        full |= (before.ledger, before.foundations) != (after.ledger, after.foundations)
        whole = set(self.models) if full else self._outdated(sources)
        self.is_full = all(name in whole or project.is_view(m) for name, m in self.models.items())
        if self._drift.is_new_project:
            parsed = self._dbt.folder / "target/manifest.json"
            state.put(connection, _MANIFEST, parsed.read_text("utf-8"))
        if file_ids and not self.is_full:
            self._recompute_stale_keys(file_ids, whole)
        if whole:
            self._run("--full-refresh", "--select", *sorted(whole))
        return {name for (name,) in connection.execute("table pg_temp.changed_models")}

    def finish(self) -> None:
        """A long build waits as long again for a lock, rather than be thrown away."""
        connection, session = self._connection, self._session
        relations = [project.relation_of(model) for model in self.models.values()]
        dropping = [leftovers.dropping(connection, relations)] if self._drift else []
        if statements := ";\n".join([*session.last, *dropping, *session.very_last]):
            alter_briefly(self._warehouse, connection, statements, time.monotonic() - self._started)
        present = column_digests(connection)
        self._record.columns = {relation: present[relation] for relation in relations}
        if self._record != self._drift.record:
            self._record.save(connection)
            leftovers.remember(connection, relations, present)

    def _outdated(self, sources: Collection[str]) -> set[str]:
        """The models to build whole. A view reads the settings as it is read, and so never is."""
        damaged = self._drift.damaged
        views = {name for name, model in self.models.items() if project.is_view(model)}
        outdated = self._listed(*(f"source:{source}+" for source in sources)) - views
        outdated |= self._listed(
            *(f"{name}+" for name, m in self.models.items() if project.relation_of(m) in damaged)
        )
        if self._drift.is_new_project:
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "manifest.json").write_text(
                    str(state.get(self._connection, _MANIFEST))
                )
                outdated |= self._listed("state:modified+", f"--state={folder}")
        return outdated

    def _listed(self, *selection: str) -> set[str]:
        if not selection:
            return set()
        listing = (
            "list",
            "--resource-type=model",
            "--output=name",
            "--no-write-json",
            "--no-print",
        )
        names = self._dbt.invoke(*listing, "--select", *selection, manifest=self._manifest)
        return self.models.keys() & set(names)

    def _recompute_stale_keys(self, file_ids: Collection[int], whole: set[str]) -> None:
        """Any table may read the ledger's files, so each is asked what these have made stale."""
        self._connection.execute(
            "insert into ledger.changed_files select unnest(%s::int[])", [list(file_ids)]
        )
        rowless = [f"config.materialized:{kind}" for kind in ("ephemeral", *project.VIEWS)]
        self._run("--exclude", *rowless, *whole, *(f"{name}__stale" for name in whole))
        self._connection.execute("delete from ledger.changed_files")

    def _run(self, *selection: str) -> None:
        manifest, self._unused = self._unused or self._dbt.parse(), None
        try:
            # Not --fail-fast, with which dbt may wait for ever for a model that has just ended.
            arguments = ("run", "--threads=1", *selection)
            self._dbt.invoke(*arguments, manifest=manifest, session=self._session)
        except DbtError as error:
            raise error from self._session.first_error
