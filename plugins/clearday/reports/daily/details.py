"""What the page shows beyond the morning view. Every list has a limit and knows its full length."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import chain, groupby

from clearday.reports.fetching import Row, fetch
from clearday.reports.payments import Payment, Total, payments_between, total_of
from clearday.warehouse import Connection

_LIMITS = {"history_days": 10, "rules": 25, "examples": 3}


@dataclass(frozen=True)
class Rung:
    """The trades that settle on one later day."""

    settlement_date: date
    payments: list[Payment]
    by_source: dict[str, Total]
    net: Total


@dataclass(frozen=True)
class Details:
    record_counts: dict[str, list[int]]
    """For each feed, on its latest days up to this one."""
    ladder: list[Rung]
    finding_groups: list[list[Row]]
    """The first findings of each rule in each file."""

    @property
    def ladder_sources(self) -> list[str]:
        return sorted({source for rung in self.ladder for source in rung.by_source})


def read_details(connection: Connection, day: date) -> Details:
    values = {"day": day, **_LIMITS}
    record_counts = defaultdict(list)
    for feed, count in connection.execute(_RECORD_COUNTS, values):
        record_counts[feed].append(count)
    findings = fetch(connection, _FINDINGS, values)
    return Details(
        record_counts=record_counts,
        ladder=_ladder(connection, day),
        finding_groups=[list(group) for _, group in groupby(findings, lambda row: row["place"])],
    )


def _ladder(connection: Connection, after: date) -> list[Rung]:
    days: dict[date, dict[str, list[Payment]]] = defaultdict(lambda: defaultdict(list))
    for payment in payments_between(connection, after, date.max):
        if payment.is_of_trades and payment.settlement_date > after:
            days[payment.settlement_date][payment.source].append(payment)
    return [
        Rung(
            day,
            payments := list(chain(*sources.values())),
            {source: total_of(same) for source, same in sources.items()},
            total_of(payments),
        )
        for day, sources in sorted(days.items())
    ]


_RECORD_COUNTS = """
    select feed, coalesce(records_read, 0)
    from (
        select *, row_number() over (partition by feed order by business_date desc) as back
        from marts.fct_feed_arrivals
        where business_date <= %(day)s
    ) as days
    where back <= %(history_days)s
    order by business_date
"""

# A day may have a million findings, so only their keys are grouped.
_FINDINGS = """
    with findings as not materialized (
        select * from marts.fct_findings
        where business_date = %(day)s and file_status = 'loaded'
    ),

    groups as (
        select
            file_id,
            rule,
            count(*) as count,
            (array_agg(coalesce(record_number, 0) order by record_number))[:%(examples)s] as firsts,
            count(*) over () as full_length,
            row_number() over (
                order by bool_or(outcome in ('reject', 'drop')) desc, bool_or(is_consequence),
                    count(*) desc, file_id, rule
            ) as place
        from findings
        group by file_id, rule
        order by place
        limit %(rules)s
    ),

    examples as materialized (
        select distinct file_id, rule, count, full_length, place, unnest(firsts) as number
        from groups
    )

    select distinct on (place, number) findings.*, count, full_length, place
    from examples
    inner join findings using (file_id, rule)
    where coalesce(record_number, 0) = number
    order by place, number, message
"""
