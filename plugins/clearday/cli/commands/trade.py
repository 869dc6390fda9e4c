"""`clearday trade`."""

from typing import Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import note, print_json
from clearday.core.errors import UsageError
from clearday.core.text import visible


def trade(
    reference: Annotated[
        str,
        typer.Argument(
            help="A transaction or obligation id, a control number, or any reference of the trade."
        ),
    ],
    as_json: AsJson = False,
) -> None:
    """One trade's history, each event with its file and record."""
    from clearday.cli.display.story import print_story
    from clearday.reports.freshness import freshness
    from clearday.reports.story import read_story, story_as_json
    from clearday.warehouse import open_warehouse
    from clearday.warehouse.marts import require_built

    with open_warehouse().one_look() as connection:
        state = freshness(connection)
        for notice in state.notices:
            note(notice)
        require_built(connection)
        story = read_story(connection, visible(reference.strip()))
        if state.can_be_shown and story.is_empty:
            raise UsageError(f"No trade or transfer has the id or reference {reference}.")
        if as_json:
            print_json(story_as_json(connection, story))
        else:
            print_story(story)
