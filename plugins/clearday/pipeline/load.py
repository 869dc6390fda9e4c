"""The second step: each queued load's records go into staging, all of them or none."""

from dataclasses import replace
from datetime import date
from functools import partial

from clearday.core import progress
from clearday.core.findings import Finding, RefusedFileError
from clearday.ledger import loads, publishing, receipts
from clearday.ledger.archive import Archive
from clearday.ledger.loads import Load
from clearday.ledger.receipts import Receipt
from clearday.pipeline.staging import Staging
from clearday.pipeline.steps import Failures, until_done
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK, Calendar
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import LIVE

TEST_TRANSMISSION = Finding(
    rule="FILE-TEST",
    outcome="refuse",
    message="This is a test transmission: its DATATRAK system id starts with 4. "
    "To load such files, set allow_test_files for the feed.",
)
_DATED_BY = {"header": "Its header", "name": "Its name", "option": "The option --date"}


def load_pending(warehouse: Warehouse, settings: Settings, *, wait: bool = True) -> int:
    """Reads every load that waits for it, and gives their number."""
    failures = Failures()
    work = partial(_load_all, Archive(warehouse.home), settings, failures)
    counts = until_done(warehouse, "load", work, _has_queued, wait=wait)
    failures.raise_if_any()
    return sum(counts)


def _has_queued(connection: Connection) -> bool:
    return bool(loads.in_state(connection, "queued"))


def _load_all(
    archive: Archive, settings: Settings, failures: Failures, connection: Connection
) -> int:
    loads.fail_interrupted(connection)
    loads.queue_retries(connection)
    queued = loads.in_state(connection, "queued")
    files = receipts.get(connection, [load.file_id for load in queued])
    for load in progress.counting("Loading", queued):
        try:
            _load(connection, archive, settings, load, files[load.file_id])
        except Exception as error:
            failures.note(connection, [load], error)
    publishing.queue_duplicates_that_count(connection, settings)
    return len(queued)


def _load(
    connection: Connection, archive: Archive, settings: Settings, load: Load, file: Receipt
) -> None:
    staging = Staging(
        settings,
        file.file_name,
        feed=file.feed,
        stated_format=file.stated_format,
        fallback_date=file.fallback_date,
        received_at=file.received_at,
    )
    loads.start_reading(connection, load.load_id, staging.facts)
    path = archive.verified(file.sha256, file.file_name)
    arrived_on = file.last_received_at.astimezone(NEW_YORK).date()
    try:
        with connection.transaction():
            staging.read(connection, LIVE, load.load_id, path)
            if staging.is_test and not settings.reading(staging.facts.feed).allow_test_files:
                raise RefusedFileError(TEST_TRANSMISSION)
            if finding := _from_the_future(staging.facts, arrived_on, settings):
                raise RefusedFileError(finding)
            loads.stage(connection, load.load_id, staging.facts, staging.warnings)
    except RefusedFileError as refusal:
        facts = staging.facts_without_records
        # A date that cannot be believed must not become any page's "today".
        if _from_the_future(facts, arrived_on, settings):
            facts = replace(facts, business_date=arrived_on, date_source="arrival")
        loads.refuse(connection, load.load_id, facts, refusal.finding)


def _from_the_future(facts: loads.Facts, arrived_on: date, settings: Settings) -> Finding | None:
    day = facts.business_date
    if not day or day <= arrived_on or settings.reading(facts.feed).allow_future_files:
        return None
    latest = Calendar(settings.calendar).next_trading_day(arrived_on)
    if day <= latest:
        return None
    return Finding(
        rule="FILE-FUTURE",
        outcome="refuse",
        message=f"{_DATED_BY[str(facts.date_source)]} dates this file {day}, but it came on "
        f"{arrived_on}, so {latest} is the latest that it can be for. Have the date corrected. "
        "To load such files, set allow_future_files.",
    )
