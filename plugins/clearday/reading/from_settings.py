"""How the settings say that a feed's files are read."""

from collections.abc import Callable

from clearday.layouts import Catalogue
from clearday.reading.model import PgpKeySource, ReadOptions
from clearday.settings import Settings

PgpKeys = Callable[[str | None], PgpKeySource | None]
"""Gives the key of a connection. Only the Airflow layer can look one up."""


def read_options(
    catalogue: Catalogue, settings: Settings, feed_name: str | None, pgp_keys: PgpKeys | None
) -> ReadOptions:
    reading, feed = settings.reading(feed_name), settings.feeds.get(feed_name or "")
    return ReadOptions(
        catalogue=catalogue,
        likely_format=feed.format if feed else None,
        edition=reading.edition,
        columns=feed.columns if feed else {},
        words=feed.words if feed else {},
        values=feed.values if feed else {},
        fallbacks={"service": feed.services[0]} if feed and len(feed.services) == 1 else {},
        sheet=feed.sheet if feed else None,
        date_order=reading.date_order,
        code_page=reading.code_page,
        trailer_extra=reading.trailer_extra,
        pgp_key=pgp_keys(reading.pgp_connection) if pgp_keys else None,
    )
