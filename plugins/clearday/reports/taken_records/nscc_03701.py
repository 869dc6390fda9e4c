"""Our rejected trades that NSCC has accepted."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from clearday.ledger.files import LedgerFile
from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection

ANSWERED_IN = "nscc-utc"

_TRADE = {
    "xref": (),
    "participant": ("submitter_id",),
    "kind": ("trade_type", "reversal"),
    "trade_date": ("trade_date",),
    "cusip": ("cusip",),
    "side": ("submitter_side",),
}
_DEAL = {"contra": ("buyer_id", "seller_id"), "quantity": ("quantity",), "price": ("price",)}
"""The terms that an answer must have, each unless one of these fields of ours is at fault."""


def taken(connection: Connection, file: LedgerFile) -> Iterator[tuple[int, str]]:
    """One acceptance stands for one record, and goes first to that which has the most terms."""
    of_file = {"load": file.load_id, "file": file.file_id, "day": file.business_date}
    answers = fetch(connection, _ACCEPTANCES, of_file)
    used: set[int] = set()

    @cache
    def answers_by(terms: tuple[str, ...]) -> dict[tuple[object, ...], list[int]]:
        places = defaultdict(list)
        for place, answer in enumerate(answers):
            places[tuple(answer[term] for term in terms)].append(place)
        return places

    records = fetch(connection, _REJECTS, of_file) if answers else []
    for record in sorted(records, key=lambda record: -len(_known_terms(record))):
        terms = _known_terms(record)
        fitting = answers_by(terms).get(tuple(record[term] for term in terms), [])
        while fitting and fitting[-1] in used:
            fitting.pop()
        if fitting:
            used.add(fitting[-1])
            yield record["record_number"], answers[fitting[-1]]["why"]


def _known_terms(record: Row) -> tuple[str, ...]:
    terms = _TRADE if record["xref"] and record["kind"] == "original" else _TRADE | _DEAL
    at_fault = set(record["at_fault"] or ())
    return tuple(
        term
        for term, fields in terms.items()
        if record[term] is not None and at_fault.isdisjoint(fields)
    )


_REJECTS = """
    select record_number, at_fault, coalesce(xref, '') as xref,
        ltrim(submitter_id, '0') as participant, trade_date, cusip, quantity, price,
        case when reversal = 'R' then 'reversal' when trade_type = 'C' then 'correction'
            else 'original' end as kind,
        case submitter_side when '1' then 'BUY' when '2' then 'SELL' end as side,
        ltrim(case submitter_side when '1' then seller_id when '2' then buyer_id end, '0') as contra
    from staging.nscc_03701__detail
    left join (
        select record_number, array_agg(field) as at_fault
        from ledger.findings, unnest(fields) as field
        where load_id = %(load)s and outcome = 'reject'
        group by record_number
    ) as faults using (record_number)
    where load_id = %(load)s and is_rejected
    order by record_number
"""

# An answer to another record of ours counts only if that is a later one with the control number.
_ACCEPTANCES = """
    select coalesce(client_order_id, '') as xref, ltrim(utc.participant_id, '0') as participant,
        record_kind as kind, trade_date, cusip, side, ltrim(contra_id, '0') as contra,
        quantity, price,
        'NSCC has accepted it: record ' || record_number || ' of ' || utc.file_name as why
    from marts.fct_nscc_trades as utc
    left join ledger.files as answered on answered.file_id = answers_file_id
    where market = '100' and outcome = 'accepted' and not is_repeat
        and utc.business_date >= %(day)s
        and coalesce(client_order_id, '') in (
            select coalesce(xref, '') from staging.nscc_03701__detail
            where load_id = %(load)s and is_rejected
        )
        and case when client_order_id is null
            then answers_file_id is null and utc.business_date <= %(day)s + 7
            else ((answered.business_date, answered.file_id) > (%(day)s, %(file)s)) is not false
        end
    order by utc.business_date desc, utc.file_id desc, record_number desc
"""
