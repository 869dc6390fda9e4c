"""Copies one place's new and finished files into a spool folder. It never uses the database."""

import tempfile
import time
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from clearday.pipeline.feeds.patience import PatientSource
from clearday.pipeline.feeds.places import Place, is_passed_over, is_unfinished
from clearday.pipeline.feeds.source import Entry, SourceError, UnreadableFileError
from clearday.pipeline.paths import storable
from clearday.reading.limits import MAX_FILE_BYTES

LONGEST_WAIT_SECONDS = 10.0
"""A file that must be quiet for longer is left to a later poll."""


class Sighting(NamedTuple):
    version: str
    seen_at: datetime
    is_fetched: bool


class Copy(NamedTuple):
    feed: str
    entry: Entry
    path: Path


@dataclass
class Fetch:
    place: Place
    known: Mapping[str, Sighting]
    """By storable path."""
    unfetched: dict[str, Sighting] = field(default_factory=dict)
    """Every file that this poll wanted, whether or not it got a copy."""
    copies: list[Copy] = field(default_factory=list)
    failures: dict[str, str] = field(default_factory=dict)
    """By feed."""
    still_growing: list[str] = field(default_factory=list)
    unfinished: list[str] = field(default_factory=list)
    """The files whose names say that they are on their way."""
    unwanted: list[str] | None = None
    """The files that fit no feed. None unless the place could be listed."""

    def run(self, source: PatientSource, spool: Path) -> None:
        """Keeps the copies that it made before a failure."""
        try:
            with closing(source):
                wanted = self._list(source)
                if pause := self._pause():
                    time.sleep(pause)
                    wanted = self._list(source)
                self._copy(source, wanted, Path(tempfile.mkdtemp(dir=spool)))
        except SourceError as error:
            self.fail(error)

    def fail(self, error: SourceError) -> None:
        self.failures = dict.fromkeys(self.place.feeds, f"{self.place.name}: {error}")

    def _list(self, source: PatientSource) -> list[tuple[str, Entry, bool]]:
        """Each wanted file with its feed, and whether it has been quiet for long enough."""
        started = datetime.now(UTC)
        entries = source.list_files(self.place.subfolders)
        finished, quiet = datetime.now(UTC), self.place.quiet_seconds
        strays = (one for one in entries if not (self.place.feed_of(one) or is_passed_over(one)))
        self.unfinished = sorted(storable(one.path) for one in entries if is_unfinished(one))
        self.unwanted, wanted = sorted(storable(one.path) for one in strays), []
        for entry in entries:
            key = storable(entry.path)
            seen = self.unfetched.get(key) or self.known.get(key)
            if seen is None or seen.version != entry.version:
                seen = Sighting(entry.version, finished, is_fetched=False)
            if not seen.is_fetched and (feed := self.place.feed_of(entry)):
                self.unfetched[key] = seen
                is_quiet = not quiet or (started - seen.seen_at).total_seconds() >= quiet
                wanted.append((feed, entry, is_quiet and not entry.is_being_written))
        return wanted

    def _pause(self) -> float:
        """Measured on our own clock: a server's may be wrong, and a copy may keep an old time."""
        now = datetime.now(UTC)
        remaining = (
            self.place.quiet_seconds - (now - seen.seen_at).total_seconds()
            for seen in self.unfetched.values()
        )
        return max((wait for wait in remaining if 0 < wait <= LONGEST_WAIT_SECONDS), default=0)

    def _copy(
        self, source: PatientSource, wanted: list[tuple[str, Entry, bool]], folder: Path
    ) -> None:
        wanted.sort(key=lambda item: item[1].path)
        for number, (feed, entry, is_finished) in enumerate(wanted):
            target = folder / str(number)
            try:
                _require_readable_size(entry)
                if is_finished and source.download(entry, target):
                    self.copies.append(Copy(feed, entry, target))
                else:
                    self.still_growing.append(entry.path)
            except UnreadableFileError as error:
                target.unlink(missing_ok=True)
                self.failures.setdefault(feed, f"{self.place.name}: {error}")


def _require_readable_size(entry: Entry) -> None:
    if entry.size > MAX_FILE_BYTES:
        raise UnreadableFileError(
            f"{entry.path} has {entry.size:,} bytes, and the limit is {MAX_FILE_BYTES:,}. "
            "Move it away, or narrow the feed's pattern."
        )
