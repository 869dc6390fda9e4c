"""The last step of every run: compares what is wrong now with what has been said."""

import hashlib
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta

import psycopg

from clearday.alerts import book
from clearday.alerts.causes import deadlines, extensions, failures, files, marts
from clearday.alerts.model import is_about_money
from clearday.alerts.outage import end_outage
from clearday.alerts.sending import ResolveRoute, try_to_ping, try_to_send
from clearday.alerts.wording import message_about
from clearday.core import progress
from clearday.items.review import review_missing_files
from clearday.ledger import builds, chains
from clearday.settings import Route, Settings
from clearday.settings.business_days import NEW_YORK
from clearday.warehouse import Connection, Warehouse, state
from clearday.warehouse.marts import are_built

_MESSAGES_AN_HOUR = 4


def notify(
    warehouse: Warehouse,
    settings: Settings,
    resolve_route: ResolveRoute,
    failed_steps: Mapping[str, str | None] | None,
    *,
    now: datetime | None = None,
) -> list[str]:
    """`failed_steps` gives the cause by step. None, for a step or for all, means not known.

    Gives the routes that have just begun to fail. The next call tries them again.
    """
    now = (now or datetime.now(UTC)).astimezone(NEW_YORK)
    destinations = settings.alerts.destinations()
    with warehouse.lock("alerts") as connection:
        causes = failures.with_unknown_as_before(connection, failed_steps)
        try:
            overdue = list(deadlines.missing_and_late_files(connection, settings, now))
            review_missing_files(connection)
            book.record(connection, deadlines.KINDS, overdue, now)
            _review_data(warehouse, connection, settings, now)
            causes.pop("notify", None)
        except (psycopg.ProgrammingError, psycopg.DataError) as error:
            causes["notify"] = f"Cannot read the marts: {error.diag.message_primary or error}."
        found = [
            *failures.failed_steps(causes),
            *failures.failed_files(connection),
            *failures.failed_verification(connection),
            *failures.stray_files(connection),
            *failures.faulty_definitions(warehouse),
            *files.refused(connection, now),
            *failures.unreachable_feeds(connection, settings, now.date()),
            *extensions.find(connection),
        ]
        kinds = (*failures.KINDS, *extensions.KINDS, "refused_file")
        book.record(connection, kinds, found, now)
        book.queue(connection, destinations)
        failing_before = book.failing_routes(connection)
        delivered = [
            _deliver(connection, resolve_route, name, route, now)
            for name, route in destinations.items()
        ]
        newly_failing = sorted(book.failing_routes(connection) - failing_before)
        # Last: a database that is full, or read-only, still takes connections.
        end_outage(warehouse.home, settings.alerts, resolve_route)
    # No heartbeat while a route is down: the outside monitor is then the only way to be heard.
    heartbeat = settings.alerts.heartbeat
    if heartbeat and all(delivered) and (problem := try_to_ping(resolve_route, heartbeat)):
        progress.report(f"Could not send the heartbeat: {problem}")
    return newly_failing


def _review_data(
    warehouse: Warehouse, connection: Connection, settings: Settings, now: datetime
) -> None:
    """Looks at the marts only when a build, an act, a setting or the day has changed them."""
    with warehouse.one_look() as look:
        build_id = builds.latest(look)
        inputs = (
            build_id,
            chains.head(look, "item_events"),
            settings.model_dump_json(),
            now.date(),
        )
        fingerprint = hashlib.sha256(repr(inputs).encode()).hexdigest()
        if build_id is None or state.get(look, "alerts") == fingerprint:
            return
        found = list(files.unusual_counts(look, settings.alerts, now))
        kinds: list[str] = []
        if are_built(look):  # until then, the alerts about money stay as they are
            found += marts.find(look, settings.alerts, now)
            kinds += filter(is_about_money, book.open_kinds(connection))
    book.record(connection, ("record_count", *kinds), found, now)
    state.put(connection, "alerts", fingerprint)


def _deliver(
    connection: Connection, resolve_route: ResolveRoute, name: str, route: Route, now: datetime
) -> bool:
    """Stops at the first failure, which keeps the order and waits for a dead route only once."""
    batches = book.unsent(connection, name)
    held = _kinds_to_hold(connection, name, now) if batches else ()
    for batch in (batch for batch in batches if batch.kind not in held):
        message = message_about(list(batch.alerts.values()), is_all_clear=batch.is_all_clear)
        if problem := try_to_send(resolve_route, route, message):
            book.mark_failed(connection, name, problem)
            progress.report(f"Could not alert {name}, and will try again: {problem}")
            return False
        book.mark_sent(connection, batch, now)
        progress.log(f"Sent to {name}: {message.subject}")
    return True


def _kinds_to_hold(connection: Connection, route: str, now: datetime) -> set[str]:
    """A backfill that trickles in would else send a message on every poll."""
    sent = book.messages_since(connection, route, now - timedelta(hours=1))
    frequent = (kind for kind, count in sent.items() if count >= _MESSAGES_AN_HOUR)
    return {kind for kind in frequent if kind in files.KINDS or is_about_money(kind)}
