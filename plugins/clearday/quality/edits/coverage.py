"""Which edits of a format did not run, so that none is ever taken to have passed."""

from collections.abc import Sequence
from typing import NamedTuple

from clearday.layouts import Edition
from clearday.quality.edits.declarations import Subject
from clearday.quality.edits.overrides import override_of
from clearday.quality.lists.outside_data import OutsideData
from clearday.settings import Settings


class NotChecked(NamedTuple):
    rule: str
    reason: str


def not_checked(
    subjects: Sequence[Subject],
    edition: Edition,
    feed: str | None,
    settings: Settings,
    outside: OutsideData,
) -> list[NotChecked]:
    reasons = {}
    for edit in (edit for subject in subjects for edit in subject.edits):
        is_for_edition = edition.name in (edit.editions or [edition.name])
        if edition.format_name not in edit.formats or not is_for_edition:
            continue
        override = override_of(edit.id, feed, settings)
        if override and override.outcome == "off":
            reasons[edit.id] = f"silenced: {override.reason}"
        elif lacking := outside.lacks(edit):
            reasons[edit.id] = f"needs the {lacking}"
    return [NotChecked(*pair) for pair in sorted(reasons.items())]
