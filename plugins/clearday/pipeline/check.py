"""Loads and validates files as a run would, in tables that are then thrown away."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Literal

from psycopg import sql

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.findings import RefusedFileError
from clearday.core.home import Home
from clearday.layouts import get_format
from clearday.ledger.findings import add_findings
from clearday.ledger.loads import Load
from clearday.pipeline.paths import files_in, storable
from clearday.pipeline.staging import Staging
from clearday.quality.coverage import NotChecked, not_checked
from clearday.quality.declarations import all_edits
from clearday.quality.overrides import require_known_rules
from clearday.quality.security_master import SecurityMaster, security_master_of
from clearday.quality.stored import StoredFinding, findings_of
from clearday.settings import Settings, load_settings
from clearday.warehouse import Connection, Warehouse, open_warehouse
from clearday.warehouse.areas import Area, scratch_area


@dataclass(frozen=True, kw_only=True)
class FileReport:
    path: Path
    format: str | None
    business_date: date
    status: Literal["accepted", "refused"]
    records: int
    rejected: int
    dropped: int
    passed: bool
    """False if the file is refused, or if the service would reject any of it."""
    not_checked: list[NotChecked]


@dataclass(frozen=True, kw_only=True)
class CheckResult(FileReport):
    findings: list[StoredFinding]


@dataclass(frozen=True)
class Checked:
    """The findings and records stay in `area` until the block that checked them ends."""

    connection: Connection
    area: Area
    files: dict[int, FileReport]
    """By file id."""

    @property
    def passed(self) -> bool:
        return all(file.passed for file in self.files.values())

    def findings(self, file_id: int) -> Iterator[StoredFinding]:
        return findings_of(self.connection, self.area, file_id)


def check(
    *paths: str | Path, date: date | None = None, format: str | None = None
) -> list[CheckResult]:
    """Applies every edit to files and folders, as `clearday check` does, with the home's settings.

    `date` is the business date of files that have none in their header or name.
    """
    home = Home.from_environment()
    stated_format = get_format(format).name if format else None
    settings = load_settings(home)
    with check_files(
        open_warehouse(home), settings, paths, fallback_date=date, stated_format=stated_format
    ) as checked:
        return [
            CheckResult(**vars(file), findings=list(checked.findings(file_id)))
            for file_id, file in checked.files.items()
        ]


@contextmanager
def check_files(
    warehouse: Warehouse,
    settings: Settings,
    paths: Iterable[str | Path],
    *,
    fallback_date: date | None = None,
    stated_format: str | None = None,
) -> Iterator[Checked]:
    if not (files := files_in(paths)):
        raise UsageError("There is no file to check.")
    require_known_rules(settings)
    master = security_master_of(warehouse.home, settings)
    with scratch_area(warehouse) as area, warehouse.connect() as connection:
        loads: dict[Load, Path] = {}
        for number, path in enumerate(progress.counting("Reading", files), start=1):
            staging = Staging(
                settings,
                storable(path.name),
                feed=None,
                stated_format=stated_format,
                fallback_date=fallback_date,
                received_at=datetime.now(UTC),
            )
            loads[_stage(connection, area, number, staging, path)] = path
        rejected = _validate(warehouse, connection, settings, area, loads)
        failing = _failing_check(connection, area)
        reports = {
            load.load_id: _report(
                load, path, rejected.get(load.load_id), load.load_id in failing, settings, master
            )
            for load, path in loads.items()
        }
        yield Checked(connection, area, reports)


def _stage(connection: Connection, area: Area, number: int, staging: Staging, path: Path) -> Load:
    try:
        with connection.transaction():
            staging.read(connection, area, number, path)
        facts, findings = staging.facts, staging.warnings
    except RefusedFileError as refusal:
        facts, findings = staging.facts_without_records, [refusal.finding]
    add_findings(connection, area, number, findings)
    return Load(load_id=number, file_id=number, **vars(facts))


def _validate(
    warehouse: Warehouse,
    connection: Connection,
    settings: Settings,
    area: Area,
    loads: Iterable[Load],
) -> dict[int, int]:
    """The number of rejects of each load that was not refused."""
    by_format = defaultdict(list)
    for load in loads:
        if load.content_sha256:
            by_format[load.format].append(load)
    rejected: dict[int, int] = {}
    if by_format:
        from clearday.quality.validation import validator  # slow; a refused file needs none

        with validator(warehouse, settings, area) as validate, connection.transaction():
            for same_format in by_format.values():
                rejected |= validate(connection, same_format)
    return rejected


def _failing_check(connection: Connection, area: Area) -> set[int]:
    query = sql.SQL("select load_id from {} where rule = any(%s) and override_reason is null")
    rules = [edit.id for edit in all_edits() if edit.fails_check]
    return {load_id for (load_id,) in connection.execute(query.format(area.findings), [rules])}


def _report(
    load: Load,
    path: Path,
    rejected: int | None,
    fails: bool,
    settings: Settings,
    master: SecurityMaster | None,
) -> FileReport:
    is_refused = rejected is None
    assert load.business_date
    return FileReport(
        path=path,
        format=load.format,
        business_date=load.business_date,
        status="refused" if is_refused else "accepted",
        records=load.records_read,
        rejected=rejected or 0,
        dropped=load.records_dropped,
        passed=not (is_refused or rejected or fails),
        not_checked=(
            [] if is_refused else not_checked(str(load.format), load.feed, settings, master)
        ),
    )
