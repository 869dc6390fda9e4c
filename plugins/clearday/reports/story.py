"""Everything that the marts know under one id or reference."""

from collections import defaultdict
from dataclasses import dataclass, field

from clearday.reports.actions import ActionItem, actions_about
from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection


@dataclass(frozen=True)
class Story:
    """Rows as their marts have them, oldest first."""

    trades: list[Row] = field(default_factory=list)
    """Each with its `events`."""
    obligations: list[Row] = field(default_factory=list)
    """The whole chain of each that has the id."""
    rejects: list[Row] = field(default_factory=list)
    correspondent_trades: list[Row] = field(default_factory=list)
    cost_basis_transfers: list[Row] = field(default_factory=list)
    nscc_trades: list[Row] = field(default_factory=list)
    """NSCC's answers to those, and the street's trades."""
    book_breaks: list[Row] = field(default_factory=list)
    """Each on the last day on which it was open."""
    loan_contracts: list[Row] = field(default_factory=list)
    """As they were last compared or sent."""
    action_items: list[ActionItem] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return self == Story()


def read_story(connection: Connection, typed: str) -> Story:
    spellings = _spellings(connection, typed)
    trades = _with_events(connection, fetch(connection, _TRADES, [spellings]))
    obligations = fetch(connection, _OBLIGATIONS, {"ids": spellings})
    ids = [trade["transaction_id"] for trade in trades]
    ids += [obligation["obligation_id"] for obligation in obligations]
    references = [*spellings, *_own_references(trades)]
    book_breaks = fetch(connection, _BOOK_BREAKS, {"references": [*references, *ids]})
    references += [row["reference"] or row["break_id"] for row in book_breaks]
    return Story(
        book_breaks=book_breaks,
        trades=trades,
        obligations=obligations,
        rejects=fetch(connection, _REJECTS, [references, [*spellings, *ids]]),
        correspondent_trades=fetch(connection, _CORRESPONDENT_TRADES, [spellings]),
        cost_basis_transfers=fetch(connection, _TRANSFERS, [spellings]),
        nscc_trades=fetch(connection, _NSCC_TRADES, [list(filter(None, spellings))] * 2),
        loan_contracts=fetch(connection, _LOAN_CONTRACTS, {"references": spellings}),
        action_items=actions_about(connection, [*references, *ids]),
    )


def positions_in(connection: Connection, cusip: str, limit: int) -> list[Row]:
    """The last to settle come first."""
    return fetch(connection, _POSITIONS, [cusip, limit])


def _spellings(connection: Connection, typed: str) -> list[str]:
    """As typed, in capitals, and in each mix of cases that the marts have."""
    others = fetch(connection, _IN_OTHER_CASE, {"typed": typed})
    return sorted({typed, typed.upper(), *(row["reference"] for row in others)})


def _with_events(connection: Connection, trades: list[Row]) -> list[Row]:
    keys = [[trade[key] for trade in trades] for key in ("transaction_id", "trade_id")]
    events = defaultdict(list)
    for event in fetch(connection, _EVENTS, keys):
        events[event["trade_id"]].append(event)
    return [trade | {"events": events[trade["trade_id"]]} for trade in trades]


def _own_references(trades: list[Row]) -> set[str]:
    """An advisory's reference is the contra's, so our rejects under it are another trade's."""
    return {
        event["xref"]
        for trade in trades
        if trade["events"][0]["status_after"] != "advisory"
        for event in trade["events"]
        if event["xref"]
    }


_IN_OTHER_CASE = """
    select distinct reference from marts.fct_references
    where upper(reference collate "C") = upper(%(typed)s collate "C")
        and upper(reference collate "C") <> reference
"""

_LOAN_CONTRACTS = """
    select * from marts.fct_loan_contracts
    where xref = any(%(references)s) and business_date = (
        select max(business_date) from marts.fct_loan_contracts where xref = any(%(references)s)
    )
    order by participant_id, zone, record_number
"""

# `offset 0` keeps the planner on the index of references, whatever it guesses of the order.
_TRADES = """
    select * from (
        select * from marts.fct_trades where known_references && %s::text[] offset 0
    ) as trades
    order by first_event_date, trade_id collate "C"
"""

_EVENTS = """
    select * from marts.fct_trade_events
    where transaction_id = any(%s) and trade_id = any(%s)
    order by event_number
"""

_OBLIGATIONS = """
    select * from marts.fct_gsd_obligations
    where original_obligation_id = any(%(ids)s::text[] || array(
        select original_obligation_id from marts.fct_gsd_obligations
        where obligation_id = any(%(ids)s)
    ))
    order by participant_id, first_reported_on, record_number
"""

_TRANSFERS = """
    select * from marts.fct_cost_basis_transfers
    where control_number = any(%s)
    order by first_seen_on, acats_sequence, transfer_id collate "C"
"""

_BOOK_BREAKS = """
    select * from (
        select distinct on (break_id) * from marts.fct_book_breaks
        where reference = any(%(references)s)
            or their_reference <> reference and their_reference = any(%(references)s)
        order by break_id, business_date desc
    ) as breaks
    order by business_date, break_id collate "C"
"""

_REJECTS = """
    select * from marts.fct_trade_rejects
    where xref = any(%s) or transaction_id = any(%s)
    order by rejected_at, record_number
"""

_CORRESPONDENT_TRADES = """
    select * from marts.fct_correspondent_trades
    where xref = any(%s)
    order by submitter_id, business_date, file_name collate "C", record_number
"""

# The coalesce is the index's.
_NSCC_TRADES = """
    select * from marts.fct_nscc_trades
    where coalesce(client_order_id, '') = any(%s) or execution_id = any(%s)
    order by participant_id, business_date, file_name collate "C", record_number
"""

_POSITIONS = """
    select * from marts.fct_net_positions where cusip = upper(%s)
    order by settlement_date desc, service, participant_id
    limit %s
"""
