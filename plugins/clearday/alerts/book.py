"""The ledger's record of alerts: which are open, and which route has yet to hear of what."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from psycopg.rows import dict_row

from clearday.alerts import items
from clearday.alerts.model import Alert, by_urgency
from clearday.core.errors import CleardayError
from clearday.core.text import shortened, visible
from clearday.ledger import audit
from clearday.settings import Route
from clearday.warehouse import Connection


@dataclass(frozen=True)
class Batch:
    """What one message to one route says."""

    route: str
    kind: str
    is_all_clear: bool
    alerts: dict[int, Alert]


def record(
    connection: Connection, kinds: Collection[str], found: Iterable[Alert], now: datetime
) -> None:
    """Makes the open alerts of these kinds the recent ones found, and queues the all-clears."""
    causes = {
        (alert.kind, shortened(visible(alert.cause))): alert
        for alert in items.quieted(connection, found)
    }
    rows = connection.execute(_OPEN, [list(kinds)])
    already_open = {(kind, cause): (alert_id, said) for alert_id, kind, cause, *said in rows}
    cleared = [alert_id for key, (alert_id, _) in already_open.items() if key not in causes]
    outdated = [
        alert_id
        for key, (alert_id, _) in already_open.items()
        if key in causes and not causes[key].is_recent
    ]
    new_or_changed = [
        [*key, *_said(alert), now]
        for key, alert in causes.items()
        if alert.is_recent and (key not in already_open or already_open[key][1] != _said(alert))
    ]
    with connection.transaction():
        connection.cursor().executemany(_OPEN_OR_UPDATE, new_or_changed)
        connection.execute(_CLOSE, [now, cleared + outdated])
        connection.execute(_QUEUE_ALL_CLEAR, [cleared])


def queue(connection: Connection, routes: Mapping[str, Route]) -> None:
    """Each route hears once of each open alert that is for it, also if it was added later."""
    items.end_those_set_aside(connection)
    for name, route in routes.items():
        query = _QUEUE.format(f"and (kind, cause) in ({_OF_OWNERS})" * bool(route.owner))
        connection.execute(query, {"route": name, "owners": route.owner})
    connection.execute(_FORGET_OTHER_ROUTES, [list(routes)])


def acknowledge(connection: Connection, alert_id: int, by: str) -> None:
    """Says that someone has it in hand. It stays open for as long as its cause."""
    with connection.transaction():
        found = connection.execute(_TO_ACKNOWLEDGE, [alert_id]).fetchone()
        if not found:
            raise CleardayError(f"No open alert has the number {alert_id}. It may have cleared.")
        title, acknowledged_by = found
        if not acknowledged_by:
            update = "update ledger.alerts set acknowledged_by = %s where alert_id = %s"
            connection.execute(update, [by, alert_id])
            audit.record(connection, by, "acknowledge", title)


def unsent(connection: Connection, route: str) -> list[Batch]:
    """An alert comes before its all-clear, and that before the same cause's next alert."""
    batches: dict[tuple[int, str], dict[int, Alert]] = {}
    for row in connection.cursor(row_factory=dict_row).execute(_UNSENT, [route]):
        turn, alert_id = row.pop("turn"), row.pop("alert_id")
        batches.setdefault((turn, row["kind"]), {})[alert_id] = Alert(**row)
    in_order = sorted(batches, key=lambda key: (key[0], by_urgency(key[1])))
    return [Batch(route, kind, turn == 1, batches[turn, kind]) for turn, kind in in_order]


def messages_since(connection: Connection, route: str, since: datetime) -> dict[str, int]:
    """By kind."""
    return dict(connection.execute(_MESSAGES_SINCE, [route, since]).fetchall())


def open_kinds(connection: Connection) -> set[str]:
    query = "select distinct kind from ledger.alerts where closed_at is null"
    return {kind for (kind,) in connection.execute(query)}


def failing_routes(connection: Connection) -> set[str]:
    query = "select route from ledger.alert_deliveries where sent_at is null and last_error <> ''"
    return {route for (route,) in connection.execute(query)}


def mark_sent(connection: Connection, batch: Batch, now: datetime) -> None:
    connection.execute(
        "update ledger.alert_deliveries set sent_at = %s, last_error = null "
        "where route = %s and is_all_clear = %s and alert_id = any(%s)",
        [now, batch.route, batch.is_all_clear, list(batch.alerts)],
    )


def mark_failed(connection: Connection, route: str, cause: str) -> None:
    connection.execute(
        "update ledger.alert_deliveries set last_error = %(cause)s "
        "where route = %(route)s and sent_at is null and last_error is distinct from %(cause)s",
        {"route": route, "cause": visible(cause)},
    )


def _said(alert: Alert) -> list[object]:
    title, detail, command = map(visible, (alert.title, alert.detail, alert.command))
    return [title, detail, alert.amount, command, alert.plural, alert.action_item_ids]


_OPEN = """
    select alert_id, kind, cause, title, detail, amount, command, plural, action_item_ids
    from ledger.alerts
    where closed_at is null and kind = any(%s)
"""

_OPEN_OR_UPDATE = """
    insert into ledger.alerts (
        kind, cause, title, detail, amount, command, plural, action_item_ids, opened_at
    )
    values (%s, %s, %s, %s, %s, %s, %s, %s, %s)
    on conflict (kind, cause) where closed_at is null do update
    set title = excluded.title, detail = excluded.detail, amount = excluded.amount,
        command = excluded.command, plural = excluded.plural,
        action_item_ids = excluded.action_item_ids
"""

_TO_ACKNOWLEDGE = """
    select title, acknowledged_by from ledger.alerts where alert_id = %s and closed_at is null
    for update
"""

_CLOSE = "update ledger.alerts set closed_at = %s where alert_id = any(%s)"

_QUEUE_ALL_CLEAR = """
    insert into ledger.alert_deliveries (alert_id, route, is_all_clear)
    select alert_id, route, true from ledger.alert_deliveries where alert_id = any(%s)
"""

_QUEUE = """
    insert into ledger.alert_deliveries (alert_id, route, is_all_clear)
    select alert_id, %(route)s, false from ledger.alerts where closed_at is null {}
    on conflict do nothing
"""

_OF_OWNERS = f"""
    select kind, cause from ({items.OWNERS}) as owned
    where owner in (select lower(unnest(%(owners)s::text[])))
"""

_FORGET_OTHER_ROUTES = """
    delete from ledger.alert_deliveries where sent_at is null and route <> all(%s::text[])
"""

_UNSENT = """
    select case when is_all_clear then 1 when closed_at is not null then 0 else 2 end as turn,
        alert_id, kind, cause, title, detail, amount, command, plural
    from ledger.alert_deliveries inner join ledger.alerts using (alert_id)
    where route = %s and sent_at is null
    order by alert_id
"""

_MESSAGES_SINCE = """
    select kind, count(distinct sent_at)
    from ledger.alert_deliveries inner join ledger.alerts using (alert_id)
    where route = %s and sent_at > %s
    group by kind
"""
