"""The two items of an uncompared trade and of the advisory that it probably is."""

from clearday.reports.actions import ActionItem, actions_about
from clearday.reports.fetching import ARE_MARTS_OUTDATED, fetch
from clearday.warehouse import Connection, scalar

KINDS = ("trade_uncompared", "trade_advisory")

# Joined to the items with `using (action_item_id)`. The two of a pair get one place in the list.
PAIRS = """
    select action_item_id, pair_id, is_ours, max(priority) over pair as pair_priority,
        min(opened_on) over pair as pair_opened_on
    from intermediate.int_trade_near_misses as near
    inner join {items} as items
        on (items.service, items.participant_id, items.reference)
            = (near.service, near.participant_id, near.transaction_id)
        and kind = case when is_ours then 'trade_uncompared' else 'trade_advisory' end
    window pair as (partition by pair_id)
"""


def are_there_pairs(connection: Connection) -> bool:
    if scalar(connection, f"select {ARE_MARTS_OUTDATED}"):
        return False
    return bool(scalar(connection, "select exists (table intermediate.int_trade_near_misses)"))


def partner_of(connection: Connection, item: ActionItem) -> ActionItem | None:
    if item.kind not in KINDS or not are_there_pairs(connection):
        return None
    ids = [row["transaction_id"] for row in fetch(connection, _PARTNER, vars(item))]
    return next(
        (
            other
            for other in actions_about(connection, ids)
            if other.kind in KINDS
            and (other.service, other.participant_id) == (item.service, item.participant_id)
        ),
        None,
    )


_PARTNER = """
    select probable_transaction_id as transaction_id from intermediate.int_trade_near_misses
    where (service, participant_id) = (%(service)s, %(participant_id)s)
        and transaction_id = %(reference)s
"""
