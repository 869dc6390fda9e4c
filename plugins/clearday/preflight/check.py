"""Loads and validates files as a run would, in tables that are then thrown away."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Literal

from psycopg import sql

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.layouts import Catalogue
from clearday.ledger.loads import Load
from clearday.pipeline.loading.staging import Means, Stated
from clearday.pipeline.paths import files_in
from clearday.pipeline.validate import by_edition
from clearday.preflight.scratch_staging import Place, ScratchStager
from clearday.quality.comparing.across_files import check_across_files
from clearday.quality.comparing.sent_before import warn_of_records_sent_before
from clearday.quality.edits.coverage import NotChecked, not_checked
from clearday.quality.edits.overrides import override_file_warnings, require_known_rules
from clearday.quality.edits.rulebook import Rulebook
from clearday.quality.lists.firm_directory import firm_directory_of
from clearday.quality.lists.outside_data import OutsideData
from clearday.quality.lists.security_master import security_master_of
from clearday.quality.stored import MarkedText, StoredFinding, findings_of, marked_texts
from clearday.reading.from_settings import PgpKeys
from clearday.settings import Settings, load_settings
from clearday.warehouse import Connection, Warehouse, open_warehouse
from clearday.warehouse.areas import Area
from clearday.warehouse.scratch import scratch_area


@dataclass(frozen=True, kw_only=True)
class FileReport:
    path: Path
    member: str | None = None
    """Its place, if it is one of several in the file at `path`."""
    format: str | None
    edition: str | None = None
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
    """By the number under which each is staged."""
    catalogue: Catalogue

    @property
    def passed(self) -> bool:
        return all(file.passed for file in self.files.values())

    def findings(self, file_id: int) -> Iterator[StoredFinding]:
        return findings_of(self.connection, self.area, file_id)

    def texts(self, file_id: int, finding: StoredFinding) -> list[MarkedText]:
        if not (name := self.files[file_id].format) or finding.record_type is None:
            return []
        edition = self.catalogue.edition_of(name, self.files[file_id].edition)
        return marked_texts(self.connection, self.area, file_id, edition, finding)


def check(
    *paths: str | Path,
    date: date | None = None,
    format: str | None = None,
    edition: str | None = None,
) -> list[CheckResult]:
    """Applies every edit to files and folders, as `clearday check` does, with the home's settings.

    `date` is the business date of files that have none in their header or name.
    """
    home = Home.from_environment()
    settings = load_settings(home)
    with check_files(
        open_warehouse(home),
        settings,
        paths,
        fallback_date=date,
        stated_format=format,
        stated_edition=edition,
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
    stated_edition: str | None = None,
    pgp_keys: PgpKeys | None = None,
) -> Iterator[Checked]:
    if not (files := files_in(paths)):
        raise UsageError("There is no file to check.")
    warehouse.catalogue.check_names(stated_format, stated_edition)
    require_known_rules(warehouse.home, settings)
    home = warehouse.home
    outside = OutsideData(
        security_master_of(home, settings), firm_directory_of(home, settings), settings.calendar
    )
    stated = Stated(format=stated_format, edition=stated_edition, fallback_date=fallback_date)
    with scratch_area(warehouse) as area, warehouse.connect() as connection:
        stager = ScratchStager(connection, area, Means(warehouse.catalogue, settings, pgp_keys))
        for path in progress.counting("Reading", files):
            stager.stage(path, stated, warehouse.home.folder("checking"))
        stager.date_together()
        reports = {load.load_id: _refused(load, place) for load, place in stager.loads.items()}
        if whole := [load for load in stager.loads if load.content_sha256]:
            # Slow to import, and a refused file needs none.
            from clearday.quality.validation import planning_for_new_rows, validator

            with validator(warehouse, settings, area) as edits, connection.transaction():
                for loads in by_edition(whole):
                    rejected = edits.validate(connection, loads)
                    failing = _failing_check(connection, area, edits.rulebook)
                    edition = warehouse.catalogue.edition_of(str(loads[0].format), loads[0].edition)
                    subjects = edits.rulebook.of(edition)
                    unknown = _warn_of_resends(connection, area, warehouse, loads, settings)
                    for load in loads:
                        number = load.load_id
                        reports[number] = replace(
                            reports[number],
                            status="accepted",
                            rejected=rejected[number],
                            passed=not (rejected[number] or number in failing),
                            not_checked=unknown
                            + not_checked(subjects, edition, load.feed, settings, outside),
                        )
                names = {load: stager.loads[load].file_name for load in whole}
                with planning_for_new_rows(connection):
                    check_across_files(connection, area, names, settings)
        yield Checked(connection, area, reports, warehouse.catalogue)


def _warn_of_resends(
    connection: Connection, area: Area, warehouse: Warehouse, loads: list[Load], settings: Settings
) -> list[NotChecked]:
    format_ = warehouse.catalogue.get(str(loads[0].format))
    unknown = warn_of_records_sent_before(connection, area, format_, loads)
    override_file_warnings(connection, area, {load.load_id: load.feed for load in loads}, settings)
    return unknown


def _failing_check(connection: Connection, area: Area, rulebook: Rulebook) -> set[int]:
    """Also the files that could not be given all of the firm's edits."""
    query = sql.SQL("select load_id from {} where rule = any(%s) and override_reason is null")
    rules = ["FILE-EDITS", *(edit.id for edit in rulebook.edits if edit.fails_check)]
    return {load_id for (load_id,) in connection.execute(query.format(area.findings), [rules])}


def _refused(load: Load, place: Place) -> FileReport:
    """As it stands unless it reaches the edits."""
    assert load.business_date
    return FileReport(
        path=place.path,
        member=place.member,
        format=load.format,
        edition=load.edition,
        business_date=load.business_date,
        status="refused",
        records=load.records_read,
        rejected=0,
        dropped=load.records_dropped,
        passed=False,
        not_checked=[],
    )
