"""`clearday items`."""

from dataclasses import asdict
from typing import Annotated

import typer

from clearday.cli.options import AsJson, AsOf
from clearday.cli.terminal import note, print_json
from clearday.core.text import visible

_LISTED = 200


def items(
    owner: Annotated[str | None, typer.Option(help='A person or team; "" for nobody.')] = None,
    kind: Annotated[str | None, typer.Option(help="Such as trade_uncompared.")] = None,
    state: Annotated[
        str | None, typer.Option(help="open, snoozed, awaiting_approval or closed.")
    ] = None,
    service: Annotated[str | None, typer.Option(help="Such as GSD.")] = None,
    contra: Annotated[str | None, typer.Option(metavar="ID", help="A counterparty.")] = None,
    as_of: AsOf = None,
    as_json: AsJson = False,
) -> None:
    """List the action items, the most urgent first. Closed ones show only if you ask for them."""
    from clearday.cli.display.items import print_items
    from clearday.reports.freshness import freshness
    from clearday.reports.item_list import Selection, items_in, tally
    from clearday.warehouse import open_warehouse

    selection = Selection(
        states=[_name(state)] if state else Selection.states,
        owners=None if owner is None else [visible(owner.strip())],
        kind=kind and _name(kind),
        service=service and visible(service.strip()),
        contra=contra and visible(contra.strip()),
        as_of=as_of,
    )
    with open_warehouse().one_look() as connection:
        now = freshness(connection)
        for notice in () if as_of else now.notices:
            note(notice)
        found = (
            items_in(connection, selection, None if as_json else _LISTED) if now.has_marts else []
        )
        total = (
            len(found) if as_json or len(found) < _LISTED else tally(connection, selection).total
        )
        kinds = tally(connection, selection).kinds if kind and now.has_marts and not found else []
    if as_json:
        print_json([asdict(item) for item in found])
    elif now.has_marts:
        print_items(found, total)
        if kinds and selection.kind not in kinds:
            note(f"The kinds that there are now: {', '.join(kinds)}.")


def _name(typed: str) -> str:
    return "_".join(visible(typed).lower().replace("-", " ").split())
