"""Keeps the staging tables of a firm's formats in step with their layouts.

New record types and fields are added, and nothing is ever taken away. Rows that were read under
another meaning of their bytes stay as they are until they are replayed.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from psycopg import sql

from clearday.core.errors import CleardayError
from clearday.core.text import counted
from clearday.layouts import Format
from clearday.warehouse import Connection, Warehouse, scalar, state
from clearday.warehouse.areas import LIVE
from clearday.warehouse.blocking import alter_briefly
from clearday.warehouse.staging_tables import additions, present_columns

Places = dict[str, list[object]]
"""How each field is read, by edition, record type and name."""


@dataclass(frozen=True)
class Drift:
    """How a format's layout differs from the one that its stored files were read with."""

    format_name: str
    changed: list[str]
    files: int
    holds_new_files: bool
    """A column has the wrong type, and must keep it while those files count."""

    def __str__(self) -> str:
        fields = ", ".join(self.changed[:5]) + " and others" * (len(self.changed) > 5)
        return (
            f"The layout of {fields} has changed since {counted(self.files, 'file')} of this "
            f"format {'was' if self.files == 1 else 'were'} read"
            f"{', and no new one can load' if self.holds_new_files else ''}. "
            f"Run: clearday replay --format {self.format_name}"
        )


def align(warehouse: Warehouse, connection: Connection, format_: Format) -> None:
    """For the holder of the `load` lock. Raises if the format's files cannot be staged."""
    known, places = _known(connection, format_), _places(format_)
    present = present_columns(connection)
    retyped = list(_retyped(format_, present))
    if retyped and connection.execute(_UNREPLAYED, [format_.name]).rowcount:
        raise CleardayError(str(drift(connection, format_)))
    changed = _changed(known.places, places)
    last_load = scalar(
        connection, "select coalesce(max(load_id), 0) from ledger.loads where has_rows"
    )
    statements = []
    for table, column in retyped:
        # The old loads count until their replays are published, and a firm's view may read it.
        aside = sql.Identifier(f"{column[:40]}__until_load_{last_load}_{len(present[table])}")
        renamed = sql.SQL("alter table staging.{} rename {} to {}")
        statements.append(renamed.format(sql.Identifier(table), sql.Identifier(column), aside))
        del present[table][column]
    for layout in format_.staged_layouts:
        statements += additions(LIVE, layout, present.get(layout.table_name, {}))
    if not statements and known.places == known.places | places:
        return
    stale = known.stale | dict.fromkeys(changed, last_load)
    noted = {"places": known.places | places, "stale": stale}
    with connection.transaction():
        state.put(connection, _name(format_), json.dumps(noted))
        if statements:
            alter_briefly(warehouse, connection, sql.SQL("; ").join(statements).as_string())


def is_aligned(connection: Connection, format_: Format) -> bool:
    known, present = _known(connection, format_), present_columns(connection)
    lacking = (
        additions(LIVE, one, present.get(one.table_name, {})) for one in format_.staged_layouts
    )
    is_known = known.places == known.places | _places(format_)
    return is_known and not any(lacking) and not any(_retyped(format_, present))


def drift(connection: Connection, format_: Format) -> Drift | None:
    known = _known(connection, format_)
    stale = known.stale | dict.fromkeys(_changed(known.places, _places(format_)), 2**31 - 1)
    query = "select load_id from ledger.files where format = %s and status = any(%s)"
    counting = [n for (n,) in connection.execute(query, [format_.name, ["loaded", "superseded"]])]
    changed = [field for field, through in stale.items() if through >= min(counting, default=2**31)]
    if not changed:
        return None
    files = sum(load_id <= max(stale.values()) for load_id in counting)
    return Drift(format_.name, changed, files, any(_retyped(format_, present_columns(connection))))


@dataclass(frozen=True)
class _Known:
    places: Places
    stale: dict[str, int]
    """By field: the last load that read it otherwise."""


def _known(connection: Connection, format_: Format) -> _Known:
    stored = state.get(connection, _name(format_))
    return _Known(**json.loads(stored)) if stored else _Known({}, {})


def _name(format_: Format) -> str:
    return f"layout {format_.name}"


def _places(format_: Format) -> Places:
    # A table's columns are found by their headings, so their order means nothing.
    return {
        f"{number} {layout.name} {field.name}": [
            layout.id,
            field.kind,
            field.scale,
            *(() if field.is_cell else (field.start, field.end, field.in_overflow)),
        ]
        for number, edition in enumerate(format_.editions)
        for layout in edition.details.values()
        for field in layout.fields.values()
        if field.column_type
    }


def _changed(before: Places, now: Places) -> list[str]:
    return sorted({key.split()[-1] for key in now if before.get(key, now[key]) != now[key]})


def _retyped(format_: Format, present: dict[str, dict[str, str]]) -> Iterator[tuple[str, str]]:
    for layout in format_.staged_layouts:
        for column in layout.columns:
            if present.get(layout.table_name, {}).get(column.name, column.type) != column.type:
                yield layout.table_name, column.name


_UNREPLAYED = """
    select from ledger.loads as staged inner join ledger.files using (file_id)
    where staged.format = %s and state in ('staged', 'validated', 'published') and not is_withdrawn
        and file_id not in (select file_id from ledger.loads where state = 'queued')
"""
