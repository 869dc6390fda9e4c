"""The fourth step: files are published and the marts built from them, in one commit."""

from collections.abc import Collection, Sequence

from clearday.core import progress, resources
from clearday.core.errors import describe
from clearday.items import endings, review
from clearday.ledger import builds, files, loads, ownership, publishing, register
from clearday.ledger.loads import Load
from clearday.ledger.sweeping import sweep
from clearday.pipeline import morning_view, requests
from clearday.pipeline.steps import one_by_one_if_need_be, until_done
from clearday.settings import Settings, load_settings
from clearday.warehouse import Connection, Warehouse, format_facts, marts, reference_data, scalar
from clearday.warehouse.blocking import telling_of_blockers
from clearday.warehouse.dbt.mart_changes import MartChanges
from clearday.warehouse.dbt.record import Drift
from clearday.warehouse.dbt.refresh import Refresh


def build(
    warehouse: Warehouse, settings: Settings, *, full: bool = False, wait: bool = True
) -> list[str]:
    """Gives the marts that changed: none, if there was nothing to do."""
    step = _Step(warehouse, settings, full)
    until_done(warehouse, "build", step.work, step.has_new_files, wait=wait)
    return sorted(step.changed)


def provide_marts(warehouse: Warehouse) -> None:
    """Before the first run there are none, and every chart would show an error."""
    query = "select bool_and(to_regclass(name) is not null) from unnest(%s::text[]) as name"
    with warehouse.connect() as connection:
        if scalar(connection, query, [[f"marts.{name}" for name in resources.mart_names()]]):
            return
        ownership.require_own(connection, warehouse.home, needs_archive=False)
    progress.report("Creating the marts")
    build(warehouse, load_settings(warehouse.home))


class _Step:
    def __init__(self, warehouse: Warehouse, settings: Settings, full: bool) -> None:
        self._warehouse = warehouse
        self._settings = settings
        self._full = full
        self.changed: set[str] = set()

    def has_new_files(self, connection: Connection) -> bool:
        """Not the standings: another run may have published them under newer settings."""
        return bool(loads.in_state(connection, "validated"))

    def work(self, connection: Connection) -> None:
        builds.note_interrupted(connection)
        format_facts.sync(connection, self._warehouse.catalogue)
        try:
            self._build(connection)
        except Exception as error:
            suspects = [] if connection.closed else loads.in_state(connection, "validated")
            if not (suspects and marts.is_caused_by_data(error)):
                raise
            self._build_around(connection, suspects)
        sweep(connection)

    def _build_around(self, connection: Connection, suspects: list[Load]) -> None:
        """Finds the files with a value that the SQL cannot take, and publishes all the others."""
        waiting = {load.load_id for load in suspects}

        def admit(some: Sequence[Load]) -> None:
            admitted = {load.load_id for load in some}
            self._build(connection, without=waiting - admitted)
            waiting.difference_update(admitted)

        def give_up(some: Sequence[Load], error: Exception) -> None:
            if not marts.is_caused_by_data(error):
                raise error
            failed = [load.load_id for load in some]
            loads.fail(connection, failed, describe(error))
            waiting.difference_update(failed)

        admit([])  # if this fails too, the fault is not theirs
        one_by_one_if_need_be(suspects, admit, give_up, marts.is_caused_by_data)
        self._build(connection)

    def _build(self, connection: Connection, without: Collection[int] = ()) -> None:
        catalogue = self._warehouse.catalogue
        changes = requests.allowed_changes(self._warehouse, connection, self._settings, without)
        are_settings_new = not reference_data.is_current(connection, self._settings)
        drift = Drift.find(connection)
        is_due = self._full or changes.standings or register.has_waited_enough(connection)
        if not (is_due or are_settings_new or drift):
            publishing.retire_overtaken(connection)
            return
        reasons = endings.of_build(
            connection,
            catalogue,
            changes,
            are_settings_new=are_settings_new,
            are_rules_new=bool(drift),
        )
        arrivals = {file.load_id for file in reasons.files if file.load_id} - set(without)
        if reasons.acts and arrivals and register.has_items(connection):
            # People's acts go first, or nothing could tell what they ended from what the files did.
            self._build(connection, {*without, *arrivals})
            self._build(connection, without)
            return
        build_id = builds.start(connection)
        try:
            with telling_of_blockers(self._warehouse, connection):
                self.changed |= self._publish(
                    connection, build_id, changes, reasons, drift, are_settings_new
                )
        except Exception as error:
            if not connection.closed:
                builds.fail(connection, build_id, describe(error))
            raise
        self._full = False
        for file in files.get(connection, changes.standings):
            progress.log(
                f"{file.file_name} is {file.status}: {file.records_read:,} read, "
                f"{file.records_rejected:,} rejected, {file.records_dropped:,} dropped"
            )
        morning_view.remember(self._warehouse)

    def _publish(
        self,
        connection: Connection,
        build_id: int,
        changes: publishing.Changes,
        reasons: endings.Reasons,
        drift: Drift,
        are_settings_new: bool,
    ) -> set[str]:
        refresh = Refresh(self._warehouse, connection, drift)
        mart_changes = MartChanges(
            connection, refresh.all_models, changes.standings, are_settings_new=are_settings_new
        )
        with connection.transaction():
            settings = reference_data.sync(connection, self._settings)
            publishing.publish(connection, changes)
            models = refresh.run(
                full=self._full or changes.moves_days,
                file_ids=changes.standings,
                sources=settings,
            )
            changed = mart_changes.since(models) | {"fct_builds"}
            review.gather_causes(connection)
            refresh.finish()
            if review.review_causes(connection, reasons):
                changed.add("fct_action_items")
            changed |= mart_changes.mirroring(builds.logs_grown(connection))
            endings.keep(connection, build_id, reasons)
            builds.succeed(connection, build_id, refresh.is_full, len(changes.standings), changed)
        return changed
