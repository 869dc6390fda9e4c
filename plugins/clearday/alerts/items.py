"""Ties alerts to the items that they are about, so that people's work reaches the alerts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from clearday.alerts.model import Alert
from clearday.ledger import register
from clearday.warehouse import Connection

_IS_SET_ASIDE = f"({register.STATE_TODAY} in ('closed', 'snoozed'))"

# Each item with the kind and cause of an alert that may be about it: its own, and a shared one.
_OWN = """
    select items.*, own_kind as alert_kind, action_item_id as cause
    from ledger.items, unnest(array['action_item', 'cost_basis_deadline']) as own_kind
"""
_SHARED = """
    select *,
        case when kind ~ '^(rejected|dropped)_record' then 'rejects' else kind end as alert_kind,
        case
            when kind = 'missing_file' then reference || to_char(opened_on, ' YYYY-MM-DD')
            when reference = 'gcf_long_side' then participant_id || ' gcf_long_side'
            when kind = 'gcf_break' then participant_id || to_char(opened_on, ' YYYY-MM-DD')
            else file_id::text
        end as cause
    from ledger.items
    where kind in (
        'rejected_record', 'rejected_records', 'refused_file', 'failed_file', 'missing_file',
        'dropped_records', 'gcf_break'
    )
"""

OWNERS = f"""
    select alert_kind as kind, cause, lower(coalesce(assigned_to, default_owner)) as owner
    from ({_OWN} union all {_SHARED}) as items
    where not {_IS_SET_ASIDE}
"""

_SET_ASIDE = f"""
    select alert_kind, cause from ({_OWN}) as items where {_IS_SET_ASIDE}
    union all
    select alert_kind, cause from ({_SHARED}) as items
    group by alert_kind, cause having bool_and({_IS_SET_ASIDE})
"""


def quieted(connection: Connection, found: Iterable[Alert]) -> Iterator[Alert]:
    """One whose items are all closed or snoozed is no news."""
    set_aside = set(connection.execute(_SET_ASIDE))
    return (
        replace(alert, is_recent=False) if (alert.kind, alert.cause) in set_aside else alert
        for alert in found
    )


def end_those_set_aside(connection: Connection) -> None:
    """With no all-clear, as the cause is still there. It never waits for a run."""
    connection.execute(_END)


_END = f"""
    with ended as (
        update ledger.alerts set closed_at = now()
        where alert_id in (
            select alert_id from ledger.alerts
            where closed_at is null and (kind, cause) in ({_SET_ASIDE})
            for update skip locked
        )
        returning alert_id
    )

    delete from ledger.alert_deliveries where sent_at is null and alert_id in (table ended)
"""
