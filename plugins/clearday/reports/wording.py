"""How the terminal, the desk and the daily page spell figures and days."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from clearday.core.text import counted, dollars
from clearday.reports.actions import ActionItem, Actions
from clearday.reports.item_story import ItemEvent
from clearday.reports.morning import Morning
from clearday.reports.payments import STANDINGS, Payment, Total
from clearday.reports.story import Entry, terms_in

NOT_KNOWN = "not known"

DONE = {
    "assigned": "assigned",
    "noted": "noted",
    "snoozed": "snoozed",
    "close_requested": "waiting for another person's approval",
    "snooze_requested": "waiting for another person's approval",
    "turned_down": "kept open",
    "closed": "closed",
    "reopened": "reopened",
}
"""What an item is after each act."""

_MONEY = ("amount", "at_stake", "interest", "commission", "cost")
_EVENTS = {
    "opened": "opened it",
    "changed": "found it changed",
    "resolved": "found its cause gone",
    "removed": "took its cause away",
    "aged_out": "took it off the list",
    "noted": "noted",
    "snoozed": "snoozed it until {until}",
    "close_requested": "asked to close it",
    "snooze_requested": "asked to snooze it until {until}",
    "turned_down": "turned the request down",
    "closed": "closed it",
    "reopened": "reopened it",
}


def money(amount: Decimal | None) -> str:
    return "" if amount is None else dollars(amount)


def money_if_known(amount: Decimal | None) -> str:
    """For an amount that must exist, where a blank would pass for nothing."""
    return NOT_KNOWN if amount is None else dollars(amount)


def unknown_part(amount: Decimal | None, unknown_count: int | None) -> str:
    """What a total leaves out."""
    if amount is None or not unknown_count:
        return ""
    return f"{counted(unknown_count, 'amount')} {NOT_KNOWN}"


def at_stake(amount: Decimal, count: int, unknown_count: int | None) -> str:
    if count and count == unknown_count:
        return f"amount at stake {NOT_KNOWN}"
    return ", ".join(
        filter(None, [f"{dollars(amount)} at stake", unknown_part(amount, unknown_count)])
    )


def number(value: int | Decimal | None) -> str:
    """With every digit that matters, and no trailing zeros."""
    if value is None:
        return ""
    spelt = f"{Decimal(value):,f}"
    return spelt.rstrip("0").rstrip(".") if "." in spelt else spelt


def weekday_and_date(day: date) -> str:
    return f"{day:%a} {day}"


def clock(moment: datetime | None, day: date) -> str:
    """The date is left out if it is `day`."""
    if moment is None:
        return ""
    return f"{moment:%H:%M}" if moment.date() == day else f"{moment:%b %d %H:%M}"


def pay_or_receive(amount: Decimal | None) -> str:
    if amount is None:
        return NOT_KNOWN
    verb = "pay " if amount < 0 else "receive " if amount else ""
    return f"{verb}{dollars(abs(amount))}"


def standing(name: str | None) -> str:
    return name or "not assessed"


def unconfirmed(payment: Payment | Total) -> list[str]:
    sides = {"pay": payment.unconfirmed_to_pay, "receive": payment.unconfirmed_to_receive}
    return [f"{verb} {dollars(amount)}" for verb, amount in sides.items() if amount]


def payments_headline(payments: Sequence[Payment]) -> str:
    counts = Counter(payment.standing for payment in payments)
    return ", ".join(
        f"{counts[name]:,} {standing(name)}" for name in reversed(STANDINGS) if counts[name]
    )


def payment_notes(morning: Morning) -> list[str]:
    notes = [_not_reported_note(morning, day) for day in morning.settlement_dates]
    if count := sum(payment.unpriced_count for payment in morning.payments):
        notes.append(f"These figures leave out {counted(count, 'trade')} with no amount.")
    if any(payment.standing is None for payment in morning.payments):
        notes.append("An earlier release gave these figures, and any of them may be incomplete.")
    return list(filter(None, notes))


def _not_reported_note(morning: Morning, day: date) -> str:
    """Funds that another of the days has. Their absence does not mean that none are due."""
    days_of = defaultdict(set)
    for payment in morning.payments:
        if not payment.is_of_trades:
            days_of[f"{payment.source} {payment.participant_id}"].add(payment.settlement_date)
    absent = ", ".join(name for name, days in days_of.items() if day not in days)
    return absent and f"Not reported for {weekday_and_date(day)}: {absent}."


def delivery(quantity: Decimal | None, cusip: str | None) -> str:
    """Securities that we receive are positive."""
    if quantity is None:
        return f"{cusip or 'a security that is not known'}, par {NOT_KNOWN}"
    verb = "deliver" if quantity < 0 else "receive"
    return f"{verb} {number(abs(quantity))} {cusip or 'of a security that is not known'}"


def feeds_headline(morning: Morning) -> str:
    if not morning.feeds:
        return "none came or was expected on this day"
    come = sum(feed.has_come for feed in morning.feeds)
    late = sum(feed.status == "late" for feed in morning.feeds)
    return f"{come} of {counted(len(morning.feeds), 'feed')} in" + (f", {late} late" * bool(late))


def missing_since_note(morning: Morning) -> str:
    if not morning.missing_since:
        return ""
    first = morning.missing_since[0]
    others = len(morning.missing_since) - 1
    more = f", and {others:,} more" if others else ""
    return f"Missing since this day: {first.feed} for {first.business_date}{more}."


def actions_headline(actions: Actions) -> str:
    parts = [counted(actions.count, "item") if actions.count else "nothing is open"]
    if actions.amount_at_stake or actions.unknown_count:
        parts.append(at_stake(actions.amount_at_stake, actions.count, actions.unknown_count))
    if actions.overdue_count:
        parts.append(f"{actions.overdue_count:,} overdue")
    if actions.awaiting_approval_count:
        parts.append(f"{actions.awaiting_approval_count:,} to approve")
    if actions.request_count:
        parts.append(f"{counted(actions.request_count, 'request')} about files")
    return ", ".join(parts) + f"; {snoozed(actions)}" * bool(actions.snoozed_count)


def snoozed(actions: Actions) -> str:
    count, amount = actions.snoozed_count, actions.snoozed_amount
    if not count or amount is None:
        return f"{count:,} snoozed"
    return f"{count:,} snoozed, {at_stake(amount, count, actions.snoozed_unknown_count)}"


def term(name: str, value: object) -> str:
    """A value of the column with this name."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return money(value) if name.endswith(_MONEY) else number(value)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, list):
        return ", ".join(label(str(one)) for one in value)
    return "" if value is None else str(value)


def term_label(name: str) -> str:
    return label(name).replace("xref", "reference")


def terms_of(entry: Entry) -> dict[str, str]:
    """Those that it has or has changed, by their names."""
    now, before = terms_in(entry.terms), terms_in(entry.terms_before)
    return {
        name: f"{term(name, before[name]) or '(none)'} -> {term(name, value) or '(none)'}"
        if name in before
        else term(name, value)
        for name, value in now.items()
        if value is not None or name in before
    }


def facts_of(entry: Entry) -> list[str]:
    terms = [f"{term_label(name)} {value}" for name, value in terms_of(entry).items()]
    return [*filter(None, (entry.details or "").split("; ")), *terms]


def on_the_desk(notice: str) -> str:
    """Without its advice for the terminal: where there is a desk, a scheduler does the work."""
    return re.sub(r"(?<=\.) [^.]*`.*| with: clearday .*", "", notice)


def label(name: str) -> str:
    return name.removesuffix("_id").replace("_", " ").replace("cusip", "CUSIP")


def with_labels(message: str, fields: list[str] | None) -> str:
    return re.sub(
        r"\w+", lambda word: label(word[0]) if word[0] in (fields or ()) else word[0], message
    )


def requested(act: str) -> str:
    """Follows "asks to"."""
    return {"reinstate": "load"}.get(act, act.replace("_", " "))


def event(one: ItemEvent) -> str:
    """Without its note, but for a new owner."""
    if one.event == "assigned":
        return f"assigned it to {one.note}" if one.note else "took away its assignment"
    if one.is_approval:
        what = "snooze" if one.snoozed_until else "close"
        return f"approved its {what}{f' ({one.approval_mark})' if one.approval_mark else ''}"
    if one.event == "resolved" and not one.note:
        return "took it off the list, under an earlier release that did not record why"
    return _EVENTS[one.event].format(until=one.snoozed_until)


def approval(item: ActionItem) -> str:
    """What is asked for, or who approved; nothing, if no second person has a part."""
    if item.approved_by:
        return f"Approved by {item.approved_by}. {item.approval_mark or ''}".strip()
    return f"{item.request}." if item.request else ""
