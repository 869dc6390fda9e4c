"""The first step: files go into the archive, then into the ledger."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path

from clearday.core import progress
from clearday.core.text import counted
from clearday.ledger import ownership, receipts
from clearday.ledger.archive import Archive
from clearday.ledger.receipts import Delivery
from clearday.pipeline.paths import search, storable
from clearday.reading.limits import MAX_FILE_BYTES
from clearday.settings import Settings
from clearday.warehouse import Warehouse


@dataclass(frozen=True, kw_only=True)
class Arrival:
    path: Path
    """A local file with its bytes; it is only read."""
    file_name: str
    source: str
    """Where it came from, for people to read. No credentials."""
    modified_at: datetime
    feed: str | None = None
    stated_format: str | None = None
    """Overrides recognition by content."""
    stated_edition: str | None = None
    fallback_date: date | None = None
    """For a file with no date in its header or name; else today in New York."""


@dataclass(frozen=True)
class Collected:
    file_ids: dict[Path, int] = field(default_factory=dict)
    """The ledger's id of each file that was entered, new or known, in the order given."""
    left_out: dict[Path, str] = field(default_factory=dict)
    """Why each of the others was not."""


def collect_paths(
    warehouse: Warehouse,
    settings: Settings,
    paths: Iterable[str | Path],
    *,
    fallback_date: date | None = None,
    stated_format: str | None = None,
    stated_edition: str | None = None,
) -> Collected:
    warehouse.catalogue.check_names(stated_format, stated_edition)
    files, left_out = search(paths)
    arrivals = []
    for path in files:
        try:
            status = path.stat()
        except OSError as error:
            left_out[path] = str(error.strerror)
            continue
        if status.st_size > MAX_FILE_BYTES:  # it would take too long even to archive
            left_out[path] = f"Larger than the limit of {MAX_FILE_BYTES // 2**30} GiB"
            continue
        arrival = Arrival(
            path=path,
            file_name=path.name,
            source=str(path.absolute().parent),
            modified_at=datetime.fromtimestamp(status.st_mtime, UTC),
            feed=settings.feed_for(path.name, stated_format),
            stated_format=stated_format,
            stated_edition=stated_edition,
            fallback_date=fallback_date,
        )
        arrivals.append(arrival)
    collected = receive(warehouse, arrivals)
    return Collected(collected.file_ids, left_out | collected.left_out)


def receive(warehouse: Warehouse, arrivals: Sequence[Arrival]) -> Collected:
    """Ids rise with modification time, then name, which decides between snapshots of one run."""
    if not arrivals:
        return Collected()
    progress.report(f"Archiving {counted(len(arrivals), 'file')}")
    archive = Archive(warehouse.home)
    deliveries, left_out = {}, {}
    with warehouse.lock("collect") as connection:
        ownership.require_own(connection, warehouse.home)
        for arrival in sorted(arrivals, key=lambda one: (one.modified_at, one.file_name)):
            try:
                deliveries[arrival.path] = _archived(archive, arrival)
            except OSError as error:
                left_out[arrival.path] = str(error.strerror)
        with connection.transaction():
            entered = {path: receipts.enter(connection, one) for path, one in deliveries.items()}
        ownership.note_entered(connection, warehouse.home)
    for path, file_id in entered.items():
        progress.log(
            f"Took {deliveries[path].file_name} from {deliveries[path].source}, as file {file_id}"
        )
    return Collected({a.path: entered[a.path] for a in arrivals if a.path in entered}, left_out)


def _archived(archive: Archive, arrival: Arrival) -> Delivery:
    sha256 = archive.store(arrival.path)
    return Delivery(
        file_name=storable(arrival.file_name),
        sha256=sha256,
        size_bytes=archive.size_of(sha256),
        source=storable(arrival.source),
        modified_at=arrival.modified_at,
        feed=arrival.feed,
        stated_format=arrival.stated_format,
        stated_edition=arrival.stated_edition,
        fallback_date=arrival.fallback_date,
    )
