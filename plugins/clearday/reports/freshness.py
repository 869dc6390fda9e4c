"""Whether the marts hold all that has been received."""

from dataclasses import dataclass
from datetime import date

from clearday.core.text import counted
from clearday.ledger import register
from clearday.reports.fetching import fetch
from clearday.warehouse import Connection, marts, scalar


@dataclass(frozen=True)
class Freshness:
    """How far the marts can be trusted to hold what has been received."""

    latest_date: date | None
    has_files: bool
    files_waiting: int
    has_marts: bool
    is_being_restored: bool = False

    @property
    def can_be_shown(self) -> bool:
        return self.has_marts and self.latest_date is not None

    @property
    def notices(self) -> list[str]:
        if not (self.has_files or self.files_waiting):
            return [_EMPTY]
        causes = []
        if self.files_waiting:
            causes.append(f"{counted(self.files_waiting, 'file')} waiting for the next build")
        if not self.has_marts:
            causes.append(marts.NOT_BUILT)
        if self.is_being_restored and not causes:
            causes.append("items are as in the backup until its failed files load")
        return [f"Not up to date: {cause}. `clearday run` finishes the work." for cause in causes]


_EMPTY = (
    "No files yet. Load some with `clearday run PATH`, or try simulated ones with `clearday demo`."
)


def freshness(connection: Connection) -> Freshness:
    [found] = fetch(connection, _FRESHNESS)
    has_marts = marts.are_built(connection)
    return Freshness(
        latest_date=scalar(connection, "table marts.dim_today") if has_marts else None,
        has_marts=has_marts,
        is_being_restored=register.is_being_restored(connection),
        **found,
    )


_FRESHNESS = """
    select
        exists (select from ledger.files where business_date is not null) as has_files,
        (select count(*) from ledger.waiting_files) as files_waiting
"""
