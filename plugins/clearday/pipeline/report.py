"""The step that leaves the latest daily page in the home."""

import hashlib
from importlib import metadata
from pathlib import Path

from clearday.alerts.listing import OpenAlert, open_alerts
from clearday.core.home import write_atomically
from clearday.ledger import chains
from clearday.reports.freshness import freshness
from clearday.warehouse import Connection, Warehouse


def refresh_report(warehouse: Warehouse) -> Path | None:
    """Gives the page's path, or None until there are marts. Writes only if it would differ.

    The page ends with a digest of what it was made from, so no other record can disagree with it.
    """
    path = warehouse.home.folder("reports") / "latest.html"
    with warehouse.home.lock("report"), warehouse.one_look() as connection:
        if not freshness(connection).can_be_shown:
            return None
        alerts = open_alerts(connection)
        stamp = f"<!-- {_digest_of_sources(connection, alerts)} -->\n".encode()
        if not (path.exists() and path.read_bytes().endswith(stamp)):
            from clearday.reports.daily import daily_page  # most polls never need Jinja

            write_atomically(path, daily_page(connection, alerts=alerts).encode() + stamp)
    return path


def _digest_of_sources(connection: Connection, alerts: list[OpenAlert]) -> str:
    items = chains.head(connection, "item_events")
    sources = connection.execute(_SOURCES).fetchone(), items, alerts, metadata.version("clearday")
    return hashlib.sha256(repr(sources).encode()).hexdigest()


_SOURCES = """
    select
        current_date,
        (select max(build_id) from ledger.builds where status = 'succeeded'),
        (select count(*) from ledger.waiting_files),
        (
            select string_agg(
                concat(feed, deadline, arrived_at, status), ' ' order by business_date, feed
            )
            from marts.fct_feed_arrivals
        )
"""
