"""Loads and validates files as a run would, in tables that are then thrown away."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

from psycopg import sql

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.core.home import Home
from clearday.layouts import get_format
from clearday.ledger.findings import add_findings
from clearday.ledger.loads import Load
from clearday.pipeline.members import members_date
from clearday.pipeline.paths import files_in, storable
from clearday.pipeline.staging import PgpKeys, Staging
from clearday.quality.coverage import NotChecked, not_checked
from clearday.quality.declarations import all_edits
from clearday.quality.overrides import require_known_rules
from clearday.quality.security_master import SecurityMaster, security_master_of
from clearday.quality.stored import StoredFinding, findings_of
from clearday.reading.splitting import split
from clearday.settings import Settings, load_settings
from clearday.warehouse import Connection, Warehouse, open_warehouse
from clearday.warehouse.areas import Area, scratch_area


@dataclass(frozen=True, kw_only=True)
class FileReport:
    path: Path
    member: str | None = None
    """Its place, if it is one of several in the file at `path`."""
    format: str | None
    business_date: date
    status: Literal["accepted", "refused"]
    records: int
    rejected: int
    dropped: int
    passed: bool
    """False if the file is refused, or if the service would reject any of it."""
    not_checked: list[NotChecked]

    @property
    def name(self) -> str:
        return f"{self.path} > {self.member}" if self.member else str(self.path)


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
    pgp_keys: PgpKeys | None = None,
) -> Iterator[Checked]:
    if not (files := files_in(paths)):
        raise UsageError("There is no file to check.")
    require_known_rules(settings)
    master = security_master_of(warehouse.home, settings)
    with scratch_area(warehouse) as area, warehouse.connect() as connection:
        stager = _Stager(connection, area, settings, stated_format, pgp_keys)
        for path in progress.counting("Reading", files):
            stager.stage(path, fallback_date, warehouse.home.folder("checking"))
        rejected = _validate(warehouse, connection, settings, area, stager.loads)
        failing = _failing_check(connection, area)
        reports = {
            load.load_id: _report(
                load, place, rejected.get(load.load_id), load.load_id in failing, settings, master
            )
            for load, place in stager.loads.items()
        }
        yield Checked(connection, area, reports)


class _Place(NamedTuple):
    path: Path
    member: str | None = None


@dataclass
class _Stager:
    connection: Connection
    area: Area
    settings: Settings
    stated_format: str | None
    pgp_keys: PgpKeys | None
    loads: dict[Load, _Place] = field(default_factory=dict)

    def stage(self, path: Path, fallback_date: date | None, scratch: Path) -> None:
        name = storable(path.name)
        staging = self._staging(name, None, fallback_date)
        refusal = self._read(staging, path)
        if isinstance(refusal, SeveralFilesError):
            try:
                with TemporaryDirectory(dir=scratch) as folder:
                    for member in split(path, staging.options, Path(folder), name):
                        day = members_date(name, fallback_date)
                        inner = self._staging(member.name, staging.facts.feed, day)
                        self._keep(
                            inner, self._read(inner, member.path), _Place(path, member.place)
                        )
                return
            except RefusedFileError as error:
                refusal = error
        self._keep(staging, refusal, _Place(path))

    def _staging(self, name: str, feed: str | None, fallback_date: date | None) -> Staging:
        return Staging(
            self.settings,
            name,
            feed=feed,
            stated_format=self.stated_format,
            fallback_date=fallback_date,
            received_at=datetime.now(UTC),
            pgp_keys=self.pgp_keys,
        )

    def _read(self, staging: Staging, path: Path) -> RefusedFileError | None:
        try:
            with self.connection.transaction():
                staging.read(self.connection, self.area, len(self.loads) + 1, path)
        except RefusedFileError as refusal:
            return refusal
        return None

    def _keep(self, staging: Staging, refusal: RefusedFileError | None, place: _Place) -> None:
        number = len(self.loads) + 1
        facts = staging.facts_without_records if refusal else staging.facts
        findings = [refusal.finding] if refusal else staging.warnings
        add_findings(self.connection, self.area, number, findings)
        self.loads[Load(load_id=number, file_id=number, **vars(facts))] = place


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
    place: _Place,
    rejected: int | None,
    fails: bool,
    settings: Settings,
    master: SecurityMaster | None,
) -> FileReport:
    is_refused = rejected is None
    assert load.business_date
    return FileReport(
        path=place.path,
        member=place.member,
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
