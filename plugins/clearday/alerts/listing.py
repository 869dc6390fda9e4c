"""The open alerts, for people who look instead of being told."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from psycopg.rows import class_row

from clearday.alerts import model
from clearday.warehouse import Connection

MOST_OF_A_KIND = 200
"""In a full list."""


@dataclass(frozen=True)
class OpenAlert:
    kind: str
    title: str
    """May hold a file's text: escape it."""
    amount: Decimal | None
    command: str
    opened_at: datetime
    unsent_to: list[str]
    """Routes that have not taken it yet."""
    alert_id: int | None = None
    """None for the line that stands for the rest of a kind."""
    cause: str | None = None
    """Of an alert about an item or a file, its id."""
    detail: str | None = None
    acknowledged_by: str | None = None
    count: int = 1
    unknown_count: int | None = None
    """Of the alerts that it stands for, those that its amount leaves out."""
    action_item_id: str | None = None
    """The first of those that it is about."""

    @property
    def is_about_money(self) -> bool:
        return model.is_about_money(self.kind)


def open_alerts(connection: Connection, shown_of_a_kind: int = 5) -> list[OpenAlert]:
    """Most urgent kind first; in it the unacknowledged, then by money. A line sums up the rest."""
    totals = {kind: rest for kind, *rest in connection.execute(_TOTALS)}
    alerts = []
    for kind in sorted(totals, key=model.by_urgency):
        count, unknown, amount, opened_at, plural, unsent_to = totals[kind]
        limit = count if count == shown_of_a_kind + 1 else shown_of_a_kind
        cursor = connection.cursor(row_factory=class_row(OpenAlert))
        alerts += (shown := cursor.execute(_FIRST, [kind, limit]).fetchall())
        if rest := count - len(shown):
            amount = (amount and amount - sum(one.amount or 0 for one in shown)) or None
            title = f"{rest:,} more {model.plural_of(kind, plural)}"
            unknown -= sum(one.amount is None for one in shown)
            alerts.append(
                OpenAlert(
                    kind,
                    title,
                    amount,
                    _ALL,
                    opened_at,
                    unsent_to,
                    count=rest,
                    unknown_count=unknown,
                )
            )
    return alerts


_ALL = "clearday alert list"

_TOTALS = """
    select *, array(
        select distinct route from ledger.alert_deliveries inner join ledger.alerts using (alert_id)
        where sent_at is null and closed_at is null and kind = totals.kind
        order by route
    )
    from (
        select kind, count(*), count(*) - count(amount) as unknown, sum(amount), min(opened_at),
            max(plural)
        from ledger.alerts
        where closed_at is null
        group by kind
    ) as totals
"""

_FIRST = """
    select kind, title, amount, command, opened_at, alert_id, cause, detail, acknowledged_by, array(
        select route from ledger.alert_deliveries
        where alert_id = alerts.alert_id and sent_at is null
        order by route
    ) as unsent_to, action_item_ids[1] as action_item_id
    from ledger.alerts
    where closed_at is null and kind = %s
    order by acknowledged_by is not null, amount desc nulls last, alert_id
    limit %s
"""
