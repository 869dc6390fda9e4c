"""The first step: files go into the archive, then into the ledger."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from clearday.core import progress
from clearday.core.text import counted
from clearday.ledger.archive import Archive
from clearday.pipeline.paths import files_in, storable
from clearday.reading.limits import MAX_FILE_BYTES
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse, scalar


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
    fallback_date: date | None = None
    """For a file with no date in its header or name; else today in New York."""


def collect_paths(
    warehouse: Warehouse,
    settings: Settings,
    paths: Iterable[str | Path],
    *,
    fallback_date: date | None = None,
    stated_format: str | None = None,
) -> list[int]:
    arrivals = [
        Arrival(
            path=path,
            file_name=path.name,
            source=str(path.absolute().parent),
            modified_at=datetime.fromtimestamp(path.stat().st_mtime, UTC),
            feed=settings.feed_for(path.name),
            stated_format=stated_format,
            fallback_date=fallback_date,
        )
        for path in files_in(paths)
    ]
    return receive(warehouse, arrivals)


def too_large(files: Iterable[Path]) -> dict[Path, str]:
    """Refusals of the files that would take too long even to archive."""
    limit = f"the limit of {MAX_FILE_BYTES // 2**30} GiB"
    return {
        file: f"Refused {storable(file.name)}: it is larger than {limit}."
        for file in files
        if file.stat().st_size > MAX_FILE_BYTES
    }


def receive(warehouse: Warehouse, arrivals: Sequence[Arrival]) -> list[int]:
    """Gives the ledger's id of each arrival, new or known, in the order given.

    Ids rise with modification time, then name, which decides between two snapshots of one run.
    """
    if not arrivals:
        return []
    progress.report(f"Archiving {counted(len(arrivals), 'file')}")
    archive = Archive(warehouse.home)
    in_order = sorted(arrivals, key=lambda arrival: (arrival.modified_at, arrival.file_name))
    with warehouse.lock("write") as connection, connection.transaction():
        file_ids = {arrival: _register(connection, archive, arrival) for arrival in in_order}
    return [file_ids[arrival] for arrival in arrivals]


def _register(connection: Connection, archive: Archive, arrival: Arrival) -> int:
    sha256 = archive.store(arrival.path)
    values = asdict(arrival) | {
        "file_name": storable(arrival.file_name),
        "source": storable(arrival.source),
        "sha256": sha256,
        "size_bytes": archive.path(sha256).stat().st_size,
    }
    known: int | None = scalar(connection, _FIND, values)
    if known is None:
        return int(scalar(connection, _INSERT, values))
    connection.execute(_TRY_REFUSED_AGAIN, values | {"file_id": known})
    return known


_FIND = "select file_id from ledger.files where file_name = %(file_name)s and sha256 = %(sha256)s"

_INSERT = """
    insert into ledger.files (
        file_name, sha256, size_bytes, feed, source, modified_at, fallback_date, stated_format
    ) values (
        %(file_name)s, %(sha256)s, %(size_bytes)s, %(feed)s, %(source)s, %(modified_at)s,
        %(fallback_date)s, %(stated_format)s
    )
    returning file_id
"""

# The user may have changed a setting or an option since, so that it would now be read.
_TRY_REFUSED_AGAIN = """
    update ledger.files
    set step = 'load', feed = %(feed)s, stated_format = %(stated_format)s,
        fallback_date = %(fallback_date)s
    where file_id = %(file_id)s and status = 'refused'
"""
