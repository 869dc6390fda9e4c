"""A file of several: each member becomes a file of its own, which leads back to it."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path

from clearday.ledger import loads, ownership, receipts
from clearday.ledger.archive import Archive
from clearday.ledger.business_date import date_in_name
from clearday.ledger.loads import Facts, Load
from clearday.ledger.receipts import Receipt
from clearday.pipeline.paths import storable
from clearday.reading.model import ReadOptions
from clearday.reading.splitting import Member, split
from clearday.warehouse import Connection, Warehouse


def members_date(container_name: str, fallback_date: date | None) -> date | None:
    """For a member that states none."""
    return date_in_name(container_name) or fallback_date


def unpack(
    warehouse: Warehouse,
    connection: Connection,
    load: Load,
    facts: Facts,
    container: Receipt,
    path: Path,
    options: ReadOptions,
) -> None:
    """Queues the members, or raises RefusedFileError."""
    archive = Archive(warehouse.home)
    with warehouse.lock("unpack"), _emptied(warehouse.home.folder("unpacking")) as folder:
        members = list(split(path, options, folder, container.file_name))
        with warehouse.lock("collect"):
            found = [_archived(archive, container, member) for member in _oldest_first(members)]
            with connection.transaction():
                for member in found:
                    receipts.enter_member(connection, load.file_id, member)
                loads.unpack(connection, load.load_id, facts)
            ownership.note_entered(connection, warehouse.home)


def _oldest_first(members: list[Member]) -> list[Member]:
    """As among the files of one run, that decides between two snapshots."""
    if all(member.modified_at for member in members):
        return sorted(members, key=lambda member: member.modified_at or date.min)
    return members


def _archived(archive: Archive, container: Receipt, member: Member) -> Receipt:
    sha256 = archive.store(member.path)
    member.path.unlink()
    return replace(
        container,
        file_name=storable(member.name),
        place=storable(member.place),
        sha256=sha256,
        size_bytes=archive.size_of(sha256),
        modified_at=member.modified_at or container.modified_at,
        fallback_date=members_date(container.file_name, container.fallback_date),
    )


@contextmanager
def _emptied(folder: Path) -> Iterator[Path]:
    """Takes away whatever a killed run left, too."""
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
