"""Reads one file into an area's staging tables, for a run and for `check` alike."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

from clearday.core.errors import CleardayError
from clearday.core.findings import Finding
from clearday.layouts.model import UNKNOWN
from clearday.ledger.business_date import date_in_header, date_in_name
from clearday.ledger.loads import Facts
from clearday.reading.model import PgpKeySource, ReadOptions
from clearday.reading.reader import open_file
from clearday.settings import Settings
from clearday.settings.business_days import NEW_YORK, Calendar
from clearday.warehouse import Connection, staging
from clearday.warehouse.areas import Area

PgpKeys = Callable[[str | None], PgpKeySource | None]
"""Gives the key of a connection. Only the Airflow layer can look one up."""


class Staging:
    """`facts` grow as it reads, so that a refused file keeps what was known of it."""

    def __init__(
        self,
        settings: Settings,
        file_name: str,
        *,
        feed: str | None,
        stated_format: str | None,
        fallback_date: date | None,
        received_at: datetime,
        pgp_keys: PgpKeys | None = None,
    ) -> None:
        self._settings = settings
        self._file_name = file_name
        self._stated_format = stated_format
        self._pgp_keys = pgp_keys
        self.is_test = False
        self.warnings: list[Finding] = []
        self.facts = Facts(
            feed=settings.feed_for(file_name, stated_format, came_as=feed), format=stated_format
        )
        if named := date_in_name(file_name):
            self.facts = replace(self.facts, business_date=named, date_source="name")
        elif fallback_date:
            self.facts = replace(self.facts, business_date=fallback_date, date_source="option")
        else:
            arrival = received_at.astimezone(NEW_YORK).date()
            self.facts = replace(self.facts, business_date=arrival, date_source="arrival")

    @property
    def options(self) -> ReadOptions:
        reading = self._settings.reading(self.facts.feed)
        return ReadOptions(
            format=self._stated_format,
            code_page=reading.code_page,
            trailer_extra=reading.trailer_extra,
            pgp_key=self._pgp_keys(reading.pgp_connection) if self._pgp_keys else None,
        )

    def read(self, connection: Connection, area: Area, load_id: int, path: Path) -> None:
        """Raises RefusedFileError. The caller's transaction then takes the records back."""
        settings = self._settings
        with open_file(path, self.options) as opened:
            feed = settings.feed_for(self._file_name, opened.format.name, came_as=self.facts.feed)
            self.facts = replace(self.facts, format=opened.format.name, feed=feed)
            counts = staging.copy_chunks(connection, area, load_id, opened.chunks())
            found, self.warnings = opened.facts, list(opened.findings)
        if counts.total() != found.record_count:
            raise CleardayError(
                f"{self._file_name} has {found.record_count:,} records, "
                f"but {counts.total():,} were staged."
            )
        if in_header := date_in_header(found, settings.reading(feed), Calendar(settings.calendar)):
            self.facts = replace(self.facts, business_date=in_header, date_source="header")
        self.is_test = found.is_test
        self.facts = replace(
            self.facts,
            is_format_certain=found.is_format_certain,
            created_at=found.created_at,
            participant_id=found.participant_id,
            zone=found.zone,
            content_sha256=found.content_sha256,
            records_read=found.record_count,
            records_dropped=counts[UNKNOWN],
        )

    @property
    def facts_without_records(self) -> Facts:
        return replace(self.facts, content_sha256=None, records_read=0, records_dropped=0)
