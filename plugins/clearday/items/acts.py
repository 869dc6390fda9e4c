"""What people do with items, and the rules that may forbid it.

Only the ledger is read, so no act waits for a build.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from psycopg.rows import class_row
from psycopg.types.json import Jsonb

from clearday.core.errors import UsageError
from clearday.core.text import as_json, typed_text
from clearday.ledger import approvals, chains, register
from clearday.ledger.approvals import ForbiddenError
from clearday.settings.business_days import today_in_new_york
from clearday.warehouse import Connection

LONGEST_OWNER = 100
LONGEST_SNOOZE = timedelta(days=30)


class Item(NamedTuple):
    entry_id: int
    action_item_id: str
    amount_at_stake: Decimal | None
    state: str
    """Open, if its snooze has ended."""
    state_reason: str | None
    snoozed_until: date | None
    """Also the day that a request to snooze it asks for."""
    requested_by: str | None
    has_changed: bool
    """Since the person looked."""


class Event(NamedTuple):
    name: str
    note: str | None
    work: dict[str, Any]
    """The columns of `register.WORK` that it sets."""
    by: str | None = None
    """If not whoever acts."""


class Actor(NamedTuple):
    name: str
    mark_for: Callable[[str], str | None]
    """The mark of their approval of this person's request. Raises ForbiddenError."""


class Act(NamedTuple):
    events: Callable[[Item, Actor], list[Event]]
    """Raises ForbiddenError."""
    approval_amount: Decimal | None = None
    """From this much on, its one event is only asked for."""


@dataclass
class Outcome:
    events: dict[str, str] = field(default_factory=dict)
    """Each item's last."""
    refusals: dict[str, str] = field(default_factory=dict)
    marks: dict[str, str] = field(default_factory=dict)


def perform(
    connection: Connection, item_ids: Collection[str], act: Act, by: str, seen: int | None = None
) -> Outcome:
    """Acts on those that allow it. `seen` is the log's length when the person looked."""
    outcome, planned, rows = Outcome(), {}, []
    actor = Actor(by, cache(lambda requester: approvals.mark_of(connection, by, requester)))
    with connection.transaction():
        chains.hold(connection, "item_events")
        for item in _as_they_stand(connection, item_ids, seen):
            try:
                planned[item] = act.events(item, actor)
            except ForbiddenError as error:
                outcome.refusals[item.action_item_id] = str(error)
        amounts = {item: item.amount_at_stake for item in planned}
        for item in approvals.needing_a_second(amounts, act.approval_amount):
            planned[item] = [_requested(event, by) for event in planned[item]]
        for item, events in planned.items():
            for name, note, work, other in events:
                change = {"acted_by": other or by, "event": name, "note": note, **work}
                rows.append({"after": item.entry_id, "change": change})
                outcome.events[item.action_item_id] = name
                if mark := work.get("approval_mark"):
                    outcome.marks[item.action_item_id] = mark
        register.add_events(connection, _NEXT_EVENTS, [Jsonb(rows)])
    return outcome


def _as_they_stand(connection: Connection, ids: Collection[str], seen: int | None) -> list[Item]:
    cursor = connection.cursor(row_factory=class_row(Item))
    items = cursor.execute(_AS_THEY_STAND, {"ids": list(ids), "seen": seen}).fetchall()
    if unknown := sorted(set(ids) - {item.action_item_id for item in items}):
        raise UsageError(f"No item has the id {unknown[0]}. `clearday items` lists them.")
    return items


def assign(owner: str | None) -> Act:
    """With no owner, it goes back to the one that the settings give."""
    name = None if owner is None else " ".join(typed_text(owner, "an owner", LONGEST_OWNER).split())

    def events(item: Item, _: Actor) -> list[Event]:
        _require(item, "open", "snoozed", "awaiting_approval")
        return [Event("assigned", name, {"assigned_to": name})]

    return Act(events)


def note(text: str) -> Act:
    said = typed_text(text, "a note")
    return Act(lambda _item, _actor: [Event("noted", said, {"last_note": said})])


def last_snooze_day() -> date:
    return today_in_new_york() + LONGEST_SNOOZE


def snooze(until: date, why: str, approval_amount: Decimal | None = None) -> Act:
    reason = typed_text(why, "a reason")
    if until <= today_in_new_york():
        raise ForbiddenError(f"{until} has come already. Snooze until a later day.")
    if until > last_snooze_day():
        raise ForbiddenError(
            f"A snooze lasts at most {LONGEST_SNOOZE.days} days, so until {last_snooze_day()}."
        )
    return _setting_aside(reason, until, approval_amount)


def close(why: str, approval_amount: Decimal | None) -> Act:
    return _setting_aside(typed_text(why, "a reason"), None, approval_amount)


def _setting_aside(reason: str, until: date | None, approval_amount: Decimal | None) -> Act:
    def events(item: Item, _: Actor) -> list[Event]:
        _require(item, "open", "snoozed")
        _require_unchanged(item)
        return [_set_aside(item, reason, until)]

    return Act(events, approval_amount)


def approve(words: str = "") -> Act:
    """What follows the approval is the requester's act, with the requester's reason."""
    said = typed_text(words, "a note") if words.strip() else None

    def events(item: Item, actor: Actor) -> list[Event]:
        _require(item, "awaiting_approval")
        mark = actor.mark_for(str(item.requested_by))
        _require_unchanged(item)
        if item.snoozed_until and item.snoozed_until <= today_in_new_york():
            raise ForbiddenError(f"The snooze was to end on {item.snoozed_until}. Turn it down.")
        approval = {"approved_by": actor.name, "approval_mark": mark}
        asked = _set_aside(item, item.state_reason, item.snoozed_until, **approval)
        return [Event("approved", said, approval), asked._replace(by=item.requested_by)]

    return Act(events)


def reopen(why: str) -> Act:
    """Also wakes a snoozed item, and turns down a request."""
    reason = typed_text(why, "a reason")

    def events(item: Item, _: Actor) -> list[Event]:
        _require(item, "closed", "awaiting_approval", "snoozed")
        name = "turned_down" if item.state == "awaiting_approval" else "reopened"
        return [Event(name, reason, _in_state("open", None))]

    return Act(events)


def _set_aside(item: Item, reason: str | None, until: date | None, **approval: object) -> Event:
    state, amount = "snoozed" if until else "closed", item.amount_at_stake
    work = _in_state(state, reason, snoozed_until=until, closed_amount=amount, **approval)
    return Event(state, reason, work)


def _requested(event: Event, by: str) -> Event:
    name = {"closed": "close_requested", "snoozed": "snooze_requested"}[event.name]
    return Event(name, event.note, event.work | {"state": "awaiting_approval", "requested_by": by})


def _in_state(state: str, reason: str | None, **values: object) -> dict[str, Any]:
    cleared = dict.fromkeys(
        ("snoozed_until", "requested_by", "closed_amount", "approved_by", "approval_mark")
    )
    given = {name: as_json(value) for name, value in values.items() if value is not None}
    return cleared | given | {"state": state, "state_reason": reason}


_WHY_NOT = {
    "open": "It is open, and awaits no approval.",
    "snoozed": "It is snoozed, and awaits no approval.",
    "awaiting_approval": "It awaits approval: another person approves, or anyone reopens it.",
    "closed": "It is closed already.",
    "resolved": "Its cause has gone.",
    "removed": "Its cause was taken away.",
    "aged_out": "It has left the list.",
}


def _require(item: Item, *states: str) -> None:
    if item.state not in states:
        raise ForbiddenError(_WHY_NOT[item.state])


def _require_unchanged(item: Item) -> None:
    if item.has_changed:
        raise ForbiddenError("It has changed since you looked. Look at it again.")


_AS_THEY_STAND = f"""
    select entry_id, action_item_id, amount_at_stake,
        {register.STATE_TODAY} as state, state_reason, snoozed_until, requested_by, exists (
        select from ledger.item_events as since
        where since.action_item_id = id and since.entry_id > %(seen)s::bigint
            and since.event
                in ('opened', 'changed', 'reopened', 'close_requested', 'snooze_requested')
            and (since.event, since.kind) <> ('opened', 'missing_file')
    ) as has_changed
    from (select distinct unnest(%(ids)s::text[])) as wanted (id)
    cross join lateral (
        select * from ledger.item_events where action_item_id = id order by entry_id desc limit 1
    ) as last
    order by id
"""

_NEXT_EVENTS = f"""
    select {", ".join(f"next.{name}" for name in register.EVENT)}
    from rows from (jsonb_to_recordset(%s) as (after bigint, change jsonb))
        with ordinality as changes (after, change, place)
    inner join ledger.item_events as last on last.entry_id = after
    cross join jsonb_populate_record(last, change) as next
    order by place
"""
