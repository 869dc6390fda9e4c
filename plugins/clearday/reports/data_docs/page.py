"""Fills the page's template."""

from datetime import datetime
from pathlib import Path

from clearday.reports.data_docs.results import KEPT_DAYS, recent_files, results
from clearday.reports.freshness import freshness
from clearday.reports.templating import templates_in
from clearday.settings.business_days import NEW_YORK
from clearday.warehouse import Connection


def data_docs_page(
    connection: Connection, file_id: int | None = None, *, most: int | None = None
) -> str:
    """Of one file, or else the recent ones. `most` limits the files of each result."""
    fresh = freshness(connection)
    chosen = [file_id] if file_id else recent_files(connection)
    template = templates_in(Path(__file__).parent / "templates").get_template("page.html")
    return template.render(
        groups=results(connection, chosen, most) if fresh.has_marts else {},
        days=None if file_id else KEPT_DAYS,
        notices=fresh.notices,
        made_at=datetime.now(NEW_YORK),
    )
