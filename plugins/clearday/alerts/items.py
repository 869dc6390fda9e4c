"""Ties alerts to the items that they are about, so that people's work reaches the alerts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from clearday.alerts.model import Alert
from clearday.ledger import register
from clearday.warehouse import Connection

_IS_SET_ASIDE = f"({register.STATE_TODAY} in ('closed', 'snoozed'))"

# Each item of a file, with the kind and cause of the alert about that file.
_OF_FILES = """
    select *,
        case when kind ~ '^(rejected|dropped)_record' then 'rejects' else kind end as alert_kind,
        case kind
            when 'missing_file' then reference || to_char(opened_on, ' YYYY-MM-DD')
            else file_id::text
        end as cause
    from ledger.items
    where kind in (
        'rejected_record', 'rejected_records', 'refused_file', 'failed_file', 'missing_file',
        'dropped_records'
    )
"""
_TIED = f"""
    {_OF_FILES}
    union all
    select items.*, alerts.kind, alerts.cause
    from ledger.alerts
    cross join unnest(action_item_ids) as action_item_id
    inner join ledger.items using (action_item_id)
    where closed_at is null
"""

OWNERS = f"""
    select alert_kind as kind, cause, lower(coalesce(assigned_to, default_owner)) as owner
    from ({_TIED}) as items
    where not {_IS_SET_ASIDE}
"""


def _all_set_aside(tied: str) -> str:
    return f"""
        select alert_kind, cause from ({tied}) as items
        group by alert_kind, cause having bool_and({_IS_SET_ASIDE})
    """


def quieted(connection: Connection, found: Iterable[Alert]) -> Iterator[Alert]:
    """One whose items are all closed or snoozed is no news."""
    files = set(connection.execute(_all_set_aside(_OF_FILES)))
    query = f"select action_item_id from ledger.items where {_IS_SET_ASIDE}"
    items = {item_id for (item_id,) in connection.execute(query)}
    for alert in found:
        are_all_aside = alert.action_item_ids and items.issuperset(alert.action_item_ids)
        is_quiet = are_all_aside or (alert.kind, alert.cause) in files
        yield replace(alert, is_recent=False) if is_quiet else alert


def end_those_set_aside(connection: Connection) -> None:
    """With no all-clear, as the cause is still there. It never waits for a run."""
    connection.execute(_END)


_END = f"""
    with ended as (
        update ledger.alerts set closed_at = now()
        where alert_id in (
            select alert_id from ledger.alerts
            where closed_at is null and (kind, cause) in ({_all_set_aside(_TIED)})
            for update skip locked
        )
        returning alert_id
    )

    delete from ledger.alert_deliveries where sent_at is null and alert_id in (table ended)
"""
