"""`clearday item`."""

from dataclasses import asdict
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import typer

from clearday.cli.options import AsJson, SnoozedUntil
from clearday.cli.terminal import print_json
from clearday.core.errors import UsageError
from clearday.core.people import real_user
from clearday.core.text import visible

if TYPE_CHECKING:
    from clearday.items.acts import Act

item = typer.Typer(help="Show an item, or work some. If the rules forbid one, none is changed.")

Ids = Annotated[list[str], typer.Argument(metavar="ID...", help="As `clearday items` lists them.")]
Why = Annotated[str, typer.Option(help="The reason, which is recorded.")]


@item.command()
def show(item_id: Annotated[str, typer.Argument(metavar="ID")], as_json: AsJson = False) -> None:
    """One item: its facts, its record and its history."""
    from clearday.cli.display.items import print_item
    from clearday.reports.item_story import read_item
    from clearday.reports.story import story_as_json
    from clearday.warehouse import open_warehouse
    from clearday.warehouse.marts import require_built

    warehouse = open_warehouse()
    with warehouse.one_look() as connection:
        require_built(connection)
        found = read_item(connection, warehouse.catalogue, _id(item_id))
        if not found:
            raise UsageError(f"No item has the id {item_id}. `clearday items` lists them.")
        if as_json:
            print_json(asdict(found) | {"story": story_as_json(connection, found.story)})
        else:
            print_item(found)


@item.command()
def assign(ids: Ids, to: Annotated[str, typer.Option(help="A person or a team.")]) -> None:
    """Give items an owner."""
    from clearday.items import acts

    _work(ids, acts.assign(to))


@item.command()
def unassign(ids: Ids) -> None:
    """Give items back to the owner that the settings name, or to nobody."""
    from clearday.items import acts

    _work(ids, acts.assign(None))


@item.command()
def note(ids: Ids, text: Annotated[str, typer.Option(help="The note.")]) -> None:
    """Add a note to items."""
    from clearday.items import acts

    _work(ids, acts.note(text))


@item.command()
def snooze(ids: Ids, until: SnoozedUntil, why: Why) -> None:
    """Take items out of totals and alerts for up to 30 days. Large ones wait for approval."""
    from clearday.items import acts

    _work(ids, acts.snooze(until, why, _approval_amount()))


@item.command()
def close(ids: Ids, why: Why) -> None:
    """Close items. Large ones wait for another person, if the settings say so."""
    from clearday.items import acts

    _work(ids, acts.close(why, _approval_amount()))


@item.command()
def approve(
    ids: Ids, why: Annotated[str, typer.Option(help="Your own words, if any.")] = ""
) -> None:
    """Close or snooze items as another person has asked."""
    from clearday.items import acts

    _work(ids, acts.approve(why))


@item.command()
def reopen(ids: Ids, why: Why) -> None:
    """Reopen closed items, wake snoozed ones, or turn down requests to close or snooze."""
    from clearday.items import acts

    _work(ids, acts.reopen(why))


def _approval_amount() -> Decimal | None:
    from clearday.pipeline import working
    from clearday.warehouse import open_warehouse

    return working.approval_amount(open_warehouse())


def _work(ids: list[str], act: "Act") -> None:
    from clearday.ledger.approvals import ForbiddenError
    from clearday.pipeline import morning_view, working
    from clearday.reports.wording import DONE
    from clearday.warehouse import open_warehouse

    warehouse, item_ids = open_warehouse(), list(map(_id, ids))
    with warehouse.connect() as connection:
        working.make_ready(connection, item_ids)
        with connection.transaction():
            outcome = working.work(connection, item_ids, act, real_user())
            if outcome.refusals:
                lines = [f"{item_id}: {why}" for item_id, why in outcome.refusals.items()]
                raise ForbiddenError("\n".join([*lines, "Nothing was changed."]))
    for item_id, event in outcome.events.items():
        mark = outcome.marks.get(item_id)
        print(visible(f"{item_id}: {DONE[event]}{f'. {mark}' if mark else ''}"))
    morning_view.remember(warehouse)  # with no scheduler, no poll would


def _id(typed: str) -> str:
    return visible(typed.strip().lower())
