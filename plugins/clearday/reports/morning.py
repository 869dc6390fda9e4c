"""The morning's questions: did every file come, what money moves, and what needs action."""

from dataclasses import dataclass
from datetime import date, datetime

from clearday.reports.actions import Actions, open_actions
from clearday.reports.fetching import fetch_as
from clearday.reports.freshness import Freshness
from clearday.reports.payments import Payment, payments_between
from clearday.reports.status_lines import Topic, topics_of
from clearday.warehouse import Connection


@dataclass(frozen=True)
class Arrival:
    feed: str
    business_date: date
    status: str
    deadline: datetime | None
    arrived_at: datetime | None
    file_count: int
    records_read: int | None
    records_rejected: int | None
    records_dropped: int | None
    files_refused: int = 0
    status_in_words: str = ""

    @property
    def has_come(self) -> bool:
        return self.arrived_at is not None

    @property
    def worst_status(self) -> str:
        """A good file does not hide a refused one."""
        return "refused" if self.files_refused and self.has_come else self.status


@dataclass(frozen=True)
class RefusedFile:
    file_id: int
    file_name: str
    business_date: date
    reason: str
    record_number: int | None
    found: str | None


@dataclass(frozen=True)
class Morning:
    business_date: date
    feeds: list[Arrival]
    missing_since: list[Arrival]
    """Deadlines of later days that have passed with no file. Empty if the user chose the day."""
    refused_files: list[RefusedFile]
    settlement_dates: list[date]
    """The days on which money moves, from the business date to the settlement day after it."""
    payments: list[Payment]
    topics: list[Topic]
    actions: Actions

    def payments_by_day(self) -> dict[date, list[Payment]]:
        days = sorted({payment.settlement_date for payment in self.payments})
        return {day: [one for one in self.payments if one.settlement_date == day] for day in days}


def read_morning(
    connection: Connection, state: Freshness, chosen: date | None, *, with_largest: bool = True
) -> Morning | None:
    """None while there is nothing to show. The latest day also answers for all that came since."""
    day = chosen or state.latest_date
    if not (day and state.can_be_shown):
        return None
    values = {"day": day, "until": chosen or date.max}
    arrivals = fetch_as(Arrival, connection, _ARRIVALS, values)
    days = [one for (one,) in connection.execute(_SETTLEMENT_DATES, values)]
    payments = payments_between(connection, day, max(days, default=day))
    return Morning(
        business_date=day,
        feeds=[one for one in arrivals if one.business_date == day],
        missing_since=[one for one in arrivals if one.business_date > day],
        refused_files=_refused(connection, values),
        settlement_dates=sorted({*days, *(payment.settlement_date for payment in payments)}),
        payments=payments,
        topics=topics_of(connection, day),
        actions=open_actions(connection, values["until"], with_largest=with_largest),
    )


def _refused(connection: Connection, values: dict[str, date]) -> list[RefusedFile]:
    file_ids = [file_id for (file_id,) in connection.execute(_REFUSED_IDS, values)]
    return fetch_as(RefusedFile, connection, _REFUSED, [file_ids]) if file_ids else []


_ARRIVALS = """
    select feed, business_date, status, deadline, arrived_at,
        file_count, records_read, records_rejected, records_dropped, files_refused, status_in_words
    from marts.fct_feed_arrivals
    where business_date between %(day)s and %(until)s
        and (business_date = %(day)s or is_expected and status = 'missing')
    order by business_date, feed collate "C"
"""

_REFUSED = """
    select distinct on (file_id)
        file_id, file_name, business_date, message as reason, record_number, found
    from marts.fct_findings
    where outcome = 'refuse' and file_id = any(%s)
    order by file_id, message
"""

_REFUSED_IDS = """
    select file_id from marts.fct_files
    where is_open_refusal and (
        business_date between %(day)s and %(until)s or received_on between %(day)s and %(until)s
    )
"""

_SETTLEMENT_DATES = """
    select calendar_date from marts.dim_dates where calendar_date = %(day)s and is_settlement_day
    union all
    select next_settlement_date from marts.dim_dates
    where calendar_date = %(day)s and next_settlement_date is not null
    order by 1
"""
