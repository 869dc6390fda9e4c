"""What the marts show: rejects, what the services alert of, and large or old items."""

import json
import shlex
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from psycopg.rows import namedtuple_row

from clearday.alerts.model import RECENT, Alert
from clearday.core.text import counted
from clearday.settings import Alerts
from clearday.warehouse import Connection


def find(connection: Connection, settings: Alerts, now: datetime) -> Iterator[Alert]:
    """In a transaction."""
    yield from _rejects(connection, settings, now)
    yield from _of_services(connection, settings, now)
    yield from _action_items(connection, settings)


def _rejects(connection: Connection, settings: Alerts, now: datetime) -> Iterator[Alert]:
    for file in _rows(connection, _REJECTS, {"percent": settings.rejects_percent}):
        fates = ["rejected"] * bool(file.records_rejected) + ["dropped"] * bool(
            file.records_dropped
        )
        unknown = ""
        if file.amount and file.unknown_count:
            unknown = f", and the money at stake leaves out {file.unknown_count:,} with no amount"
        yield Alert(
            kind="rejects",
            cause=str(file.file_id),
            title=f"{file.file_name}: {file.records_rejected + file.records_dropped:,} of "
            f"{counted(file.records_read, 'record')} {' or '.join(fates)}",
            detail=f"They count in no figure{unknown}. "
            f"The first is record {file.record_number}, by {file.rule}: {file.message}",
            amount=file.amount,
            command=shlex.join(["clearday", "record", file.file_name, str(file.record_number)]),
            is_recent=now - file.received_at < RECENT,
        )


def _of_services(connection: Connection, settings: Alerts, now: datetime) -> Iterator[Alert]:
    told = settings.model_dump(mode="json", exclude={"routes"}) | {"today": str(now.date())}
    connection.execute("select set_config('clearday.alerts', %s, true)", [json.dumps(told)])
    for one in _rows(connection, _OF_SERVICES, {}):
        yield Alert(
            kind=one.kind,
            plural=one.plural,
            cause=one.cause,
            title=one.title,
            detail=one.detail or "",
            amount=one.amount,
            command=one.command or _closer_look(one),
            is_recent=one.is_recent is not False,
            action_item_ids=one.action_item_ids or [],
        )


def _action_items(connection: Connection, settings: Alerts) -> Iterator[Alert]:
    values = {"amount": settings.action_amount, "age": settings.action_age_days}
    for item in _rows(connection, _ACTION_ITEMS, values):
        subject = " ".join(filter(None, [item.title, item.subject]))
        yield Alert(
            kind="action_item",
            cause=item.action_item_id,
            title=f"{item.service}: {subject}, open since {item.opened_on}",
            detail=item.what_to_do,
            amount=item.amount_at_stake,
            command=_closer_look(item),
            action_item_ids=[item.action_item_id],
        )


def _closer_look(item: Any) -> str:
    if item.has_story and item.reference:
        return shlex.join(["clearday", "trade", item.reference])
    if item.file_name and item.record_number:
        return shlex.join(["clearday", "record", item.file_name, str(item.record_number)])
    return "clearday status"


def _rows(connection: Connection, query: str, values: dict[str, Any]) -> list[Any]:
    return connection.cursor(row_factory=namedtuple_row).execute(query, values).fetchall()


_REJECTS = """
    with amounts as (
        select file_id, sum(amount_at_stake) as amount,
            count(*) - count(amount_at_stake) as unknown_count
        from marts.fct_action_items
        where kind in ('rejected_record', 'rejected_records') and state <> 'snoozed'
        group by file_id
    )

    select file_id, file_name, received_at, records_read, records_rejected, records_dropped,
        amount, unknown_count, first.*
    from ledger.files
    left join amounts using (file_id)
    cross join lateral (
        select record_number, rule, message from marts.fct_findings as findings
        where findings.file_id = files.file_id and outcome in ('reject', 'drop')
        order by is_consequence, record_number, rule
        limit 1
    ) as first
    where status = 'loaded'
        and (records_rejected + records_dropped) * 100.0 > records_read * %(percent)s
        and (
            file_id not in (select file_id from marts.fct_mended_files)
            or records_dropped * 100.0 > records_read * %(percent)s
        )
    order by file_id
"""

_OF_SERVICES = """
    select alerts.*, items.reference, items.file_name, items.record_number, kinds.has_story
    from intermediate.service_alerts as alerts
    left join ledger.items on items.action_item_id = alerts.action_item_ids[1]
    left join intermediate.item_kinds as kinds on kinds.kind = items.kind
    order by alerts.kind, cause
"""

_ACTION_ITEMS = """
    select items.*, has_story
    from marts.fct_action_items as items
    left join intermediate.item_kinds using (kind)
    where has_own_alert is not true and (amount_at_stake >= %(amount)s or age_days >= %(age)s)
"""
