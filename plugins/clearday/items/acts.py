"""What people do with items, and the rules that may forbid it.

Only the ledger is read, so no act waits for a build.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from psycopg.rows import class_row
from psycopg.types.json import Jsonb

from clearday.core.errors import CleardayError, UsageError
from clearday.core.text import as_json, typed_text
from clearday.ledger import chains, register
from clearday.settings.business_days import today_in_new_york
from clearday.warehouse import Connection

LONGEST_OWNER = 100


class ForbiddenError(CleardayError):
    """The rules do not allow this act on this item."""


class Item(NamedTuple):
    entry_id: int
    action_item_id: str
    amount_at_stake: Decimal | None
    state: str
    """Open, if its snooze has ended."""
    state_reason: str | None
    requested_by: str | None
    has_changed: bool
    """Since the person looked."""


class Event(NamedTuple):
    name: str
    note: str | None
    work: dict[str, Any]
    """The columns of `register.WORK` that it sets."""


Act = Callable[[Item, str], Event]
"""Takes the item and the actor. Raises ForbiddenError."""


@dataclass
class Outcome:
    events: dict[str, str] = field(default_factory=dict)
    """By item."""
    refusals: dict[str, str] = field(default_factory=dict)


def perform(
    connection: Connection, item_ids: Collection[str], act: Act, by: str, seen: int | None = None
) -> Outcome:
    """Acts on those that allow it. `seen` is the log's length when the person looked."""
    outcome, rows = Outcome(), []
    with connection.transaction():
        chains.hold(connection, "item_events")
        cursor = connection.cursor(row_factory=class_row(Item))
        items = cursor.execute(_AS_THEY_STAND, {"ids": list(item_ids), "seen": seen}).fetchall()
        if unknown := sorted(set(item_ids) - {item.action_item_id for item in items}):
            raise UsageError(f"No item has the id {unknown[0]}. `clearday items` lists them.")
        for item in items:
            try:
                name, note, work = act(item, by)
            except ForbiddenError as error:
                outcome.refusals[item.action_item_id] = str(error)
                continue
            outcome.events[item.action_item_id] = name
            change = {"acted_by": by, "event": name, "note": note, **work}
            rows.append({"after": item.entry_id, "change": change})
        register.add_events(connection, _NEXT_EVENTS, [Jsonb(rows)])
    return outcome


def assign(owner: str | None) -> Act:
    """With no owner, it goes back to the one that the settings give."""
    name = None if owner is None else " ".join(typed_text(owner, "an owner", LONGEST_OWNER).split())

    def act(item: Item, by: str) -> Event:
        _require(item, "open", "snoozed", "awaiting_approval")
        return Event("assigned", name, {"assigned_to": name})

    return act


def note(text: str) -> Act:
    said = typed_text(text, "a note")
    return lambda item, by: Event("noted", said, {"last_note": said})


def snooze(until: date, why: str) -> Act:
    reason = typed_text(why, "a reason")
    if until <= today_in_new_york():
        raise ForbiddenError(f"{until} has come already. Snooze until a later day.")

    def act(item: Item, by: str) -> Event:
        _require(item, "open", "snoozed")
        return Event("snoozed", reason, _in_state("snoozed", reason, snoozed_until=until))

    return act


def close(why: str, approval_amount: Decimal | None) -> Act:
    reason = typed_text(why, "a reason")

    def act(item: Item, by: str) -> Event:
        _require(item, "open", "snoozed")
        _require_unchanged(item)
        amount = item.amount_at_stake
        if approval_amount is not None and (amount is None or amount >= approval_amount):
            waiting = _in_state("awaiting_approval", reason, requested_by=by, closed_amount=amount)
            return Event("close_requested", reason, waiting)
        return _closed(item, reason)

    return act


def approve(item: Item, by: str) -> Event:
    _require(item, "awaiting_approval")
    if by.casefold() == str(item.requested_by).casefold():
        raise ForbiddenError("You asked to close it, so another person must approve.")
    _require_unchanged(item)
    return _closed(item, item.state_reason)


def reopen(why: str) -> Act:
    """Also wakes a snoozed item, and turns down a request to close."""
    reason = typed_text(why, "a reason")

    def act(item: Item, by: str) -> Event:
        _require(item, "closed", "awaiting_approval", "snoozed")
        return Event("reopened", reason, _in_state("open", None))

    return act


def _closed(item: Item, reason: str | None) -> Event:
    return Event("closed", reason, _in_state("closed", reason, closed_amount=item.amount_at_stake))


def _in_state(state: str, reason: str | None, **values: object) -> dict[str, Any]:
    cleared = dict.fromkeys(("snoozed_until", "requested_by", "closed_amount"))
    given = {name: as_json(value) for name, value in values.items() if value is not None}
    return cleared | given | {"state": state, "state_reason": reason}


_WHY_NOT = {
    "open": "It is open, and nobody has asked to close it.",
    "snoozed": "It is snoozed, and nobody has asked to close it.",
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
        case when state = 'snoozed' and not {register.IS_ASLEEP} then 'open' else state end
        as state, state_reason, requested_by, exists (
        select from ledger.item_events as since
        where since.action_item_id = id and since.entry_id > %(seen)s::bigint
            and since.event in ('opened', 'changed', 'reopened', 'close_requested')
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
    from jsonb_to_recordset(%s) as changes (after bigint, change jsonb)
    inner join ledger.item_events as last on last.entry_id = after
    cross join jsonb_populate_record(last, change) as next
    order by next.action_item_id
"""
