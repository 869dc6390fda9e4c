"""Groups the feeds by where their files lie, so that each place is listed once."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from clearday.core.home import Home
from clearday.pipeline.feeds.folder import FolderSource
from clearday.pipeline.feeds.patience import PatientSource
from clearday.pipeline.feeds.source import Entry, OpenSource
from clearday.pipeline.paths import is_hidden, storable
from clearday.settings import INBOX, Feed, Settings

# What transfer programs and browsers call a file until it is complete.
_UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".temp", ".crdownload", ".download")

# An object appears in S3 only when it is whole.
_QUIET_SECONDS = {"folder": 2.0, "sftp": 10.0, "s3": 0.0}


@dataclass(frozen=True)
class Place:
    name: str
    """For the ledger and for people. No credentials."""
    folder: Path | None
    feeds: dict[str, Feed] = field(default_factory=dict)

    @property
    def subfolders(self) -> bool:
        return any(feed.subfolders for feed in self.feeds.values())

    @property
    def quiet_seconds(self) -> float:
        return max(
            _QUIET_SECONDS[feed.kind] if feed.quiet_seconds is None else feed.quiet_seconds
            for feed in self.feeds.values()
        )

    def open(self, open_source: OpenSource) -> PatientSource:
        slowest = max(self.feeds.values(), key=lambda feed: feed.timeout_seconds)
        source = FolderSource(self.folder) if self.folder else open_source(slowest)
        return PatientSource(source, slowest.timeout_seconds)

    def feed_of(self, entry: Entry) -> str | None:
        """The first feed that wants the file."""
        *folders, name = entry.path.split("/")
        if is_passed_over(entry):
            return None
        wanting = (
            feed_name
            for feed_name, feed in self.feeds.items()
            if feed.matches(name) and (feed.subfolders or not folders)
        )
        return next(wanting, None)


def is_passed_over(entry: Entry) -> bool:
    return any(map(is_hidden, entry.path.split("/"))) or is_unfinished(entry)


def is_unfinished(entry: Entry) -> bool:
    return entry.path.lower().endswith(_UNFINISHED)


def places(home: Home, settings: Settings) -> list[Place]:
    """The home's inbox is one of them. If no feed is there, it takes any file, at any depth."""
    found: dict[str, Place] = {}
    for feed_name, feed in settings.feeds.items():
        place = _place(home, feed)
        found.setdefault(place.name, place).feeds[feed_name] = feed
    home.folder(INBOX)
    inbox = _place(home, Feed())
    inbox.feeds[INBOX] = Feed(subfolders=True)
    found.setdefault(inbox.name, inbox)
    return list(found.values())


def _place(home: Home, feed: Feed) -> Place:
    if feed.kind == "folder":
        folder = home.root / os.path.expanduser(feed.source)
        return Place(storable(folder), folder)
    return Place(storable(f"{feed.source.rstrip('/') or '/'} on {feed.connection}"), None)
