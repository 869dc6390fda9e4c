"""How the terminal, the desk and the daily page spell figures and days."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby

from clearday.core.text import counted, dollars
from clearday.reports.actions import Actions
from clearday.reports.books import BookMatch
from clearday.reports.fails import Fail
from clearday.reports.item_story import ItemEvent
from clearday.reports.morning import Morning
from clearday.reports.payments import STANDINGS, Payment, Total

NOT_KNOWN = "not known"

DONE = {
    "assigned": "assigned",
    "noted": "noted",
    "snoozed": "snoozed",
    "close_requested": "waiting for another person's approval",
    "closed": "closed",
    "reopened": "reopened",
}
"""What an item is after each act."""

_MONEY = ("amount", "at_stake", "interest", "commission", "cost")
_EVENTS = {
    "opened": "opened it",
    "changed": "found it changed",
    "resolved": "found its cause gone",
    "noted": "noted",
    "snoozed": "snoozed it until {until}",
    "close_requested": "asked to close it",
    "closed": "closed it",
    "reopened": "reopened it",
}
_FATES = {"house_rejected": "rejected", "pended": "pended", "not_returned": "not returned"}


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


def fail_note(fail: Fail) -> str:
    terms = delivery(fail.quantity, fail.cusip)
    return f"{fail.obligation_id} of {fail.participant_id}: {terms}, since {fail.failing_since}"


def matched(book: BookMatch) -> str:
    if book.is_awaiting_file:
        return "awaits its file"
    return "none compared" if book.match_percent is None else f"{number(book.match_percent)}%"


def book_notes(morning: Morning) -> list[str]:
    notes = []
    for _, group in groupby(morning.books, lambda book: book.feed):
        first, *_ = services = list(group)
        name = " ".join(filter(None, ["Book", first.feed]))
        day = f" of {first.business_date}" * (first.business_date != morning.business_date)
        breaks = counted(sum(book.break_count for book in services), "break")
        if amount := sum(book.amount_at_stake for book in services):
            breaks += f", {dollars(amount)}"
        rates = ", ".join(f"{book.service} {matched(book)}" for book in services)
        if left_out := sum(book.out_of_scope_count or 0 for book in services):
            rates += f". {counted(left_out, 'row')} out of scope"
        notes.append(f"{name}{day}: {breaks}. Matched: {rates}")
    return notes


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


def not_through_notes(actions: Actions) -> list[str]:
    """Our submissions that a clearing house did not take. They are often too small to be listed."""
    kinds = {kind.kind: kind for kind in actions.kinds}
    notes = []
    for service, prefix in ("NSCC", "nscc_"), ("CBRS", "cost_basis_"):
        found = {
            words: kinds[prefix + name] for name, words in _FATES.items() if prefix + name in kinds
        }
        if found:
            counts = ", ".join(f"{kind.count:,} {words}" for words, kind in found.items())
            example = next(iter(found.values())).largest_reference
            notes.append(f"Not through {service}: {counts}. First: {example}")
    return notes


def actions_headline(actions: Actions) -> str:
    parts = [counted(actions.count, "item") if actions.count else "nothing is open"]
    if actions.amount_at_stake or actions.unknown_count:
        parts.append(at_stake(actions.amount_at_stake, actions.count, actions.unknown_count))
    if actions.overdue_count:
        parts.append(f"{actions.overdue_count:,} overdue")
    if actions.awaiting_approval_count:
        parts.append(f"{actions.awaiting_approval_count:,} to approve")
    return ", ".join(parts) + f"; {actions.snoozed_count:,} snoozed" * bool(actions.snoozed_count)


def term(name: str, value: object) -> str:
    """A value of the column with this name."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return money(value) if name.endswith(_MONEY) else number(value)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, list):
        return ", ".join(map(label, value))
    return "" if value is None else str(value)


def on_the_desk(notice: str) -> str:
    """Without its advice for the terminal: where there is a desk, a scheduler does the work."""
    return re.sub(r"(?<=\.) [^.]*`.*| with: clearday .*", "", notice)


def label(name: str) -> str:
    return name.removesuffix("_id").replace("_", " ").replace("cusip", "CUSIP")


def with_labels(message: str, fields: list[str] | None) -> str:
    return re.sub(
        r"\w+", lambda word: label(word[0]) if word[0] in (fields or ()) else word[0], message
    )


def event(one: ItemEvent) -> str:
    """Without its note, but for a new owner."""
    if one.event == "assigned":
        return f"assigned it to {one.note}" if one.note else "took away its assignment"
    return (
        "approved its close"
        if one.is_approval
        else _EVENTS[one.event].format(until=one.snoozed_until)
    )
