"""Reads one file into an area's staging tables, for a run and for `check` alike."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain, islice
from pathlib import Path

from clearday.core.ahead import one_ahead
from clearday.core.errors import CleardayError
from clearday.core.findings import Finding, RefusedFileError, SeveralFilesError
from clearday.layouts import Catalogue, Format, pick_edition
from clearday.layouts.model import UNKNOWN
from clearday.ledger.business_date import date_in_header, date_in_name
from clearday.ledger.loads import Facts
from clearday.pipeline.loading.recipe import Recipe
from clearday.pipeline.loading.small_files import Undecoded
from clearday.reading.from_settings import PgpKeys, read_options
from clearday.reading.model import FileFacts, ReadOptions
from clearday.reading.reader import open_file
from clearday.settings import Settings
from clearday.settings.business_days import Calendar
from clearday.warehouse import Connection, staging
from clearday.warehouse.areas import Area


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What the user has said of a file."""

    format: str | None = None
    edition: str | None = None
    fallback_date: date | None = None
    """For one with no date in its header or name."""


@dataclass(frozen=True)
class Means:
    """What all the files of one run are read with."""

    catalogue: Catalogue
    settings: Settings
    pgp_keys: PgpKeys | None = None
    before_copying: Callable[[str], None] = lambda _: None
    """Is given the format's name, and may raise."""


class Staging:
    """`facts` grow as it reads, so that a refused file keeps what was known of it."""

    def __init__(
        self, means: Means, file_name: str, feed: str | None, stated: Stated, arrived_on: date
    ) -> None:
        self._means = means
        self._file_name = file_name
        self._stated = stated
        self.is_test = False
        self.warnings: list[Finding] = []
        feed = means.settings.feed_for(file_name, stated.format, came_as=feed)
        self.facts = Facts(
            feed=feed, format=stated.format, business_date=arrived_on, date_source="arrival"
        )
        if stated.fallback_date:
            self.facts = replace(
                self.facts, business_date=stated.fallback_date, date_source="option"
            )
        self._date_by(file_name)

    @property
    def options(self) -> ReadOptions:
        means = self._means
        options = read_options(means.catalogue, means.settings, self.facts.feed, means.pgp_keys)
        return replace(
            options,
            format=self._stated.format,
            edition=self._stated.edition or options.edition,
            business_date=self.facts.business_date,
        )

    def read(
        self, connection: Connection, area: Area, load_id: int, path: Path, *, hold: bool = False
    ) -> Undecoded | None:
        """Raises RefusedFileError. The caller's transaction then takes the records back.

        With `hold`, it gives a small file's records for the caller to copy and `account_for`.
        """
        settings, options = self._means.settings, self.options
        with open_file(path, options) as opened:
            format_ = opened.format
            feed = settings.feed_for(self._file_name, format_.name, came_as=self.facts.feed)
            self.facts = replace(self.facts, format=format_.name, feed=feed)
            if self.facts.date_source != "name" and opened.member_name:
                self._date_by(opened.member_name)
            self._means.before_copying(format_.name)
            try:
                batches = opened.undecoded()
                # A table is decoded by its own columns, and so not with others.
                may_hold = hold and not format_.latest.traits.has_cells
                first = list(islice(batches, 2)) if may_hold else []
                held = Undecoded(opened.framed_as, first[0]) if len(first) == 1 else None
                if not held:
                    with one_ahead(chain(first, batches)) as framed:
                        chunks = chain.from_iterable(map(opened.decoded, framed))
                        counts = staging.copy_chunks(connection, area, load_id, chunks)
            except RefusedFileError as refusal:
                # Whose day is left incomplete, and which file would mend it.
                if not isinstance(refusal, SeveralFilesError):
                    self._take_header(opened.facts_of_its_start(), format_)
                raise
            found, self.warnings = opened.facts, list(opened.findings)
        self._take_header(found, format_)
        self.is_test = found.is_test
        pin = self.options.edition
        self.facts = replace(
            self.facts,
            edition=pick_edition(format_, opened.editions, self.facts.business_date, pin).name,
            snapshot=format_.snapshot,
            content_sha256=found.content_sha256,
            records_read=found.record_count,
            read_with=Recipe.of(options, format_.name).model_dump_json(),
        )
        if not held:
            self.account_for(counts)
        return held

    def _take_header(self, found: FileFacts, format_: Format) -> None:
        settings = self._means.settings
        reading = settings.reading(self.facts.feed)
        calendar = Calendar(settings.calendar, format_.service)
        if day := date_in_header(found, reading, calendar, is_mro=format_.framing == "mro"):
            self.facts = replace(self.facts, business_date=day, date_source="header")
        self.facts = replace(
            self.facts,
            is_format_certain=found.is_format_certain,
            created_at=found.created_at,
            participant_id=found.participant_id,
            zone=found.zone,
        )

    def account_for(self, staged: Counter[str]) -> None:
        """Takes the numbers of records that were copied, by layout."""
        if staged.total() != self.facts.records_read:
            raise CleardayError(
                f"{self._file_name} has {self.facts.records_read:,} records, "
                f"but {staged.total():,} were staged."
            )
        self.facts = replace(self.facts, records_dropped=staged[UNKNOWN])

    @property
    def facts_without_records(self) -> Facts:
        return replace(self.facts, content_sha256=None, records_read=0, records_dropped=0)

    def _date_by(self, name: str) -> None:
        if named := date_in_name(name):
            self.facts = replace(self.facts, business_date=named, date_source="name")
