"""Fills the page's templates. Everything from a file is escaped, and spelt out if unprintable."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import jinja2
from markupsafe import Markup

from clearday.core.text import counted, visible
from clearday.reports import wording
from clearday.reports.actions import kind_title
from clearday.reports.daily.details import read_details
from clearday.reports.freshness import freshness
from clearday.reports.morning import read_morning
from clearday.warehouse import Connection, scalar

_LONGEST_TEXT = 400


def daily_page(
    connection: Connection, chosen: date | None = None, alerts: Sequence[object] = ()
) -> str:
    state = freshness(connection)
    morning = read_morning(connection, state, chosen)
    template = _environment().get_template("day.html" if morning else "frame.html")
    return template.render(
        notices=state.notices,
        morning=morning,
        alerts=alerts,
        details=morning and read_details(connection, morning.business_date),
        is_past=bool(chosen and state.latest_date and chosen < state.latest_date),
        made_at=scalar(connection, "select now()"),
    )


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"say": wording, "counted": counted, "kind_title": kind_title}
    return environment


def _shown(value: object) -> object:
    if isinstance(value, Markup):
        return value
    text = "" if value is None else visible(str(value))
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
