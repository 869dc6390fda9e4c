"""Tells when the inbox is worth a poll, without the database and without reading a file."""

from clearday.core.errors import BusyError
from clearday.core.home import Home
from clearday.pipeline.feeds.folder import list_folder
from clearday.pipeline.feeds.places import is_passed_over
from clearday.pipeline.feeds.source import SourceError
from clearday.settings import INBOX


class InboxWatch:
    def __init__(self, home: Home) -> None:
        self._home = home
        self._seen: set[tuple[str, str]] = set()
        self._settled: set[tuple[str, str]] = set()
        self._told: set[tuple[str, str]] = set()

    def has_news(self) -> bool:
        """Looks again. News is a file that has not changed since the last look, until `told`."""
        try:
            entries = list_folder(self._home.folder(INBOX), subfolders=True)
            found = {(one.path, one.version) for one in entries if not is_passed_over(one)}
        except SourceError:  # the regular poll raises the alert
            return False
        self._seen, self._settled = found, found & self._seen
        return not self._settled <= self._told and not self._is_being_polled()

    def told(self) -> None:
        self._told = self._settled

    def _is_being_polled(self) -> bool:
        """That poll may have listed the inbox too early, and a new one would give way to it."""
        try:
            with self._home.lock("feeds", wait=False):
                return False
        except BusyError:
            return True
