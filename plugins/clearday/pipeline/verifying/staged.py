"""Checks each file's staged records against the ledger, and against its original read again."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import cached_property, partial
from itertools import compress
from typing import NamedTuple

from psycopg import sql

from clearday.core.errors import CleardayError
from clearday.layouts import Format
from clearday.ledger import adjustments
from clearday.ledger.archive import Archive
from clearday.ledger.integrity import Checks
from clearday.pipeline.adjusting import applying
from clearday.pipeline.loading.recipe import Recipe, layout_hash, this_release
from clearday.pipeline.verifying.checks import CannotCheckError, difference
from clearday.reading.from_settings import PgpKeys, read_options
from clearday.reading.model import FileFacts
from clearday.reading.reader import open_file
from clearday.settings import Settings, load_settings
from clearday.warehouse import Connection, Warehouse, scalar, staging
from clearday.warehouse.areas import LIVE, TEMPORARY
from clearday.warehouse.database import at_one_moment
from clearday.warehouse.staging_tables import create_table, present_columns

# A superseded file counts again if the one that replaced it is withdrawn.
_STAGED_FILES = """
    ledger.standings
    inner join ledger.receipts using (file_id)
    inner join ledger.loads using (file_id, load_id)
    where status in ('loaded', 'superseded') and has_rows
"""


def counts(warehouse: Warehouse, connection: Connection) -> Checks:
    """In every table, since a model takes a row by its load alone."""
    each = sql.SQL(
        "select record_number, is_rejected from staging.{} where load_id = file.load_id"
    ).format
    staged = sql.SQL(" union all ").join(
        map(each, map(sql.Identifier, present_columns(connection)))
    )
    query = sql.SQL(_COUNTS).format(staged).as_bytes()
    return {name: partial(_count_fault, connection, query, id_) for name, id_ in _files(connection)}


def records(warehouse: Warehouse, connection: Connection, pgp_keys: PgpKeys | None) -> Checks:
    reader = _Rereader(warehouse, connection, pgp_keys)
    return {name: partial(reader.fault, file_id) for name, file_id in _files(connection)}


def _files(connection: Connection) -> list[tuple[str, int]]:
    found = connection.execute(f"select file_id from {_STAGED_FILES}")
    return [(f"{file_id:010}", file_id) for (file_id,) in found]


def _to_replay(fault: str, file_id: int) -> str:
    return f"{fault}. To mend it: clearday replay {file_id}"


def _count_fault(connection: Connection, query: bytes, file_id: int) -> str | None:
    for name, read, rejected, staged, flagged, misflagged in connection.execute(query, [file_id]):
        if misflagged:
            fault = f"{name} has record {misflagged} staged with another verdict than its findings"
            return _to_replay(fault, file_id)
        if (read, rejected) != (staged, flagged):
            fault = f"{name} had {read:,} records with {rejected:,} rejected"
            return _to_replay(f"{fault}, but {staged:,} and {flagged:,} are staged", file_id)
    return None


class _File(NamedTuple):
    file_name: str
    sha256: str
    load_id: int
    feed: str | None
    format: str
    read_with: str | None
    content_sha256: str
    participant_id: str | None
    zone: str | None
    created_at: datetime | None


class _Rereader:
    """Stages one original at a time in temporary tables, which only its own session sees."""

    def __init__(
        self, warehouse: Warehouse, connection: Connection, pgp_keys: PgpKeys | None
    ) -> None:
        self._warehouse = warehouse
        self._connection = connection
        self._pgp_keys = pgp_keys
        self._formats_with_tables: set[str] = set()

    def fault(self, file_id: int) -> str | None:
        if not (file := self._file(file_id)):
            return None
        name, replay = file.file_name, f"To have it checked: clearday replay {file_id}"
        recipe = Recipe.model_validate_json(file.read_with) if file.read_with else None
        if layout_hash(self._warehouse.catalogue, file.format) != (recipe and recipe.layout):
            raise CannotCheckError(f"{name} may have been read by another layout. {replay}")
        try:
            facts = self._stage_again(file, recipe)
        except CleardayError as error:
            raise CannotCheckError(f"{name} cannot be read again. {error}") from error
        with at_one_moment(self._connection):
            if self._file(file_id) != file:
                raise CannotCheckError(f"{name} was replayed or withdrawn meanwhile.")
            is_older = not recipe or recipe.release != this_release()
            fault = next(self._faults(file, facts, is_older=is_older), None)
        # A table's cells mean what the settings say; other records depend only on the code page.
        if fault and not recipe and (facts.columns or facts.content_sha256 != file.content_sha256):
            raise CannotCheckError(f"{name} was read otherwise, perhaps by old settings. {replay}")
        return fault and _to_replay(f"{name} is not staged as it came: {fault}", file_id)

    def _file(self, file_id: int) -> _File | None:
        columns = ", ".join(_File._fields).replace("feed", "loads.feed")
        query = f"select {columns} from {_STAGED_FILES} and file_id = %s"
        return next((_File(*row) for row in self._connection.execute(query, [file_id])), None)

    def _stage_again(self, file: _File, recipe: Recipe | None) -> FileFacts:
        home, catalogue = self._warehouse.home, self._warehouse.catalogue
        options = read_options(catalogue, self._settings, file.feed, self._pgp_keys)
        options = replace(recipe.applied_to(options) if recipe else options, format=file.format)
        self._empty_tables(catalogue.get(file.format))
        with open_file(Archive(home).verified(file.sha256, file.file_name), options) as opened:
            staging.copy_chunks(self._connection, TEMPORARY, file.load_id, opened.chunks())
        adjusted = adjustments.staged_with(self._connection, file.load_id)
        applying.apply(self._connection, TEMPORARY, file.load_id, opened.framed_as, adjusted)
        return opened.facts

    @cached_property
    def _settings(self) -> Settings:
        return load_settings(self._warehouse.home)

    def _empty_tables(self, format_: Format) -> None:
        if format_.name not in self._formats_with_tables:
            for layout in format_.staged_layouts:
                self._connection.execute(create_table(TEMPORARY, layout))
            self._formats_with_tables.add(format_.name)
        tables = sql.SQL(", ").join(map(TEMPORARY.table, format_.staged_layouts))
        self._connection.execute(sql.SQL("truncate {}").format(tables))

    def _faults(self, file: _File, facts: FileFacts, *, is_older: bool) -> Iterator[str]:
        connection = self._connection
        for field in ("participant_id", "zone", "created_at"):
            if getattr(file, field) != getattr(facts, field):
                yield f"its header has another {field} than the ledger"
        for layout in self._warehouse.catalogue.get(file.format).staged_layouts:
            staged, original = (
                f"select * from {area.table(layout).as_string()} where load_id = {file.load_id}"
                for area in (LIVE, TEMPORARY)
            )
            if not scalar(connection, f"select exists ({original})"):
                continue  # any record that is staged here, the counts find
            columns = [column.name for column in layout.columns]
            if is_older:  # a field that a release adds is empty in what was staged before it
                counted = ", ".join(f'count("{name}") > 0' for name in columns)
                used = scalar(connection, f"select array[{counted}] from ({staged}) as staged")
                columns = list(compress(columns, used)) or columns
            if found := difference(connection, staged, original, columns, ["record_number"]):
                yield str(found)


_COUNTS = f"""
    select file_name, records_read, records_rejected, counted.*
    from (
        select file_name, load_id, records_read - records_voided as records_read, records_rejected
        from {_STAGED_FILES} and file_id = %s
    ) as file
    cross join lateral (
        select
            count(*),
            count(*) filter (where is_rejected),
            min(record_number) filter (where is_rejected <> (record_number in (
                select record_number from ledger.findings
                where load_id = file.load_id and outcome = 'reject' and record_number is not null
            )))
        from ({{}}) as staged
    ) as counted
"""
