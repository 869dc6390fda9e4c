"""The last step of every run: compares what is wrong now with what has been said."""

import hashlib
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta

import psycopg

from clearday.alerts import book
from clearday.alerts.causes import deadlines, failures, files, marts
from clearday.alerts.outage import end_outage
from clearday.alerts.sending import ResolveRoute, try_to_ping, try_to_send
from clearday.alerts.wording import message_about
from clearday.core import progress
from clearday.settings import Route, Settings
from clearday.settings.business_days import NEW_YORK
from clearday.warehouse import Connection, Warehouse, scalar, state

_MESSAGES_AN_HOUR = 4


def notify(
    warehouse: Warehouse,
    settings: Settings,
    resolve_route: ResolveRoute,
    failed_steps: Mapping[str, str],
    *,
    now: datetime | None = None,
) -> None:
    """`failed_steps` gives the cause by step. The next call tries a failed route again."""
    now = (now or datetime.now(UTC)).astimezone(NEW_YORK)
    destinations = settings.alerts.destinations()
    with warehouse.lock("alerts") as connection:
        failed_steps = dict(failed_steps)
        try:
            _review_data(connection, settings, now, are_marts_fresh=not failed_steps)
        except psycopg.ProgrammingError as error:
            failed_steps["notify"] = f"Cannot read the marts: {error.diag.message_primary}."
        found = [
            *failures.failed_steps(failed_steps),
            *failures.unreachable_feeds(connection, settings, now.date()),
            *deadlines.missing_and_late_files(connection, settings, now),
        ]
        book.record(connection, failures.KINDS + deadlines.KINDS, found, now)
        book.queue(connection, destinations)
        delivered = [
            _deliver(connection, resolve_route, name, route, now)
            for name, route in destinations.items()
        ]
        # Last: a database that is full, or read-only, still takes connections.
        end_outage(warehouse.home, settings.alerts, resolve_route)
    # No heartbeat while a route is down: the outside monitor is then the only way to be heard.
    heartbeat = settings.alerts.heartbeat
    if heartbeat and all(delivered) and (problem := try_to_ping(resolve_route, heartbeat)):
        progress.report(f"Could not send the heartbeat: {problem}")


def _review_data(
    connection: Connection, settings: Settings, now: datetime, *, are_marts_fresh: bool
) -> None:
    """Looks at the files and marts only when a file, a setting or the day has changed."""
    inputs = (scalar(connection, _FILES_DIGEST), settings.model_dump_json(), now.date())
    fingerprint = hashlib.sha256(repr(inputs).encode()).hexdigest()
    if state.get(connection, "alerts") == fingerprint:
        return
    book.record(connection, files.KINDS, files.find(connection, settings.alerts, now), now)
    # Marts that lag behind the ledger would raise alerts, or clear them, wrongly.
    if are_marts_fresh and scalar(connection, _MARTS_ARE_BUILT):
        book.record(connection, marts.KINDS, marts.find(connection, settings, now), now)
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
    return True


def _kinds_to_hold(connection: Connection, route: str, now: datetime) -> set[str]:
    """A backfill that trickles in would else send a message on every poll."""
    sent = book.messages_since(connection, route, now - timedelta(hours=1))
    return {kind for kind in files.KINDS + marts.KINDS if sent.get(kind, 0) >= _MESSAGES_AN_HOUR}


# A row's xmin changes whenever the row does, as in a replay that ends in the same status.
_FILES_DIGEST = "select array[count(*), sum(xmin::text::bigint)] from ledger.files"

_MARTS_ARE_BUILT = """
    select to_regclass('marts.fct_action_items') is not null
        and not exists (select from ledger.changed_files)
        and not exists (select from ledger.files where step <> 'done')
"""
