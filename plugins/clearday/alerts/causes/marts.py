"""What the marts show: rejects, reconciliation breaks, deadlines and open items."""

import shlex
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Any

from psycopg.rows import namedtuple_row

from clearday.alerts.model import ABOUT_MONEY, RECENT, Alert
from clearday.core.text import counted, dollars
from clearday.settings import Alerts, Settings
from clearday.settings.business_days import Calendar
from clearday.warehouse import Connection, has_relation

KINDS = ABOUT_MONEY


def find(connection: Connection, settings: Settings, now: datetime) -> Iterator[Alert]:
    yield from _rejects(connection, settings.alerts, now)
    yield from _gcf_breaks(connection)
    yield from _gcf_reversed_signs(connection)
    yield from _action_items(connection, settings, now.date())


def _rejects(connection: Connection, settings: Alerts, now: datetime) -> Iterator[Alert]:
    values = {"percent": settings.rejects_percent, "mended": _mended_files(connection)}
    for file in _rows(connection, _REJECTS, values):
        fates = ["rejected"] * bool(file.records_rejected) + ["dropped"] * bool(
            file.records_dropped
        )
        unknown = ""
        if file.amount and file.unknown_count:
            unknown = f", and the money at stake leaves out {file.unknown_count:,} with no amount"
        yield Alert(
            kind="rejects",
            cause=str(file.file_id),
            title=f"{file.file_name}: {file.records_rejected + file.records_dropped:,} of "
            f"{counted(file.records_read, 'record')} {' or '.join(fates)}",
            detail=f"They count in no figure{unknown}. "
            f"The first is record {file.record_number}, by {file.rule}: {file.message}",
            amount=file.amount,
            command=shlex.join(["clearday", "record", file.file_name, str(file.record_number)]),
            is_recent=now - file.received_at < RECENT,
        )


def _mended_files(connection: Connection) -> list[int]:
    if not has_relation(connection, "marts.fct_mended_files"):  # until an upgrade's first build
        return []
    return [one for (one,) in connection.execute("select file_id from marts.fct_mended_files")]


def _gcf_breaks(connection: Connection) -> Iterator[Alert]:
    for day in _rows(connection, _GCF_BREAKS, {"recent": RECENT}):
        query = (
            "select * from marts.fct_gcf_reconciliation "
            f"where is_break and business_date = '{day.business_date}'"
        )
        yield Alert(
            kind="gcf_break",
            cause=f"{day.participant_id} {day.business_date}",
            title=f"GCF does not reconcile for {day.participant_id} on {day.business_date}",
            detail=f"{counted(day.breaks, 'break')}. The largest is {day.check}: "
            f"reported {dollars(day.reported)}, computed {dollars(day.computed)}.",
            amount=abs(day.reported - day.computed),
            command=f'clearday sql "{query}"',
            is_recent=day.is_recent,
        )


def _gcf_reversed_signs(connection: Connection) -> Iterator[Alert]:
    query = "select * from marts.fct_gcf_reconciliation where is_sign_reversed"
    for day in _rows(connection, _GCF_REVERSED_SIGNS, {"recent": RECENT}):
        yield Alert(
            kind="gcf_break",
            cause=f"{day.participant_id} gcf_long_side",
            title=f"GCF positions of {day.participant_id} have the opposite sign",
            detail=f"Every position that FICC reports for {day.business_date} is the negative of "
            "the computed one. If that is so every day, change the setting gcf_long_side.",
            amount=day.amount,
            command=f'clearday sql "{query}"',
            is_recent=day.is_recent,
        )


def _action_items(connection: Connection, settings: Settings, today: date) -> Iterator[Alert]:
    calendar = Calendar(settings.calendar, "CBRS")
    # Counted from the last settlement day, so that no deadline comes into view on a holiday.
    last_open_day = calendar.settlement_day(today + timedelta(days=1), -1)
    values = {
        "horizon": calendar.settlement_day(last_open_day, settings.alerts.cost_basis_days),
        "amount": settings.alerts.action_amount,
        "age": settings.alerts.action_age_days,
    }
    for item in _rows(connection, _ACTION_ITEMS, values):
        subject = " ".join(filter(None, [item.title, item.subject]))
        yield Alert(
            kind="cost_basis_deadline" if item.is_cost_basis else "action_item",
            cause=item.action_item_id,
            title=f"Cost basis for {item.reference} is due by {item.deadline}"
            if item.is_cost_basis
            else f"{item.service}: {subject}, open since {item.opened_on}",
            detail=item.what_to_do,
            amount=item.amount_at_stake,
            command=_closer_look(item),
        )


def _closer_look(item: Any) -> str:
    if item.kind.startswith(("trade_", "repo_", "book_")) and item.kind != "trade_rejected":
        return shlex.join(["clearday", "trade", item.reference])
    if item.file_name and item.record_number:
        return shlex.join(["clearday", "record", item.file_name, str(item.record_number)])
    return "clearday status"


def _rows(connection: Connection, query: str, values: dict[str, Any]) -> list[Any]:
    return connection.cursor(row_factory=namedtuple_row).execute(query, values).fetchall()


_REJECTS = """
    with amounts as (
        select file_id, sum(amount_at_stake) as amount,
            count(*) - count(amount_at_stake) as unknown_count
        from marts.fct_action_items
        where kind in ('rejected_record', 'rejected_records') and state <> 'snoozed'
        group by file_id
    )

    select file_id, file_name, received_at, records_read, records_rejected, records_dropped,
        amount, unknown_count, first.*
    from ledger.files
    left join amounts using (file_id)
    cross join lateral (
        select record_number, rule, message from marts.fct_findings as findings
        where findings.file_id = files.file_id and outcome in ('reject', 'drop')
        order by is_consequence, record_number, rule
        limit 1
    ) as first
    where status = 'loaded'
        and (records_rejected + records_dropped) * 100.0 > records_read * %(percent)s
        and (file_id <> all(%(mended)s) or records_dropped * 100.0 > records_read * %(percent)s)
"""

_IS_RECENT_GCF_DAY = """
    business_date + %(recent)s > (select max(business_date) from marts.fct_gcf_reconciliation)
"""

_GCF_BREAKS = f"""
    select distinct on (business_date, participant_id)
        business_date, participant_id, reported, computed,
        concat_ws(' of ', check_title, cusip) as check,
        count(*) over (partition by business_date, participant_id) as breaks,
        {_IS_RECENT_GCF_DAY} as is_recent
    from marts.fct_ficc_checks
    where service = 'GCF' and result = 'break' and not is_sign_reversed
    order by business_date, participant_id, abs(reported - computed) desc, check_title, cusip
"""

_GCF_REVERSED_SIGNS = f"""
    select distinct on (participant_id)
        participant_id, business_date, sum(abs(difference)) as amount,
        {_IS_RECENT_GCF_DAY} as is_recent
    from marts.fct_gcf_reconciliation
    where is_sign_reversed
    group by participant_id, business_date
    order by participant_id, business_date desc
"""

# The kinds that are left out have alerts of their own.
_ACTION_ITEMS = """
    select *
    from marts.fct_action_items, cast(
        starts_with(kind, 'cost_basis') and kind <> 'cost_basis_received' as boolean
    ) as is_cost_basis
    where case
        when is_cost_basis then deadline <= %(horizon)s
        when kind in ('missing_file', 'refused_file', 'failed_file', 'rejected_records') then false
        when kind in ('gcf_break', 'dropped_records') then false
        else amount_at_stake >= %(amount)s or age_days >= %(age)s
    end
"""
