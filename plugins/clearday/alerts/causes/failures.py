"""Steps and files that failed, faulty definitions, and feeds that cannot be collected."""

from collections.abc import Iterator, Mapping
from datetime import date

from clearday.alerts.causes.deadlines import is_business_day
from clearday.alerts.model import Alert
from clearday.core.text import counted
from clearday.ledger import files, strays
from clearday.settings import INBOX, Settings
from clearday.warehouse import Connection, Warehouse

KINDS = (
    "failed_step",
    "failed_file",
    "failed_verification",
    "definition",
    "unreachable_feed",
    "stray_file",
)


def with_unknown_as_before(
    connection: Connection, causes: Mapping[str, str | None] | None
) -> dict[str, str]:
    """A run that has not done a step must not send its all-clear."""
    still_open = connection.execute(
        "select cause, detail from ledger.alerts where kind = 'failed_step' and closed_at is null"
    )
    before: dict[str, str] = dict(still_open.fetchall())
    if causes is None:
        return before
    return {step: said for step, cause in causes.items() if (said := cause or before.get(step))}


def failed_steps(causes: Mapping[str, str]) -> Iterator[Alert]:
    for step, cause in causes.items():
        yield Alert(
            kind="failed_step",
            cause=step,
            title=f"The {step} step failed",
            detail=" ".join(cause.split()),
            command="clearday doctor",
        )


def failed_files(connection: Connection) -> Iterator[Alert]:
    for file in files.failures(connection):
        effect = "Its earlier load still counts" if file.is_in_marts else "It is in no mart"
        yield Alert(
            kind="failed_file",
            cause=str(file.file_id),
            title=f"{file.file_name} could not be loaded",
            detail=f"{file.cause.rstrip('.')}. {effect}, and it will be tried again.",
            command="clearday doctor",
        )


def failed_verification(connection: Connection) -> Iterator[Alert]:
    query = "select part, count(*), min(message) from ledger.faults group by part"
    for part, count, message in connection.execute(query):
        yield Alert(
            kind="failed_verification",
            cause=part,
            title=f"Verifying the {part} found {counted(count, 'fault')}",
            detail=message,
            command="clearday verify",
        )


def stray_files(connection: Connection) -> Iterator[Alert]:
    count, names = strays.last_found(connection)
    if count:
        what = names[0] if count == 1 else counted(count, "file")
        yield Alert(
            kind="stray_file",
            cause=INBOX,
            title=f"No feed takes {what} in the inbox",
            detail=f"Not loaded: {', '.join(names)}{', and more' * (count > len(names))}. "
            "Rename or remove such files, or widen a feed's pattern.",
            command="clearday doctor",
        )


def faulty_definitions(warehouse: Warehouse) -> Iterator[Alert]:
    if not warehouse.home.extensions.exists():
        return
    from clearday.quality.edits.survey import (
        survey_definitions,  # most homes have nothing to survey
    )

    for problem in survey_definitions(warehouse).problems:
        name = problem.path.relative_to(warehouse.home.root)
        yield Alert(
            kind="definition",
            cause=str(name),
            title=f"{name} needs attention",
            detail=str(problem),
            command="clearday extensions",
        )


def unreachable_feeds(connection: Connection, settings: Settings, today: date) -> Iterator[Alert]:
    """Servers are often down for work on days off, so a new failure waits for a business day."""
    feeds = [INBOX, *settings.feeds]
    for names, cause, is_open in connection.execute(_FAILURES, [feeds]):
        if is_open or any(is_business_day(connection, settings, name, today) for name in names):
            yield Alert(
                kind="unreachable_feed",
                cause=", ".join(names),
                title=f"Cannot collect {', '.join(names)}",
                detail=cause,
                command="clearday doctor",
            )


# Feeds that share a server fail together, and make one alert.
_FAILURES = """
    select array_agg(feed order by feed), cause, string_agg(feed, ', ' order by feed) in (
        select alerts.cause from ledger.alerts where kind = 'unreachable_feed' and closed_at is null
    )
    from ledger.feed_failures
    where feed = any(%s)
    group by cause
"""
