"""How the firm's own books agreed with the clearing houses."""

from dataclasses import dataclass, fields
from datetime import date, timedelta
from decimal import Decimal

from clearday.reports.fetching import fetch_as
from clearday.warehouse import Connection

_SHOWN_FOR = timedelta(days=30)


@dataclass(frozen=True)
class BookMatch:
    business_date: date
    feed: str | None
    file_name: str
    service: str
    is_awaiting_file: bool
    our_row_count: int
    their_trade_count: int
    withheld_count: int
    break_count: int
    amount_at_stake: Decimal
    match_percent: Decimal | None
    out_of_scope_count: int | None = None


def book_matches(connection: Connection, day: date) -> list[BookMatch]:
    """Of each feed's books of its last date by that day."""
    return fetch_as(BookMatch, connection, _LATEST, {"day": day, "since": day - _SHOWN_FOR})


# From an upgrade to its first build, the mart may lack the last column.
_LATEST = f"""
    select {", ".join(field.name for field in fields(BookMatch)[:-1])},
        (to_jsonb(books) ->> 'out_of_scope_count')::int as out_of_scope_count
    from (
        select *, max(business_date) over (partition by feed) as latest
        from marts.fct_book_match_rates
        where business_date between %(since)s and %(day)s
    ) as books
    where business_date = latest
    order by feed collate "C", service, file_name collate "C"
"""
