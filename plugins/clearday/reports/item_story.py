"""One item: its facts, both sides, its record, its trade and its history."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal

from clearday.core.errors import UsageError
from clearday.layouts import Catalogue
from clearday.ledger import files
from clearday.reports.actions import ITEM_COLUMNS, ActionItem
from clearday.reports.fetching import fetch_as
from clearday.reports.item_list import STATES, Selection, items_in
from clearday.reports.sides import Sides, partner_id, sides_of
from clearday.reports.staged_record import StagedRecord, read_record
from clearday.reports.story import Story, read_story
from clearday.warehouse import Connection


@dataclass(frozen=True)
class ItemEvent:
    event: str
    acted_by: str
    acted_at: datetime
    note: str | None
    amount_at_stake: Decimal | None
    snoozed_until: date | None
    is_approval: bool
    """Also the close with which an earlier release recorded one."""
    approved_by: str | None
    approval_mark: str | None


@dataclass(frozen=True)
class ItemStory:
    item: ActionItem
    """Its state may also be `closed`, `resolved`, `removed` or `aged_out`."""
    sides: Sides | None
    record: StagedRecord | None
    story: Story
    history: list[ItemEvent]
    partner: ActionItem | None = None
    """The item that is probably about the same thing."""


def read_item(connection: Connection, catalogue: Catalogue, item_id: str) -> ItemStory | None:
    found = items_in(connection, Selection(states=STATES, ids=[item_id]))
    if not (found := found or fetch_as(ActionItem, connection, _ENDED, [item_id])):
        return None
    [item] = found
    # Its reference may also be a file's name, the code of a check, or only a security.
    is_of_a_deal = item.service != "Files" and item.subject == item.reference != item.cusip
    story = read_story(connection, item.reference) if item.reference and is_of_a_deal else Story()
    # Two services may use one id for different trades.
    if any(entry.service == item.service for entry in story.entries):
        own = [entry for entry in story.entries if entry.service in (item.service, "Files")]
        story = replace(story, entries=own)
    other_id = partner_id(connection, item)
    others = items_in(connection, Selection(ids=[other_id])) if other_id else []
    return ItemStory(
        item=item,
        sides=sides_of(connection, item),
        record=_record(connection, catalogue, item),
        story=story,
        history=fetch_as(ItemEvent, connection, _HISTORY, [item_id]),
        partner=next(iter(others), None),
    )


def past_items(connection: Connection, typed: str, limit: int) -> list[ActionItem]:
    """The ended ones with this id or reference, in any letter case, the latest first."""
    return fetch_as(ActionItem, connection, _PAST, {"typed": typed, "limit": limit})


def _record(connection: Connection, catalogue: Catalogue, item: ActionItem) -> StagedRecord | None:
    if item.file_id and item.record_number:
        for file in files.get(connection, [item.file_id]):
            with suppress(UsageError):  # its file may have been refused since
                return read_record(connection, catalogue, file, item.record_number)
    return None


_ENDED = f"select {ITEM_COLUMNS} from intermediate.ended_items where action_item_id = %s"

_PAST = f"""
    select {ITEM_COLUMNS} from intermediate.ended_items
    where action_item_id = any(lower(%(typed)s) || array(
        select action_item_id from ledger.item_events
        where upper(reference) = upper(%(typed)s) and event in ('opened', 'changed')
    ))
    order by entry_id desc
    limit %(limit)s
"""

_HISTORY = """
    select event, acted_by, acted_at, note, amount_at_stake, snoozed_until, is_approval,
        case when event in ('approved', 'closed', 'snoozed') then approved_by end as approved_by,
        case when event = 'approved' then approval_mark end as approval_mark
    from (
        select *, event = 'approved' or event = 'closed' and approved_by is null
            and lag(state) over (order by entry_id) = 'awaiting_approval' as is_approval
        from ledger.item_events
        where action_item_id = %s
    ) as events
    where event <> 'restated'
    order by entry_id
"""
