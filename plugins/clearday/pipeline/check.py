"""Loads and validates files as a run would, in tables that are then thrown away."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

from psycopg import sql

from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.layouts import get_format
from clearday.ledger import files as ledger
from clearday.pipeline.load import load_file
from clearday.pipeline.paths import files_in, storable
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
    if not (by_id := dict(enumerate(files_in(paths), start=1))):
        raise UsageError("There is no file to check.")
    require_known_rules(settings)
    master = security_master_of(warehouse.home, settings)
    with scratch_area(warehouse) as area, warehouse.connect() as connection:
        # Nothing is archived, so the id stands in for the hash.
        register = sql.SQL(
            "insert into {} (file_id, sha256, file_name, feed, fallback_date, stated_format, "
            "size_bytes, source) values (%s, %s, %s, %s, %s, %s, 0, '')"
        ).format(area.files)
        for file_id, path in by_id.items():
            name, feed = storable(path.name), settings.feed_for(path.name)
            connection.execute(
                register, [file_id, str(file_id), name, feed, fallback_date, stated_format]
            )
        for file in progress.counting("Reading", ledger.waiting_for(connection, "load", area)):
            load_file(connection, area, settings, file, by_id[file.file_id])
        if staged := ledger.waiting_for(connection, "validate", area):
            from clearday.quality.validation import validate  # slow; a refused file needs none

            with connection.transaction():
                validate(warehouse, connection, settings, area, [file.file_id for file in staged])
        yield Checked(connection, area, _reports(connection, area, by_id, settings, master))


def _reports(
    connection: Connection,
    area: Area,
    paths: dict[int, Path],
    settings: Settings,
    master: SecurityMaster | None,
) -> dict[int, FileReport]:
    query = sql.SQL("""
        select file_id, feed, format, business_date, records_read, records_rejected,
            records_dropped, content_sha256 is null,
            file_id in (select file_id from {} where rule = any(%s) and override_reason is null)
        from {} order by file_id
    """).format(area.findings, area.files)
    rows = connection.execute(query, [[edit.id for edit in all_edits() if edit.fails_check]])
    return {
        file_id: FileReport(
            path=paths[file_id],
            format=format_name,
            business_date=day,
            status="refused" if is_refused else "accepted",
            records=read,
            rejected=rejected,
            dropped=dropped,
            passed=not (is_refused or rejected or fails),
            not_checked=[] if is_refused else not_checked(format_name, feed, settings, master),
        )
        for file_id, feed, format_name, day, read, rejected, dropped, is_refused, fails in rows
    }
