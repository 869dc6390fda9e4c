"""A reference's story, for the terminal."""

from collections.abc import Iterator, Sequence

from clearday.cli.terminal import console
from clearday.core.text import visible
from clearday.reports.actions import ActionItem
from clearday.reports.story import Chapter, Entry, Story
from clearday.reports.wording import facts_of, money, term

_LINES_SHOWN = 50
_WIDTH = 100


def print_story(story: Story) -> None:
    chapters, left_out = story.chapters()
    sections = [_chapter(chapter) for chapter in chapters]
    if left_out:
        sections.insert(0, [_left_out(left_out, "earlier ones")])
    if story.action_items:
        items = _latest([_action(item) for item in story.action_items])
        sections.append(["Needs action", *items])
    for place, (heading, *lines) in enumerate(sections):
        console().print("\n" * bool(place) + visible(heading), style="bold", soft_wrap=True)
        for line in lines:
            print(f"  {visible(line)}".rstrip())


def _chapter(chapter: Chapter) -> list[str]:
    events = _latest([_event(entry) for entry in chapter.events])
    if not (summary := chapter.summary):
        return [chapter.heading, *events]
    return [f"{chapter.heading}: {summary.event}", *_wrapped(facts_of(summary), ""), "", *events]


def _latest(entries: Sequence[list[str]]) -> Iterator[str]:
    if len(entries) > _LINES_SHOWN:
        yield _left_out(len(entries) - _LINES_SHOWN, "more")
    for entry in entries[-_LINES_SHOWN:]:
        yield from entry


def _left_out(count: int, what: str) -> str:
    return f"({count:,} {what} are shown only with --json)"


def _event(entry: Entry) -> list[str]:
    when = term("", entry.happened_at or entry.happened_on)
    record = f"record {entry.record_number}" if entry.record_number else None
    where = ", ".join(filter(None, [entry.file_name, record]))
    return [f"{when}  {entry.event:27}  {where}", *_wrapped(facts_of(entry), " " * (len(when) + 2))]


def _action(item: ActionItem) -> list[str]:
    facts = [item.name, f"open since {item.opened_on}"]
    if item.amount_at_stake is not None:
        facts.append(f"{money(item.amount_at_stake)} at stake")
    if item.deadline:
        facts.append(f"{'was ' * item.is_overdue}due {item.deadline}")
    facts.append(f"item {item.action_item_id}")
    where = [f"See {item.file_name}, record {item.record_number}."] if item.record_number else []
    return [", ".join(facts), *_wrapped([*item.what_to_do.split(), *where], "  ", " ")]


def _wrapped(parts: list[str], indent: str, separator: str = "; ") -> list[str]:
    """Breaks lines only between parts, so that a label stays with its value."""
    lines: list[str] = []
    for part in parts:
        if lines and len(lines[-1] + separator + part) <= _WIDTH - 2:
            lines[-1] += separator + part
        else:
            lines.append(indent + part)
    return lines
