"""Loads and validates files as a run would, in tables that are then thrown away."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from psycopg import sql

from clearday.pipeline.load import load_file
from clearday.pipeline.paths import files_in, storable
from clearday.quality.validation import validate
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse, ledger
from clearday.warehouse.areas import Area, scratch_area


@dataclass(frozen=True)
class Checked:
    """In `area.files`, a file was refused if its `content_sha256` is null."""

    connection: Connection
    area: Area
    paths: dict[int, Path]
    """By file id."""


@contextmanager
def check_files(
    warehouse: Warehouse,
    settings: Settings,
    paths: Iterable[str | Path],
    *,
    fallback_date: date | None = None,
    stated_format: str | None = None,
) -> Iterator[Checked]:
    by_id = dict(enumerate(files_in(paths), start=1))
    with scratch_area(warehouse) as area, warehouse.connect() as connection:
        # Nothing is archived, so the id stands in for the hash.
        register = sql.SQL(
            "insert into {} (file_id, sha256, file_name, feed, fallback_date, stated_format, "
            "size_bytes, source) values (%s, %s, %s, %s, %s, %s, 0, '')"
        ).format(area.files)
        for file_id, path in by_id.items():
            name, feed = storable(path.name), settings.feed_for(path.name)
            connection.execute(
                register, [file_id, str(file_id), name, feed, fallback_date, stated_format]
            )
        for file in ledger.waiting_for(connection, "load", area):
            load_file(connection, area, settings, file, by_id[file.file_id])
        if staged := ledger.waiting_for(connection, "validate", area):
            with connection.transaction():
                validate(warehouse, connection, settings, area, [file.file_id for file in staged])
        yield Checked(connection, area, by_id)
