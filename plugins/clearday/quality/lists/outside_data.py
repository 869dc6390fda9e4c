"""What edits may know beyond their file: the user's lists, and the calendar."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from clearday.core.home import Home
from clearday.quality.edits.declarations import Edit, Subject
from clearday.quality.lists.firm_directory import FirmDirectory, firm_directory_of
from clearday.quality.lists.security_master import SecurityMaster, security_master_of
from clearday.settings import Calendars, Settings
from clearday.warehouse import Connection


@dataclass(frozen=True)
class OutsideData:
    master: SecurityMaster | None = None
    directory: FirmDirectory | None = None
    calendar: Calendars | None = None

    @classmethod
    def needed_by(cls, subjects: Sequence[Subject], home: Home, settings: Settings) -> Self:
        """A list that cannot be read holds up only the files whose edits use it."""
        needs = {edit.needs or "" for subject in subjects for edit in subject.edits}
        sources = {need.partition("'s ")[0] for need in needs}
        return cls(
            security_master_of(home, settings) if "security master" in sources else None,
            firm_directory_of(home, settings) if "firm directory" in sources else None,
            settings.calendar if "holiday calendar" in sources else None,
        )

    @classmethod
    def empty(cls) -> Self:
        """With every table and column, and nothing in them."""
        return cls(SecurityMaster({}, frozenset()), FirmDirectory({}, frozenset()), Calendars())

    def lacks(self, edit: Edit) -> str | None:
        """What keeps the edit from being checked."""
        at_hand = {need for one in self._lists for need in one.supplies}
        if edit.needs in at_hand or (edit.needs == "holiday calendar" and self.calendar):
            return None if edit.has_test else edit.needs
        if edit.needs and edit.needs.startswith("firm directory") and not self.directory:
            return "firm directory"
        return edit.needs

    def copy_to(self, connection: Connection) -> None:
        for one in self._lists:
            one.copy_to(connection)

    @property
    def _lists(self) -> list[SecurityMaster | FirmDirectory]:
        return [one for one in (self.master, self.directory) if one]
