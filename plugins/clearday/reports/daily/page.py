"""Fills the page's templates."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from clearday.reports.daily.details import read_details
from clearday.reports.freshness import freshness
from clearday.reports.morning import read_morning
from clearday.reports.templating import templates_in
from clearday.warehouse import Connection, scalar

_LONGEST_TEXT = 400


def daily_page(
    connection: Connection, chosen: date | None = None, alerts: Sequence[object] = ()
) -> str:
    state = freshness(connection)
    morning = read_morning(connection, state, chosen)
    templates = templates_in(Path(__file__).parent / "templates", _LONGEST_TEXT)
    template = templates.get_template("day.html" if morning else "frame.html")
    return template.render(
        notices=state.notices,
        morning=morning,
        alerts=alerts,
        details=morning and read_details(connection, morning.business_date),
        is_past=bool(chosen and state.latest_date and chosen < state.latest_date),
        made_at=scalar(connection, "select now()"),
    )
