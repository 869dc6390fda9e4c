"""One box for any reference, CUSIP, contra or file."""

import re

from fastapi import APIRouter, Response

from clearday.desk.visit import Viewer
from clearday.reports.file_list import FileSelection, files_in
from clearday.reports.item_list import STATES, Selection, items_in
from clearday.reports.item_story import past_items
from clearday.reports.story import positions_in, read_story

router = APIRouter()

_LISTED = 25


@router.get("/search")
def search(visit: Viewer) -> Response:
    if not (typed := visit.text("q")):
        return visit.page("search.html", typed=None)
    unpadded = re.sub(r"^0+(?=[1-9][0-9]{0,3}$)", "", typed)  # services pad a firm's number
    with visit.look() as connection:
        story = read_story(connection, typed)
        matching = items_in(connection, Selection(states=STATES, words=unpadded), _LISTED + 1)
        items = {one.action_item_id: one for one in (*story.action_items[:_LISTED], *matching)}
        return visit.page(
            "search.html",
            typed=typed,
            unpadded=unpadded,
            story=story,
            items=list(items.values())[:_LISTED],
            has_more_items=len(items) > _LISTED,
            past=past_items(connection, typed, _LISTED),
            positions=positions_in(connection, typed, _LISTED),
            files=files_in(connection, FileSelection(words=typed), _LISTED),
        )
