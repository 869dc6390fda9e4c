"""Applies every edit to files that are loaded."""

from collections.abc import Collection

from clearday.errors import CleardayError
from clearday.quality import recording
from clearday.quality.batch import Batch, batches
from clearday.quality.declarations import all_edits
from clearday.quality.plan import plan
from clearday.quality.suites import SuiteRun, SuiteRunner
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import Area


def validate(
    warehouse: Warehouse,
    connection: Connection,
    settings: Settings,
    area: Area,
    file_ids: Collection[int],
) -> None:
    """Writes findings and rejections through `connection`, inside the caller's transaction."""
    with warehouse.connect() as reading:
        runner = SuiteRunner(reading)
        for batch in batches(connection, area, file_ids):
            runs = [
                runner.run(layout, batch.query(layout), plan(batch, layout, settings, ()))
                for layout in batch.layouts_present(reading)
            ]
            _require_every_record_seen(batch, runs)
            _record(connection, batch, runs)


def _require_every_record_seen(batch: Batch, runs: list[SuiteRun]) -> None:
    seen = sum(run.records_seen for run in runs)
    if seen != batch.record_count:
        raise CleardayError(
            f"The edits of {batch.format.name} saw {seen:,} records, "
            f"but {batch.record_count:,} were loaded."
        )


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
