"""Items, for the terminal."""

from collections.abc import Sequence

from rich.text import Text

from clearday.cli.display.staged_record import print_record
from clearday.cli.display.story import print_story
from clearday.cli.terminal import console, print_table
from clearday.core.text import counted, visible
from clearday.reports import wording
from clearday.reports.actions import ActionItem
from clearday.reports.item_story import ItemStory
from clearday.reports.story import Story


def print_items(items: Sequence[ActionItem], total: int) -> None:
    if items:
        headings = ["Id", "At stake", "What", "Reference", "Contra", "Age", "Due", "Owner", "State"]
        print_table(headings, map(_row, items), right=["At stake", "Age"])
    rest = f", of which these are the first {len(items):,}: --json has all" * (total > len(items))
    print(f"{counted(total, 'item')}{rest}.")


def print_item(found: ItemStory) -> None:
    item = found.item
    _print_heading(f"{item.name} {item.subject or ''}", "")
    print(visible(item.what_to_do))
    facts = {
        "state": wording.label(item.state),
        "approval": wording.approval(item),
        "owner": item.owner,
        "at stake": wording.money_if_known(item.amount_at_stake),
        "contra": item.contra_id,
        "CUSIP": item.cusip,
        "opened": item.opened_on,
        "due": item.deadline and f"{item.deadline}{', overdue' * item.is_overdue}",
        "file": item.file_name,
    }
    for name, value in facts.items():
        if value:
            print(f"  {name:9} {visible(str(value))}")
    if sides := found.sides:
        print()
        rows = (
            ["!" * term.differs, wording.term_label(term.name)]
            + [wording.term(term.name, value) for value in (term.ours, term.theirs)]
            for term in sides.terms
        )
        print_table(["", "Term", sides.ours, sides.theirs], rows)
    _print_heading("History")
    for event in found.history:
        said = f": {event.note}" if event.note and event.event != "assigned" else ""
        line = f"{event.acted_at:%Y-%m-%d %H:%M}  {event.acted_by} {wording.event(event)}{said}"
        print(f"  {visible(line)}")
    if found.record:
        print()
        print_record(found.record)
    if found.story.entries:
        print()
        print_story(Story(found.story.entries))


def _row(item: ActionItem) -> list[str | Text]:
    due = f"{item.deadline or ''}{'!' * item.is_overdue}"
    return [
        item.action_item_id,
        wording.money_if_known(item.amount_at_stake),
        item.name,
        item.subject or "",
        item.contra_id or "",
        str(item.age_days),
        Text(due, "red" * item.is_overdue),
        item.owner or "",
        ". ".join(filter(None, [wording.label(item.state), wording.approval(item)])),
    ]


def _print_heading(text: str, before: str = "\n") -> None:
    console().print(before + visible(text), style="bold", soft_wrap=True)
