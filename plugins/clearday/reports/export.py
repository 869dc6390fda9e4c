"""The sheets of the workbook of open items: our own, or the one that goes to a counterparty."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from clearday.core.errors import UsageError
from clearday.core.text import firm_number, firm_number_sql
from clearday.reports.actions import MOST_URGENT_FIRST
from clearday.reports.item_list import EXPORTED
from clearday.reports.result import Result, load_exactly
from clearday.warehouse import Connection, has_relation

_LOAN_TERMS = (
    *("quantity", "amount", "rebate_rate", "collateral_type", "delivery_date", "term_date"),
    *("margin_percent", "rounding_direction", "rounding_factor", "dividend_rate"),
)
_BOOK_TERMS = (
    *("side", "cusip", "quantity", "amount", "trade_date", "settlement_date", "contra_id"),
    *("start_date", "start_amount"),
)


# Lists of what is allowed, so that a new kind or column stays ours until someone decides otherwise.
_SHARED_KINDS = [
    *("trade_advisory", "trade_uncompared", "trade_cancel_requested", "trade_deleted"),
    *("repo_interest_break", "loan_mismatch", "loan_they_know", "loan_we_know"),
    *("cost_basis_requested", "cost_basis_rejected"),
]
_SHARED_COLUMNS = (
    "service, kind, participant_id, contra_id, reference, cusip, amount_at_stake, opened_on, "
    "age_days, deadline, action_item_id, title"
)
_FICC = {"GSD", "GCF"}
"""These number their members alike. The other services go by DTC's and NSCC's numbers."""


def export_sheets(
    connection: Connection,
    day: date | None,
    contra: str | None,
    *,
    services: Sequence[str] = (),
    internal: bool = False,
) -> Iterator[tuple[str, Result]]:
    """Read each result before asking for the next. With no day, whatever is open now.

    A contra's workbook has only what is theirs to see, unless it is for `internal` use.
    """
    load_exactly(connection)
    is_sent = contra is not None and not internal
    values = {
        "day": day,
        "contra": contra and firm_number(contra),
        "services": list(services) or None,
        "kinds": _SHARED_KINDS if is_sent else None,
    }
    if is_sent and not services:
        _require_one_firm(connection, values)
    items = _SHARED_ITEMS if is_sent else _ACTION_ITEMS
    sheets = {"Action items": items, "Trades": _TRADES, "Loan breaks": _LOAN_BREAKS}
    if contra is None:
        sheets["GCF breaks"] = _GCF_BREAKS
    # The first release's marts, which stand until an upgrade's first build, have none of these.
    if contra is None and has_relation(connection, "marts.fct_book_breaks"):
        sheets |= {
            "GSD breaks": _GSD_BREAKS,
            "NSCC breaks": _NSCC_BREAKS,
            "Book breaks": _BOOK_BREAKS,
        }
    if contra is None and has_relation(connection, "marts.fct_payment_reasons"):
        sheets |= {"Payments": _PAYMENTS, "Payment reasons": _PAYMENT_REASONS}
    for title, query in sheets.items():
        with connection.cursor("sheet") as cursor:
            cursor.itersize = 2000
            cursor.execute(_ITEMS + query, values)
            yield title, Result.of(cursor)


def _require_one_firm(connection: Connection, values: Mapping[str, object]) -> None:
    query = f"{_ITEMS} select service from items union select 'Loanet' from ({_LOAN_BREAKS}) as b"
    services = {service for (service,) in connection.execute(query, values)}
    if services & _FICC and services - _FICC:
        options = " ".join(f"--service {service}" for service in sorted(services))
        raise UsageError(
            "This number has items at FICC and elsewhere, where it may be another firm's. "
            f"Give those of these that are the firm's: {options}"
        )


_IS_THEIRS = f"(%(contra)s::text is null or {firm_number_sql('contra_id')} = %(contra)s)"

_IS_WANTED = """
    (%(services)s::text[] is null or {service} = any(%(services)s))
    and (%(kinds)s::text[] is null or {kind} = any(%(kinds)s))
"""

_ITEMS = f"""
    with items as not materialized (
        select * from marts.fct_action_items
        where opened_on <= coalesce(%(day)s::date, 'infinity') and {_IS_THEIRS}
            and {_IS_WANTED.format(service="service", kind="kind")}
    )
"""

_ACTION_ITEMS = f"select {EXPORTED} from items order by {MOST_URGENT_FIRST}"
_SHARED_ITEMS = f"select {_SHARED_COLUMNS} from items order by {MOST_URGENT_FIRST}"

_TRADES = f"""
    select service, participant_id, contra_id, transaction_id, xref, contra_xref, status,
        is_cancel_requested, transaction_type, cusip, quantity, price_or_rate, start_amount, amount,
        trade_date, start_date, settlement_date
    from marts.fct_trades
    where {_IS_THEIRS} and (service, participant_id, transaction_id, file_id) in (
        select service, participant_id, reference, file_id from items
    )
    order by amount desc nulls last, trade_id
"""

_IS_WANTED_LOAN = _IS_WANTED.format(service="'Loanet'", kind="'loan_' || break_type")

_LOAN_BREAKS = f"""
    select business_date, participant_id, contra_id, cusip, direction, our_xref, break_type,
        array_to_string(differing_fields, ', ') as differing_fields, age_days, amount_at_stake,
        {", ".join(f"our_{term}, their_{term}" for term in _LOAN_TERMS)}, break_id
    from marts.fct_loan_breaks
    where {_IS_THEIRS} and {_IS_WANTED_LOAN} and (
        business_date = %(day)s
        or %(day)s is null and (break_id, file_id) in (select action_item_id, file_id from items)
    )
    order by amount_at_stake desc nulls last, break_id
"""

_BOOK_BREAKS = f"""
    , chosen as (
        select * from marts.fct_book_breaks where business_date = %(day)s
        union all
        select breaks.* from marts.fct_book_breaks as breaks
        where %(day)s is null and (break_id, opened_on, age_days) in (
            select action_item_id, opened_on, age_days from items
        )
    )

    select business_date, feed, service, reference, break_type,
        array_to_string(differing_fields, ', ') as differing_fields, age_days, amount_at_stake,
        {", ".join(f"our_{term}, their_{term}" for term in _BOOK_TERMS)},
        probable_reference, probable_reason, file_name, record_number, their_file_name,
        their_record_number, break_id
    from chosen
    order by amount_at_stake desc nulls last, break_id
"""

_GCF_BREAKS = """
    select business_date, participant_id, check_name, cusip, reported, computed, difference
    from marts.fct_gcf_reconciliation
    where is_break and (
        business_date = %(day)s
        or %(day)s is null and file_id in (select file_id from items where kind = 'gcf_break')
    )
    order by business_date desc, abs(difference) desc, participant_id, check_name, cusip
"""

_GSD_BREAKS = """
    select business_date, participant_id, cycle, check_name, cusip, reported, computed, difference
    from marts.fct_gsd_reconciliation
    where is_break and (
        business_date = %(day)s
        or %(day)s is null and file_id in (select file_id from items where kind = 'gsd_break')
    )
    order by business_date desc, abs(difference) desc, participant_id, cycle, check_name, cusip
"""

_NSCC_BREAKS = """
    select business_date, participant_id, cusip, trade_date, settlement_date, market,
        reported_quantity, computed_quantity, reported_amount, computed_amount
    from marts.fct_nscc_reconciliation
    where is_break and (
        business_date = %(day)s
        or %(day)s is null and (file_id, record_number) in (
            select file_id, record_number from items where kind = 'nscc_break'
        )
    )
    order by business_date desc, participant_id, cusip, trade_date, settlement_date, market
"""

_FROM_THE_DAY_ON = "settlement_date >= coalesce(%(day)s::date, (table marts.dim_today))"

_PAYMENTS = f"""
    select settlement_date, source, participant_id,
        case when amount is null then 'not known' when amount < 0 then 'pay'
            when amount > 0 then 'receive' end as direction,
        amount, standing, unconfirmed_to_pay, unconfirmed_to_receive, unpriced_count
    from marts.fct_payments
    where {_FROM_THE_DAY_ON}
    order by settlement_date, source collate "C", participant_id collate "C"
"""

_PAYMENT_REASONS = f"""
    select settlement_date, source, participant_id, standing, reason, action_item_id, file_name,
        record_number
    from marts.fct_payment_reasons
    where {_FROM_THE_DAY_ON}
    order by settlement_date, source collate "C", participant_id collate "C", reason collate "C"
"""
