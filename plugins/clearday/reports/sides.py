"""Ours beside theirs, for the kinds of item that have two sides."""

from collections.abc import Iterable
from dataclasses import dataclass

from clearday.reports.actions import ActionItem
from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection


@dataclass(frozen=True)
class Term:
    name: str
    ours: object
    theirs: object
    differs: bool


@dataclass(frozen=True)
class Sides:
    ours: str
    theirs: str
    """What each side is."""
    terms: list[Term]


def sides_of(connection: Connection, item: ActionItem) -> Sides | None:
    for prefixes, (ours, theirs, query) in _KINDS.items():
        if item.kind.startswith(prefixes):
            for row in fetch(connection, query, vars(item)):
                return Sides(ours, theirs, list(_terms(row)))
    return None


def sides_of_pair(connection: Connection, item: ActionItem, partner: ActionItem) -> Sides | None:
    ours, theirs = (item, partner) if item.kind == "trade_uncompared" else (partner, item)
    for row in fetch(connection, _NEAR_MISS, vars(ours) | {"advisory": theirs.reference}):
        return Sides("Our trade", "Their advisory", list(_terms(row)))
    return None


def _terms(row: Row) -> Iterable[Term]:
    """A mart that names the differences knows of tolerances, and of terms that are not compared."""
    for name in (one.removeprefix("our_") for one in row if one.startswith("our_")):
        ours, theirs = row[f"our_{name}"], row.get(f"their_{name}")
        if f"their_{name}" in row and (ours, theirs) != (None, None):
            named = row.get("differing_fields")
            differs = ours != theirs and name not in _OWN_IDS if named is None else name in named
            yield Term(name, ours, theirs, differs)


def _paired(*names: str) -> str:
    return ", ".join(f"ours.{name} as our_{name}, theirs.{name} as their_{name}" for name in names)


_OWN_IDS = ("transaction_id", "xref")
_DEAL = ("cusip", "quantity", "trade_date", "settlement_date")

_LOAN = """
    select * from marts.fct_loan_breaks where break_id = %(action_item_id)s
    order by business_date desc limit 1
"""

_BOOK = """
    select * from marts.fct_book_breaks
    where break_id = %(action_item_id)s and (reference = %(reference)s or reference is null)
    order by business_date desc limit 1
"""

_CHECK = """
    select computed as our_figure, reported as their_figure from marts.fct_{}_reconciliation
    where (business_date, participant_id, check_name, abs(difference))
        = (%(opened_on)s, %(participant_id)s, %(reference)s, %(amount_at_stake)s)
        and cusip is not distinct from %(cusip)s
"""

_SUMMARY = """
    select computed_quantity as our_quantity, reported_quantity as their_quantity,
        computed_amount as our_amount, reported_amount as their_amount
    from marts.fct_nscc_reconciliation
    where is_break and (business_date, cusip, file_id) = (%(opened_on)s, %(cusip)s, %(file_id)s)
        and record_number is not distinct from %(record_number)s
        and abs(reported_amount - computed_amount) is not distinct from %(amount_at_stake)s
"""

_ANSWER = f"""
    select {_paired(*_DEAL, "price", "settlement_amount")}
    from marts.fct_correspondent_trades as ours
    inner join marts.fct_nscc_trades as theirs
        on (answers_file_id, answers_record_number) = (ours.file_id, ours.record_number)
    where (ours.file_id, ours.record_number) = (%(file_id)s, %(record_number)s)
    order by theirs.business_date desc, theirs.record_number desc
"""

_TRADES = _paired(*_OWN_IDS, *_DEAL, "start_date", "price_or_rate", "start_amount", "amount")

_NEAR_MISS = f"""
    select {_TRADES}
    from marts.fct_trades as ours
    inner join marts.fct_trades as theirs on theirs.trade_id = ours.probable_trade_id
    where (ours.transaction_id, ours.file_id) = (%(reference)s, %(file_id)s)
        and theirs.transaction_id = %(advisory)s
"""

# Where no advisory is probably the trade, the nearest in money is shown as a guess.
_NEAREST = f"""
    select {_TRADES}
    from marts.fct_trades as {{this}}
    cross join lateral (
        select trades.* from ledger.items
        inner join marts.fct_trades as trades
            on (trades.transaction_id, trades.file_id) = (items.reference, items.file_id)
        where items.kind = '{{other_kind}}'
            and (items.service, items.participant_id, items.contra_id, items.cusip)
                = (%(service)s, %(participant_id)s, %(contra_id)s, %(cusip)s)
        order by abs(trades.amount - {{this}}.amount), trades.trade_id
        limit 1
    ) as {{other}}
    where ({{this}}.transaction_id, {{this}}.file_id) = (%(reference)s, %(file_id)s)
"""

_KINDS = {
    ("loan_",): ("Our contract", "The contra's", _LOAN),
    ("book_",): ("Our book", "The clearing house", _BOOK),
    ("gcf_break",): ("We compute", "FICC reports", _CHECK.format("gcf")),
    ("gsd_break",): ("We compute", "FICC reports", _CHECK.format("gsd")),
    ("nscc_break",): ("Accepted trades", "NSCC's summary", _SUMMARY),
    ("nscc_pended", "nscc_house_rejected", "nscc_terms_differ"): (
        "We sent",
        "NSCC returned",
        _ANSWER,
    ),
    ("trade_uncompared",): (
        "Our trade",
        "Their nearest advisory",
        _NEAREST.format(this="ours", other="theirs", other_kind="trade_advisory"),
    ),
    ("trade_advisory",): (
        "Our nearest uncompared trade",
        "Their advisory",
        _NEAREST.format(this="theirs", other="ours", other_kind="trade_uncompared"),
    ),
}
