"""Applies every edit to files that are loaded."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from clearday.core.errors import CleardayError, UsageError
from clearday.core.findings import Finding
from clearday.layouts.model import UNKNOWN
from clearday.ledger.findings import add_findings
from clearday.ledger.loads import Load
from clearday.quality import recording
from clearday.quality.batch import Batch
from clearday.quality.edits.overrides import override_file_warnings, require_known_rules
from clearday.quality.edits.trial import tried_rulebook
from clearday.quality.lists.outside_data import OutsideData
from clearday.quality.plan import plan
from clearday.quality.sql.misalignment import hide_misaligned
from clearday.quality.suites.edit_suites import SuiteRun, SuiteRunner
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import Area

# The planner knows nothing of rows that have just been loaded, and expects one. Only hash joins,
# in the order written, stay linear when there turn out to be a million.
_PLANNING = {"enable_nestloop": "off", "enable_mergejoin": "off", "join_collapse_limit": "1"}
_WORTH_ANALYZING = 50_000


class Validator:
    def __init__(
        self, warehouse: Warehouse, reading: Connection, settings: Settings, area: Area
    ) -> None:
        self._home = warehouse.home
        self._reading = reading
        self._settings = settings
        self._area = area
        self._runner = SuiteRunner(reading)
        self.rulebook = tried_rulebook(warehouse)

    def validate(
        self, connection: Connection, loads: Sequence[Load], *, firms_failure: str | None = None
    ) -> dict[int, int]:
        """Takes loads of one edition, and gives the number of rejects of each.

        Writes findings and rejections inside the connection's transaction. `firms_failure` is why
        the firm's edits could not run on these loads, which then get only Clearday's.
        """
        require_known_rules(self._home, self._settings)
        edition = self.rulebook.catalogue.edition_of(str(loads[0].format), loads[0].edition)
        mistakes = [str(problem) for problem in self.rulebook.problems_for(edition.format_name)]
        if mistakes and edition.is_extension:  # it would have no edits at all
            raise UsageError(f"Its edits have a mistake. {mistakes[0]}")
        subjects = [one for one in self.rulebook.of(edition) if not (firms_failure and one.path)]
        outside = OutsideData.needed_by(subjects, self._home, self._settings)
        batch = Batch(self._area, edition, subjects, loads, outside)
        with planning_for_new_rows(connection):
            outside.copy_to(self._reading)
            outside.copy_to(connection)
            runs = _run_suites(self._reading, self._runner, batch, self._settings)
            override_file_warnings(connection, self._area, batch.feeds, self._settings)
            _record(connection, batch, runs)
            rejected = recording.count_rejected(connection, batch)
        skipped = [_edits_skipped(cause) for cause in filter(None, [*mistakes, firms_failure])]
        for load in loads:
            add_findings(connection, self._area, load.load_id, skipped)
        return rejected

    def followers(self, connection: Connection, load: Load, head: int) -> list[int]:
        """The records that belong to this one, and so stand or fall with it."""
        edition = self.rulebook.catalogue.edition_of(str(load.format), load.edition)
        subjects = self.rulebook.of(edition)
        outside = OutsideData.needed_by(subjects, self._home, self._settings)
        batch = Batch(self._area, edition, subjects, [load], outside)
        found: set[int] = set()
        with connection.transaction(force_rollback=True), planning_for_new_rows(connection):
            outside.copy_to(connection)
            for edit in (edit for one in subjects for edit in one.edits if edit.falls_with):
                query = f"select record_number from ({batch.groups(edit)}) as members"
                found |= {n for (n,) in connection.execute(f"{query} where head::text = '{head}'")}
        return sorted(found - {head})

    def can_do_without_firms_edits(self, load: Load) -> bool:
        catalogue, name = self.rulebook.catalogue, str(load.format)
        return name not in catalogue.paths and bool(self.rulebook.paths_for(name))


@contextmanager
def validator(warehouse: Warehouse, settings: Settings, area: Area) -> Iterator[Validator]:
    with warehouse.connect() as reading, planning_for_new_rows(reading):
        yield Validator(warehouse, reading, settings, area)


def _edits_skipped(cause: str) -> Finding:
    message = f"Loaded without some of your own edits. Mend them, and replay this file. {cause}"
    return Finding(rule="FILE-EDITS", outcome="warn", message=message)


@contextmanager
def planning_for_new_rows(connection: Connection) -> Iterator[None]:
    connection.execute("; ".join(f"set {name} = {value}" for name, value in _PLANNING.items()))
    yield  # after an error, the rollback or the end of the session undoes this
    connection.execute("; ".join(f"reset {name}" for name in _PLANNING))


def _run_suites(
    reading: Connection, runner: SuiteRunner, batch: Batch, settings: Settings
) -> list[SuiteRun]:
    runs = []
    for layout in batch.layouts_present(reading):
        if batch.record_count > _WORTH_ANALYZING:  # for a parallel scan, and the right side hashed
            reading.execute("set default_statistics_target = 25")
            reading.execute(f"analyze (skip_locked) {batch.table(layout)}")  # a build may hold it
        runs.append(runner.run(layout, batch.query(layout), plan(batch, layout, settings)))
    seen = sum(run.records_seen for run in runs)
    if seen != batch.record_count:
        raise CleardayError(
            f"The edits of {batch.edition.format_name} saw {seen:,} records, "
            f"but {batch.record_count:,} were loaded."
        )
    return runs


def _record(connection: Connection, batch: Batch, runs: list[SuiteRun]) -> None:
    for run in runs:
        recording.record_findings(connection, batch, run.layout, run.failed)
    rejecting = {run.layout for run in runs if any(c.outcome == "reject" for c in run.failed)}
    if rejecting:
        recording.spare_accepted(connection, batch)
    for edit in (edit for subject in batch.subjects for edit in subject.edits):
        if edit.falls_with and any(map(edit.covers, rejecting)):
            recording.reject_companions(connection, batch, edit)
            rejecting |= {run.layout for run in runs if edit.covers(run.layout)}
    if rejecting:
        recording.mark_rejected(connection, batch, rejecting)
    for run in (run for run in runs if run.failed and run.layout.name != UNKNOWN):
        hide_misaligned(
            connection, batch.area, batch.edition, run.layout, batch.subjects, batch.scope
        )
