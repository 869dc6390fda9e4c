"""The second step: each file's records go into staging, all of them or none."""

from pathlib import Path

from psycopg import sql

from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.core.findings import Finding, RefusedFileError
from clearday.layouts import get_format
from clearday.layouts.model import UNKNOWN
from clearday.ledger import files as ledger
from clearday.ledger.archive import Archive
from clearday.ledger.files import LedgerFile
from clearday.pipeline.business_date import date_in_header, date_in_name
from clearday.reading.model import ReadOptions
from clearday.reading.reader import open_file
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK, Calendar
from clearday.warehouse import Connection, Warehouse, scalar, staging
from clearday.warehouse.areas import LIVE, Area

TEST_TRANSMISSION = Finding(
    rule="FILE-TEST",
    outcome="refuse",
    message="This is a test transmission: its DATATRAK system id starts with 4. "
    "To load such files, set allow_test_files for the feed.",
)


def load_pending(warehouse: Warehouse, settings: Settings) -> int:
    """Loads every file that waits for it, and gives their number."""
    archive = Archive(warehouse.home)
    with warehouse.lock("write") as connection:
        files = ledger.waiting_for(connection, "load")
        present: list[LedgerFile] = []
        missing: list[LedgerFile] = []
        for file in files:
            (present if archive.path(file.sha256).exists() else missing).append(file)
        for file in progress.counting("Loading", present):
            load_file(connection, LIVE, settings, file, archive.path(file.sha256))
        ledger.settle_statuses(connection)
    if missing:
        raise CleardayError(
            f"The original of {missing[0].file_name} is not in {archive.folder}. Every machine "
            "that runs Clearday must see the same archive. Run the file again, or withdraw it."
        )
    return len(files)


def load_file(
    connection: Connection, area: Area, settings: Settings, file: LedgerFile, path: Path
) -> None:
    """Leaves the file waiting to be validated, or done as refused or as a duplicate."""
    stated_date = date_in_name(file.file_name) or file.fallback_date
    learnt: dict[str, object] = {
        "step": "done",
        "format": file.stated_format,
        "business_date": stated_date or file.received_at.astimezone(NEW_YORK).date(),
        "is_date_assumed": stated_date is None,
        "content_sha256": None,
        "duplicate_of": None,
        "records_read": 0,
        "records_rejected": 0,
        "records_dropped": 0,
    }
    with connection.transaction():
        _forget_earlier_load(connection, area, file)
        try:
            with connection.transaction():
                findings = _stage(connection, area, settings, file, path, learnt)
        except RefusedFileError as refusal:
            findings = [refusal.finding]
        except _DuplicateError:
            findings = []
        if findings:
            ledger.add_findings(connection, area, file.file_id, findings)
        ledger.update(connection, area, [file.file_id], learnt)


class _DuplicateError(Exception):
    """Takes back the records of a file that turns out to be there already."""


def _stage(
    connection: Connection,
    area: Area,
    settings: Settings,
    file: LedgerFile,
    path: Path,
    learnt: dict[str, object],
) -> list[Finding]:
    """Fills `learnt` as it goes, so that a refused file keeps what was known of it."""
    reading = settings.reading(file.feed)
    options = ReadOptions(
        format=file.stated_format, code_page=reading.code_page, trailer_extra=reading.trailer_extra
    )
    with open_file(path, options) as opened:
        learnt["format"] = opened.format.name
        counts = staging.copy_chunks(connection, area, file.file_id, opened.chunks())
        facts, findings = opened.facts, list(opened.findings)
    if counts.total() != facts.record_count:
        raise CleardayError(
            f"{file.file_name} has {facts.record_count:,} records, "
            f"but {counts.total():,} were staged."
        )
    if header_date := date_in_header(facts, reading, Calendar(settings.calendar)):
        learnt |= {"business_date": header_date, "is_date_assumed": False}
    if area is LIVE and facts.is_test and not reading.allow_test_files:
        raise RefusedFileError(TEST_TRANSMISSION)
    learnt |= {
        "is_format_certain": facts.is_format_certain,
        "created_at": facts.created_at,
        "participant_id": facts.participant_id,
        "zone": facts.zone,
        "content_sha256": facts.content_sha256,
        "records_read": facts.record_count,
    }
    if area is LIVE and not file.is_withdrawn:
        learnt["duplicate_of"] = scalar(connection, _ORIGINAL, learnt | {"file_id": file.file_id})
        if learnt["duplicate_of"]:
            raise _DuplicateError
    learnt |= {"step": "validate", "status": None, "records_dropped": counts[UNKNOWN]}
    return findings


# An empty delivery has no records to count twice, and is the arrival of its own day.
_ORIGINAL = """
    select min(file_id)
    from ledger.files
    where content_sha256 = %(content_sha256)s and file_id <> %(file_id)s and format = %(format)s
        and duplicate_of is null and not is_withdrawn
        and (records_read > 0 or business_date = %(business_date)s)
"""


def _forget_earlier_load(connection: Connection, area: Area, file: LedgerFile) -> None:
    if file.business_date is None:
        return
    forget = sql.SQL("delete from {} where file_id = %s").format(area.findings)
    connection.execute(forget, [file.file_id])
    if file.format and file.records_read:
        staging.delete_file(connection, area, file.file_id, get_format(file.format))
        ledger.mark_changed(connection, file.file_id)
