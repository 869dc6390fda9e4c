"""The second step: each queued load's records go into staging, all of them or none."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from psycopg import ProgrammingError

from clearday.core import progress
from clearday.core.errors import CleardayError, UsageError, describe
from clearday.core.findings import Finding, RefusedFileError, SeveralFilesError
from clearday.core.text import counted, visible
from clearday.ledger import book_coverage, claims, files, firm_tables, loads, publishing, receipts
from clearday.ledger.archive import Archive
from clearday.ledger.loads import Load
from clearday.ledger.receipts import Receipt
from clearday.pipeline.adjusting import applying
from clearday.pipeline.loading import suspects
from clearday.pipeline.loading.members import unpack
from clearday.pipeline.loading.small_files import Undecoded, copy_together
from clearday.pipeline.loading.staging import Means, Staging, Stated
from clearday.pipeline.steps import Failures, FilesFailedError, one_by_one_if_need_be, until_done
from clearday.reading.from_settings import PgpKeys
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK, Calendar
from clearday.settings.model import FORMATS_SEEN
from clearday.warehouse import Connection, Warehouse
from clearday.warehouse.areas import LIVE

TEST_TRANSMISSION = Finding(
    rule="FILE-TEST",
    outcome="refuse",
    message="This is a test transmission: its DATATRAK system id starts with 4, or its "
    "AutoRoute product with 0298. "
    "To load such files, set allow_test_files for the feed.",
)
_HELD_BYTES = 2**25
_UNKNOWN_FORMAT = "FILE-002"
_DATED_BY = {"header": "Its header", "name": "Its name", "option": "The date given for it"}


def load_pending(
    warehouse: Warehouse,
    settings: Settings,
    pgp_keys: PgpKeys | None = None,
    *,
    wait: bool = True,
    raise_refusals: bool = False,
) -> int:
    """Reads every load that waits for it, and gives their number."""
    step = _Step(warehouse, settings, pgp_keys)
    counts = until_done(warehouse, "load", step.work, _has_unread, wait=wait)
    step.failures.raise_if_any()
    if raise_refusals:
        step.raise_if_refused()
    return sum(counts)


def load_share(
    warehouse: Warehouse, settings: Settings, share: int, pgp_keys: PgpKeys | None = None
) -> int:
    """Reads batches beside `load_pending` until none is left. Raises if it has refused a file."""
    step, catalogue = _Step(warehouse, settings, pgp_keys), warehouse.catalogue
    with warehouse.lock("load", wait=False, share=share) as connection:
        firms = (catalogue.formats[name] for name in catalogue.paths)
        if not all(firm_tables.is_aligned(connection, format_) for format_ in firms):
            return 0  # only the step itself alters tables
        count = step.read_batches(connection)
    step.failures.raise_if_any()
    step.raise_if_refused()
    return count


def _has_unread(connection: Connection) -> bool:
    return bool(loads.in_state(connection, "queued") or loads.in_state(connection, "reading"))


def _read_alone(
    warehouse: Warehouse,
    settings: Settings,
    pgp_keys: PgpKeys,
    without_table: dict[str, str],
    claimed: Sequence[Load],
) -> None:
    with warehouse.connect() as connection:
        _Step(warehouse, settings, pgp_keys, without_table).read(connection, claimed)


class _Held(NamedTuple):
    """A small file that is whole, and waits to be copied with others."""

    load: Load
    staging: Staging
    undecoded: Undecoded


class _Step:
    def __init__(
        self,
        warehouse: Warehouse,
        settings: Settings,
        pgp_keys: PgpKeys | None,
        without_table: dict[str, str] | None = None,
    ) -> None:
        self._warehouse = warehouse
        self._settings = settings
        self._pgp_keys = pgp_keys
        self._means = Means(warehouse.catalogue, settings, pgp_keys, self._require_table)
        self._without_table = without_table or {}
        """Why, by format."""
        self._held: list[_Held] = []
        self.failures = Failures()
        self._refused: list[str] = []

    def work(self, connection: Connection) -> int:
        claims.fail_abandoned(connection)
        loads.queue_retries(connection)
        self._align_tables(connection)
        count = self.read_batches(connection)
        claims.wait_for_readers(connection)
        publishing.queue_duplicates_that_count(connection, self._settings)
        applying.queue_those_behind(connection, self._warehouse.catalogue)
        return count

    def read_batches(self, connection: Connection) -> int:
        done, total, report = 0, 0, progress.every_few_seconds()
        while True:
            with claims.next_to_read(connection) as batch:
                if not batch.loads:
                    return done
                total = max(total, done + batch.unclaimed)  # other readers take some
                report(f"Loading file {total - batch.unclaimed + 1:,} of {total:,}")
                suspected = suspects.among(connection, batch.loads)
                for are_suspect, some in groupby(batch.loads, suspected.__contains__):
                    (self._read_apart if are_suspect else self.read)(connection, list(some))
                done += len(batch.loads)

    def read(self, connection: Connection, claimed: Sequence[Load]) -> None:
        received = receipts.get(connection, [load.file_id for load in claimed])
        for load in claimed:
            try:
                self._load(connection, load, received[load.file_id])
            except Exception as error:
                self.failures.note(connection, [load], error)
            size = sum(one.undecoded.records.estimated_size() for one in self._held)
            # A retry may be what killed a run, and must not take others with it again.
            if load.attempt > 1 or size >= _HELD_BYTES:
                self._stage_held(connection)
        self._stage_held(connection)

    def _read_apart(self, connection: Connection, claimed: Sequence[Load]) -> None:
        progress.report(f"Reading {counted(len(claimed), 'file')} that an earlier run died on")
        keys = suspects.FetchedKeys(self._settings, self._pgp_keys)
        read = partial(
            _read_alone, replace(self._warehouse), self._settings, keys, self._without_table
        )
        for name, failure in suspects.read_apart(connection, claimed, read):
            if failure:
                self.failures.add(name, CleardayError(failure))
            else:
                self._refused.append(name)

    def raise_if_refused(self) -> None:
        if self._refused:
            first, *rest = self._refused
            others = f" and {counted(len(rest), 'other file')}" * bool(rest)
            raise FilesFailedError(f"Refused {visible(first)}{others}. The log says why.")

    def _align_tables(self, connection: Connection) -> None:
        warehouse, self._without_table = self._warehouse, {}
        for name in warehouse.catalogue.paths:
            try:
                firm_tables.align(warehouse, connection, warehouse.catalogue.formats[name])
                (warehouse.home.folder(FORMATS_SEEN) / name).touch()
            except (CleardayError, ProgrammingError) as error:
                self._without_table[name] = describe(error)

    def _require_table(self, format_name: str) -> None:
        if cause := self._without_table.get(format_name):
            raise CleardayError(cause)

    def _load(self, connection: Connection, load: Load, file: Receipt) -> None:
        stated = Stated(
            format=file.stated_format, edition=file.stated_edition, fallback_date=file.fallback_date
        )
        came_on = file.received_at.astimezone(NEW_YORK).date()
        staging = Staging(self._means, file.file_name, file.feed, stated, came_on)
        loads.start_reading(connection, load.load_id, staging.facts)
        path = Archive(self._warehouse.home).verified(file.sha256, file.file_name)
        arrived_on = file.last_received_at.astimezone(NEW_YORK).date()
        try:
            try:
                self._stage(connection, load, staging, path, arrived_on)
            except SeveralFilesError:
                if file.place:  # it has been taken as far apart as it goes
                    raise
                facts = self._believable(replace(staging.facts, format=None), arrived_on)
                # Members are numbered as they are entered, and their order decides what counts.
                self._stage_held(connection)
                claims.wait_for_readers(connection, before=load)
                unpack(self._warehouse, connection, load, facts, file, path, staging.options)
        except RefusedFileError as refusal:
            if refusal.finding.rule == _UNKNOWN_FORMAT:
                self._blame_extensions(connection, load)
            facts = self._believable(staging.facts_without_records, arrived_on)
            loads.refuse(connection, load.load_id, facts, refusal.finding)
            self._refused.append(file.file_name)
            progress.log(f"Refused {file.file_name}: {refusal.finding.message}")

    def _blame_extensions(self, connection: Connection, load: Load) -> None:
        """A refusal would take a file's earlier load away, and nothing would try it again."""
        catalogue = self._warehouse.catalogue
        [published] = files.get(connection, [load.file_id])
        if published.format and published.status != "refused":
            catalogue.get(published.format)
        for problem in catalogue.problems:
            raise UsageError(f"Its format is unknown, and may be one that has a mistake. {problem}")

    def _stage(
        self, connection: Connection, load: Load, staging: Staging, path: Path, arrived_on: date
    ) -> None:
        with connection.transaction():
            undecoded = staging.read(connection, LIVE, load.load_id, path, hold=True)
            if staging.is_test and not self._settings.reading(staging.facts.feed).allow_test_files:
                raise RefusedFileError(TEST_TRANSMISSION)
            if finding := self._from_the_future(staging.facts, arrived_on):
                raise RefusedFileError(finding)
            if not undecoded:
                facts = self._with_coverage(connection, load, staging.facts)
                loads.stage(connection, load.load_id, facts, staging.warnings)
                applying.adjust_staged(connection, self._warehouse.catalogue, [load])
        if undecoded:
            self._held.append(_Held(load, staging, undecoded))

    def _with_coverage(self, connection: Connection, load: Load, facts: loads.Facts) -> loads.Facts:
        if facts.format != book_coverage.FORMAT:
            return facts
        feed = self._settings.feeds.get(facts.feed or "")
        covers = book_coverage.of_staged(connection, load.load_id, feed.services if feed else ())
        return replace(facts, covers=covers)

    def _stage_held(self, connection: Connection) -> None:
        def attempt(together: Sequence[_Held]) -> None:
            with connection.transaction():
                records = {one.load.load_id: one.undecoded for one in together}
                counts = copy_together(connection, records)
                for load, staging, _ in together:
                    staging.account_for(counts[load.load_id])
                    loads.stage(connection, load.load_id, staging.facts, staging.warnings)
                staged = [one.load for one in together]
                applying.adjust_staged(connection, self._warehouse.catalogue, staged)

        def give_up(together: Sequence[_Held], error: Exception) -> None:
            self.failures.note(connection, [one.load for one in together], error)

        held, self._held = self._held, []
        if held:
            one_by_one_if_need_be(held, attempt, give_up, lambda _: not connection.closed)

    def _believable(self, facts: loads.Facts, arrived_on: date) -> loads.Facts:
        """A date in the future must not become any page's "today"."""
        if self._from_the_future(facts, arrived_on):
            return replace(facts, business_date=arrived_on, date_source="arrival")
        return facts

    def _from_the_future(self, facts: loads.Facts, arrived_on: date) -> Finding | None:
        day, settings = facts.business_date, self._settings
        if not day or day <= arrived_on or settings.reading(facts.feed).allow_future_files:
            return None
        service = self._warehouse.catalogue.service_of(facts.format)
        latest = Calendar(settings.calendar, service).next_trading_day(arrived_on)
        if day <= latest:
            return None
        return Finding(
            rule="FILE-FUTURE",
            outcome="refuse",
            message=f"{_DATED_BY[str(facts.date_source)]} dates this file {day}, but it came on "
            f"{arrived_on}, so {latest} is the latest that it can be for. Have the date corrected. "
            "To load such files, set allow_future_files.",
        )
