"""One look at every feed: new files go into the archive and the ledger."""

import shutil
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from clearday.core import progress
from clearday.core.home import Home
from clearday.core.text import counted, visible
from clearday.ledger import strays
from clearday.pipeline.collect import Arrival, receive
from clearday.pipeline.feeds.fetch import Copy, Fetch, Sighting
from clearday.pipeline.feeds.places import Place, places
from clearday.pipeline.feeds.source import OpenSource, SourceError
from clearday.pipeline.paths import storable
from clearday.settings import INBOX, Settings
from clearday.warehouse import Connection, Warehouse

_BATCH = 500
"""Files received together. Their copies are then deleted, so a backfill is not on disk twice."""


@dataclass(frozen=True)
class Poll:
    file_ids: list[int]
    failures: dict[str, str]
    """The cause, by feed."""


def poll_feeds(
    warehouse: Warehouse, settings: Settings, open_source: OpenSource, *, wait: bool = True
) -> Poll:
    with _spool(warehouse.home, wait) as spool:
        with warehouse.connect() as connection:
            fetches = [
                Fetch(place, _sightings(connection, place))
                for place in places(warehouse.home, settings)
            ]
        _run_together(fetches, open_source, spool)
        with warehouse.connect() as connection:
            _remember_sightings(connection, fetches)
            file_ids = _receive(warehouse, connection, settings, fetches)
            failures = {feed: visible(why) for f in fetches for feed, why in f.failures.items()}
            _remember_failures(connection, failures)
            _remember_strays(connection, warehouse.home, fetches)
    for fetch in fetches:
        if growing := fetch.still_growing:
            progress.report(
                f"{fetch.place.name}: {counted(len(growing), 'file')} left for the next poll, "
                f"as perhaps still being written: {visible(', '.join(growing[:3]))}"
            )
        for name in fetch.unfinished[: strays.NAMED]:
            progress.log(f"Skipped {name} in {fetch.place.name}: its name says it is unfinished")
    if not file_ids:
        progress.log("No new files.")
    return Poll(file_ids, failures)


@contextmanager
def _spool(home: Home, wait: bool) -> Iterator[Path]:
    """One poll at a time uses it, and takes away whatever a killed one left."""
    with home.lock("feeds", wait=wait):
        spool = home.folder("spool")
        try:
            yield spool
        finally:
            shutil.rmtree(spool, ignore_errors=True)


def _run_together(fetches: Sequence[Fetch], open_source: OpenSource, spool: Path) -> None:
    with ThreadPoolExecutor(len(fetches)) as pool:
        running = []
        for fetch in fetches:
            try:
                # Here and not in the pool: Airflow gives connections to a task's own thread.
                source = fetch.place.open(open_source)
            except SourceError as error:
                fetch.fail(error)
            else:
                running.append(pool.submit(fetch.run, source, spool))
        for future in running:
            future.result()


def _sightings(connection: Connection, place: Place) -> dict[str, Sighting]:
    rows = connection.execute(
        "select path, version, seen_at, is_fetched from ledger.source_files where source = %s",
        [place.name],
    )
    return {path: Sighting(*rest) for path, *rest in rows}


def _remember_sightings(connection: Connection, fetches: Sequence[Fetch]) -> None:
    with connection.transaction(), connection.cursor() as cursor:
        cursor.executemany(
            "insert into ledger.source_files values (%s, %s, %s, %s, %s) "
            "on conflict (source, path) do update "
            "set version = excluded.version, seen_at = excluded.seen_at, is_fetched = false",
            [(f.place.name, path, *seen) for f in fetches for path, seen in f.unfetched.items()],
        )


def _remember_failures(connection: Connection, failures: dict[str, str]) -> None:
    with connection.transaction(), connection.cursor() as cursor:
        cursor.execute("delete from ledger.feed_failures")
        cursor.executemany("insert into ledger.feed_failures values (%s, %s)", failures.items())


def _remember_strays(connection: Connection, home: Home, fetches: Sequence[Fetch]) -> None:
    """Only the inbox's: any other place may hold files that are not meant for Clearday."""
    for fetch in fetches:
        if fetch.place.folder == home.root / INBOX and fetch.unwanted is not None:
            strays.remember(connection, fetch.unwanted)
            for name in fetch.unwanted[: strays.NAMED]:
                progress.report(f"Skipped {visible(name)} in the inbox: it fits no feed's pattern")


def _receive(
    warehouse: Warehouse, connection: Connection, settings: Settings, fetches: Sequence[Fetch]
) -> list[int]:
    """A file counts as fetched only once the ledger has it; receiving it twice does nothing."""
    copies = sorted(
        ((fetch, copy) for fetch in fetches for copy in fetch.copies),
        key=lambda item: (item[1].entry.modified_at, item[1].entry.name),
    )
    file_ids: list[int] = []
    for start in range(0, len(copies), _BATCH):
        batch = copies[start : start + _BATCH]
        collected = receive(warehouse, [_arrival(settings, f.place, copy) for f, copy in batch])
        file_ids += collected.file_ids.values()
        fetched = []
        for fetch, copy in batch:
            if cause := collected.left_out.get(copy.path):
                problem = f"{fetch.place.name}: Cannot archive {copy.entry.path}: {cause}."
                fetch.failures.setdefault(copy.feed, problem)
            else:
                fetched.append((fetch.place.name, storable(copy.entry.path)))
            copy.path.unlink(missing_ok=True)
        connection.cursor().executemany(
            "update ledger.source_files set is_fetched = true where source = %s and path = %s",
            fetched,
        )
    return list(dict.fromkeys(file_ids))


def _arrival(settings: Settings, place: Place, copy: Copy) -> Arrival:
    is_configured = settings.feeds.get(copy.feed) is place.feeds[copy.feed]
    return Arrival(
        path=copy.path,
        file_name=copy.entry.name,
        source=place.name,
        modified_at=copy.entry.modified_at,
        # A file dropped in the inbox stands in for a feed's own, as one given by hand does.
        feed=copy.feed if is_configured else settings.feed_for(copy.entry.name),
        stated_format=place.feeds[copy.feed].format,
    )
