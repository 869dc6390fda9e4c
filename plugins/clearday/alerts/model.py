"""An alert, and the names of its kinds."""

from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal

RECENT = timedelta(days=7)
"""A file or a day stays news for this long, which also keeps a backfill quiet."""

KINDS = {
    "failed_step": "failed steps",
    "failed_verification": "faults in what is stored",
    "unreachable_feed": "feeds that cannot be collected",
    "missing_file": "missing files",
    "late_file": "late files",
    "failed_file": "files that could not be loaded",
    "definition": "formats or edits with a mistake",
    "refused_file": "refused files",
    "stray_file": "files that no feed takes",
    "broken_extension": "extensions that failed",
    "failed_expectation": "failed expectations",
    "rejects": "files with many rejects",
    "record_count": "files with an unusual record count",
    "action_item": "large or ageing action items",
}
"""What several of each kind are called, most urgent kind first. A service may add its own."""


def is_about_money(kind: str) -> bool:
    return kind in ("rejects", "action_item") or kind not in KINDS


def by_urgency(kind: str) -> tuple[int, bool, str]:
    """A service's kinds come just before the action items."""
    return list(KINDS).index(kind if kind in KINDS else "action_item"), kind in KINDS, kind


def plural_of(kind: str, stated: str | None) -> str:
    return KINDS.get(kind) or stated or f"alerts of the kind {kind}"


@dataclass(frozen=True, kw_only=True)
class Alert:
    kind: str
    cause: str
    """Tells it from others of its kind, and stays the same while the cause lasts."""
    title: str
    detail: str
    command: str
    amount: Decimal | None = None
    is_recent: bool = True
    """A cause that is old news raises no alert, and ends an open one without an all-clear."""
    plural: str | None = None
    """Of a service's kind: what several are called."""
    action_item_ids: list[str] = field(default_factory=list)
    """It ends when these are all closed or snoozed. That of a file is tied by its cause."""
