"""One consistent look at the warehouse, whatever a run is doing to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeVar

from psycopg.rows import class_row, dict_row

from clearday.core import resources
from clearday.core.text import counted
from clearday.warehouse import Connection, Warehouse

T = TypeVar("T")
Row = dict[str, Any]


@contextmanager
def snapshot(warehouse: Warehouse) -> Iterator[Connection]:
    """Needs no lock: a build replaces a mart's rows in one transaction."""
    with warehouse.connect() as connection, connection.transaction():
        connection.execute("set transaction isolation level repeatable read, read only")
        yield connection


def fetch(connection: Connection, query: str, values: Any = None) -> list[Row]:
    return connection.cursor(row_factory=dict_row).execute(query, values).fetchall()


def fetch_as(kind: type[T], connection: Connection, query: str, values: Any = None) -> list[T]:
    return connection.cursor(row_factory=class_row(kind)).execute(query, values).fetchall()


@dataclass(frozen=True)
class Freshness:
    """How far the marts can be trusted to hold what has been received."""

    latest_date: date | None
    files_waiting: int
    has_marts: bool
    are_marts_behind: bool

    @property
    def can_be_shown(self) -> bool:
        return self.has_marts and self.latest_date is not None

    @property
    def notices(self) -> list[str]:
        if self.latest_date is None and not self.files_waiting:
            return [_EMPTY]
        causes = []
        if self.files_waiting:
            causes.append(f"{counted(self.files_waiting, 'file')} received but not yet loaded")
        if not self.has_marts:
            causes.append("the marts are not built yet")
        elif self.are_marts_behind:
            causes.append("the marts are behind the loaded files")
        return [f"Not up to date: {cause}. `clearday run` finishes the work." for cause in causes]


_EMPTY = (
    "No files yet. Load some with `clearday run PATH`, or try simulated ones with `clearday demo`."
)


def freshness(connection: Connection) -> Freshness:
    return fetch_as(Freshness, connection, _FRESHNESS, [resources.mart_names()])[0]


# A refused file may have no date but the day on which it came, so loaded files decide.
_FRESHNESS = """
    select
        coalesce(max(business_date) filter (where status = 'loaded'), max(business_date))
            as latest_date,
        count(*) filter (where step <> 'done' or status is null) as files_waiting,
        (select bool_and(to_regclass('marts.' || name) is not null) from unnest(%s::text[]) as name)
            as has_marts,
        exists (select from ledger.changed_files)
            or not exists (select from ledger.state where name = 'marts' and value <> '')
            as are_marts_behind
    from ledger.files
"""
