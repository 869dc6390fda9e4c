"""`clearday.toml`, and the calendar that it corrects."""

from clearday.settings.model import (
    INBOX,
    Alerts,
    CalendarChanges,
    Calendars,
    Feed,
    Reading,
    Route,
    RuleOverride,
    Settings,
    Tolerances,
    load_settings,
)

__all__ = [
    "INBOX",
    "Alerts",
    "CalendarChanges",
    "Calendars",
    "Feed",
    "Reading",
    "Route",
    "RuleOverride",
    "Settings",
    "Tolerances",
    "load_settings",
]
