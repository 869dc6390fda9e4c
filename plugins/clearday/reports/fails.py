"""The deliveries that were failing at GSD at the end of a day."""

from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal

from clearday.reports.fetching import fetch
from clearday.warehouse import Connection

_LARGEST_LISTED = 12


@dataclass(frozen=True)
class Fail:
    participant_id: str
    obligation_id: str
    cusip: str | None
    quantity: Decimal | None
    """What we are to receive is positive."""
    amount: Decimal | None
    failing_since: date


@dataclass(frozen=True)
class Fails:
    count: int
    largest: list[Fail]


_COLUMNS = [field.name for field in fields(Fail)]


def open_fails(connection: Connection, day: date) -> Fails:
    rows = fetch(connection, _OPEN, {"day": day})
    return Fails(
        count=rows[0]["count"] if rows else 0,
        largest=[Fail(**{name: row[name] for name in _COLUMNS}) for row in rows],
    )


_OPEN = f"""
    select {", ".join(_COLUMNS)}, count(*) over () as count
    from marts.fct_gsd_obligations
    where is_fail and first_reported_on <= %(day)s and coalesce(closed_on, 'infinity') > %(day)s
    order by amount desc nulls last, participant_id, obligation_id collate "C"
    limit {_LARGEST_LISTED}
"""
