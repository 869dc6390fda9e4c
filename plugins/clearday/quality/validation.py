"""Applies every edit to files that are loaded."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from clearday.core.errors import CleardayError
from clearday.layouts import get_format
from clearday.ledger.loads import Load
from clearday.quality import data_docs, recording
from clearday.quality.batch import Batch
from clearday.quality.declarations import all_edits
from clearday.quality.overrides import override_file_warnings, require_known_rules
from clearday.quality.plan import plan
from clearday.quality.security_master import is_used_by, security_master_of
from clearday.quality.suites import SuiteRun, SuiteRunner
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import LIVE, Area

# The planner knows nothing of rows that have just been loaded, and expects one. Only hash joins,
# in the order written, stay linear when there turn out to be a million.
_PLANNING = {"enable_nestloop": "off", "enable_mergejoin": "off", "join_collapse_limit": "1"}
_WORTH_ANALYZING = 50_000


Validate = Callable[[Connection, Sequence[Load]], dict[int, int]]
"""Takes loads of one format. Writes findings and rejections inside the connection's transaction,
and gives the number of rejects by load."""


@contextmanager
def validator(warehouse: Warehouse, settings: Settings, area: Area) -> Iterator[Validate]:
    with warehouse.connect() as reading, planning_for_new_rows(reading):
        runner = SuiteRunner(reading)

        def validate(connection: Connection, loads: Sequence[Load]) -> dict[int, int]:
            require_known_rules(settings)
            format_ = get_format(str(loads[0].format))
            needs_master = is_used_by(format_.name)
            master = security_master_of(warehouse.home, settings) if needs_master else None
            batch = Batch(area, format_, loads, master)
            with planning_for_new_rows(connection):
                if master:
                    master.copy_to(reading)
                    master.copy_to(connection)
                runs = _run_suites(reading, runner, batch, settings)
                override_file_warnings(connection, area, batch.feeds, settings)
                _record(connection, batch, runs)
                rejected = recording.count_rejected(connection, batch)
            if area is LIVE:
                data_docs.publish(warehouse.home, batch, runs)
            return rejected

        yield validate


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
            f"The edits of {batch.format.name} saw {seen:,} records, "
            f"but {batch.record_count:,} were loaded."
        )
    return runs


def _record(connection: Connection, batch: Batch, runs: list[SuiteRun]) -> None:
    for run in runs:
        recording.record_findings(connection, batch, run.layout, run.failed)
    rejecting = {run.layout for run in runs if any(c.outcome == "reject" for c in run.failed)}
    for edit in all_edits():
        if edit.falls_with and any(map(edit.covers, rejecting)):
            recording.reject_companions(connection, batch, edit)
            rejecting |= {run.layout for run in runs if edit.covers(run.layout)}
    if rejecting:
        recording.mark_rejected(connection, batch, rejecting)
