"""The open alerts, for people who look instead of being told."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from clearday.alerts.model import KINDS
from clearday.warehouse import Connection

_SHOWN_OF_A_KIND = 5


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


def open_alerts(connection: Connection) -> list[OpenAlert]:
    """Most urgent kind first, then largest money. One line stands for the tail of a long kind."""
    rows = connection.execute(_OPEN, {"shown": _SHOWN_OF_A_KIND, "kinds": list(KINDS)})
    return [
        OpenAlert(kind, title, amount, command, opened_at, unsent_to)
        if count == 1
        else OpenAlert(kind, f"{count:,} more {KINDS[kind]}", amount, _ALL, opened_at, unsent_to)
        for kind, count, title, amount, command, opened_at, unsent_to in rows
    ]


_ALL = 'clearday sql "select * from marts.fct_action_items"'

_OPEN = """
    with ranked as (
        select *, row_number() over (partition by kind order by amount desc nulls last, alert_id)
        from ledger.alerts
        where closed_at is null
    ),

    unsent as (
        select alert_id, array_agg(route order by route) as routes
        from ledger.alert_deliveries
        where sent_at is null
        group by alert_id
    )

    select kind, count(*), min(title), sum(amount), min(command), min(opened_at),
        coalesce(max(routes), '{}')
    from ranked left join unsent using (alert_id)
    group by kind, least(row_number, %(shown)s + 1)
    order by array_position(%(kinds)s, kind), min(row_number)
"""
