"""The sheets of the workbook that goes to a counterparty."""

from collections.abc import Iterator
from datetime import date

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


def export_sheets(
    connection: Connection, day: date | None, contra: str | None
) -> Iterator[tuple[str, Result]]:
    """Read each result before asking for the next. With no day, whatever is open now."""
    load_exactly(connection)
    sheets = {"Action items": _ACTION_ITEMS, "Trades": _TRADES, "Loan breaks": _LOAN_BREAKS}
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
            cursor.execute(_ITEMS + query, {"day": day, "contra": contra and firm_number(contra)})
            yield title, Result.of(cursor)


_IS_THEIRS = f"(%(contra)s::text is null or {firm_number_sql('contra_id')} = %(contra)s)"

_ITEMS = f"""
    with items as not materialized (
        select * from marts.fct_action_items
        where opened_on <= coalesce(%(day)s::date, 'infinity') and {_IS_THEIRS}
    )
"""

_ACTION_ITEMS = f"select {EXPORTED} from items order by {MOST_URGENT_FIRST}"

_TRADES = """
    select service, participant_id, contra_id, transaction_id, xref, contra_xref, status,
        is_cancel_requested, transaction_type, cusip, quantity, price_or_rate, start_amount, amount,
        trade_date, start_date, settlement_date
    from marts.fct_trades
    where (service, participant_id, transaction_id, file_id) in (
        select service, participant_id, reference, file_id from items
    )
    order by amount desc nulls last, trade_id
"""

_LOAN_BREAKS = f"""
    select business_date, participant_id, contra_id, cusip, direction, our_xref, break_type,
        array_to_string(differing_fields, ', ') as differing_fields, age_days, amount_at_stake,
        {", ".join(f"our_{term}, their_{term}" for term in _LOAN_TERMS)}, break_id
    from marts.fct_loan_breaks
    where {_IS_THEIRS} and (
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
