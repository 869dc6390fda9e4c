"""Whether the marts hold all that has been received."""

from dataclasses import dataclass
from datetime import date

from clearday.core.text import counted
from clearday.reports.fetching import ARE_MARTS_OUTDATED, fetch_as
from clearday.warehouse import Connection


@dataclass(frozen=True)
class Freshness:
    """How far the marts can be trusted to hold what has been received."""

    latest_date: date | None
    files_waiting: int
    has_marts: bool
    are_marts_outdated: bool

    @property
    def can_be_shown(self) -> bool:
        return self.has_marts and self.latest_date is not None

    @property
    def notices(self) -> list[str]:
        if self.latest_date is None and not self.files_waiting:
            return [_EMPTY]
        causes = []
        if self.files_waiting:
            causes.append(f"{counted(self.files_waiting, 'file')} waiting for the next build")
        if not self.has_marts:
            causes.append("the marts are not built yet")
        elif self.are_marts_outdated:
            causes.append("the marts were built by an earlier release")
        return [f"Not up to date: {cause}. `clearday run` finishes the work." for cause in causes]


_EMPTY = (
    "No files yet. Load some with `clearday run PATH`, or try simulated ones with `clearday demo`."
)


def freshness(connection: Connection) -> Freshness:
    return fetch_as(Freshness, connection, _FRESHNESS)[0]


# A refused file may have no date but the day on which it came, so loaded files decide.
_FRESHNESS = f"""
    select
        coalesce(max(business_date) filter (where status = 'loaded'), max(business_date))
            as latest_date,
        (select count(*) from ledger.waiting_files) as files_waiting,
        to_regclass('marts.fct_action_items') is not null as has_marts,
        {ARE_MARTS_OUTDATED} as are_marts_outdated
    from ledger.files
"""
