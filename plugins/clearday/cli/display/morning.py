"""The morning view, on one screen of 100 columns."""

from collections.abc import Sequence

from rich.text import Text

from clearday.alerts.listing import OpenAlert
from clearday.cli.display.payments import print_payments
from clearday.cli.terminal import console, print_table
from clearday.core.text import visible
from clearday.reports import wording
from clearday.reports.actions import Actions
from clearday.reports.morning import Arrival, Morning
from clearday.reports.status_lines import Topic

_WIDTH = 100
_FEEDS_LISTED = 15
_REFUSED_LISTED = 3
_LINES_LISTED = 3
_ITEMS_LISTED = 8
_ALERTS_LISTED = 4
_STYLES = {"late": "yellow", "on_time": "green"}
_STYLES |= dict.fromkeys(("missing", "refused", "failed"), "bold red")


def print_morning(morning: Morning) -> None:
    _print_files(morning)
    print_money(morning)
    print_topics(morning.topics)
    _print_actions(morning.actions)


def print_money(morning: Morning) -> None:
    print()
    print_payments(morning, min(console().width, _WIDTH))


def print_alerts(alerts: Sequence[OpenAlert]) -> None:
    if not alerts:
        return
    console().print("\nOpen alerts", style="bold")
    for alert in alerts[:_ALERTS_LISTED]:
        _print_line(
            alert.title + (f" (seen by {alert.acknowledged_by})" * bool(alert.acknowledged_by))
        )
    _print_rest(sum(alert.count for alert in alerts[_ALERTS_LISTED:]), "clearday alert list")
    if routes := sorted({route for alert in alerts for route in alert.unsent_to}):
        _print_line(f"Not yet sent to {', '.join(routes)}. Try: clearday test-alert", "bold red")


def _print_files(morning: Morning) -> None:
    day = morning.business_date
    _print_line(f"Files of {day:%A} {day}: {wording.feeds_headline(morning)}", "bold")
    feeds = sorted(morning.feeds, key=lambda feed: (feed.has_come, feed.status != "late"))
    if feeds:
        headings = ["Feed", "Status", "Due", "Arrived", "Files", "Records", "Rejected", "Dropped"]
        print_table(headings, map(_feed_row, feeds[:_FEEDS_LISTED]), right=headings[-4:])
    _print_rest(len(feeds) - _FEEDS_LISTED, "clearday report")
    for file in morning.refused_files[-_REFUSED_LISTED:]:
        _print_line(f"Refused {_cut(file.file_name, 40)}: {file.reason}", "red")
    _print_rest(len(morning.refused_files) - _REFUSED_LISTED, "clearday report")
    _print_line(wording.missing_since_note(morning), "bold red")


def _feed_row(feed: Arrival) -> list[str | Text]:
    return [
        _cut(feed.feed, 22),
        Text(feed.status_in_words, _STYLES.get(feed.worst_status, "")),
        wording.clock(feed.deadline, feed.business_date),
        wording.clock(feed.arrived_at, feed.business_date),
        *map(wording.number, (feed.file_count, feed.records_read, feed.records_rejected)),
        wording.number(feed.records_dropped),
    ]


def print_topics(topics: Sequence[Topic]) -> None:
    if topics:
        print()
    for topic in topics:
        for one in topic.lines[:_LINES_LISTED]:
            _print_line(one.line, "yellow" * one.needs_attention)
        _print_rest(topic.count - _LINES_LISTED, "clearday report")


def _print_actions(actions: Actions) -> None:
    print()
    _print_line(f"Needs action: {wording.actions_headline(actions)}", "bold")
    rows: list[list[str | Text]] = [
        [
            wording.money_if_known(item.amount_at_stake),
            _cut(item.name, 28),
            _cut(item.subject or item.reference or "", 18),
            _cut(item.contra_id or "", 8),
            str(item.age_days),
            Text(f"{item.deadline:%b %d}{'!' * item.is_overdue}", "red" * item.is_overdue)
            if item.deadline
            else "",
        ]
        for item in actions.most_urgent[:_ITEMS_LISTED]
    ]
    if rows:
        headings = ["At stake", "What", "Reference", "Contra", "Age", "Due"]
        print_table(headings, rows, right=["At stake", "Age"])
        rest = f"... and {actions.count - len(rows):,} more. " * (actions.count > len(rows))
        _print_line(f"{rest}To work them: clearday items, or the desk")


def _print_rest(count: int, command: str) -> None:
    if count > 0:
        _print_line(f"... and {count:,} more: {command}")


def _print_line(text: str, style: str = "") -> None:
    if text:
        console().print(Text(_cut(text, _WIDTH), style))


def _cut(text: str, width: int) -> str:
    shown = Text(visible(text))
    shown.truncate(width, overflow="ellipsis")
    return shown.plain
