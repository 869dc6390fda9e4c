"""Brings the snoozes that an earlier release stored within the limit."""

from clearday.core.people import CLEARDAY
from clearday.items.acts import LONGEST_SNOOZE
from clearday.ledger import register
from clearday.warehouse import Connection


def cut_long_snoozes(connection: Connection) -> int:
    """With an event, as the log is never rewritten."""
    values = {"actor": CLEARDAY, "days": LONGEST_SNOOZE.days}
    return register.add_events(connection, _CUT, values)


_CUT = f"""
    select {", ".join(f"cut.{name}" for name in register.EVENT)}
    from ledger.items
    cross join lateral (
        select acted_at::date + %(days)s as last_day from ledger.item_events
        where action_item_id = items.action_item_id and event = 'snoozed'
        order by entry_id desc
        limit 1
    ) as snooze
    cross join jsonb_build_object(
        'acted_by', %(actor)s::text, 'event', 'changed', 'snoozed_until', last_day,
        'note', format('A snooze lasts at most %%s days, so until %%s.', %(days)s, last_day)
    ) as change
    cross join jsonb_populate_record(null::ledger.item_events, to_jsonb(items) || change) as cut
    where items.state = 'snoozed' and items.snoozed_until > greatest(last_day, current_date)
    order by items.action_item_id collate "C"
"""
