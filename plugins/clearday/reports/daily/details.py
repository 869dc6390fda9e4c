"""What the page shows beyond the morning view. Every list has a limit and knows its full length."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection

_LIMITS = {"history_days": 10, "ladder_days": 10, "checks": 15, "rules": 25, "examples": 3}


@dataclass(frozen=True)
class Details:
    record_counts: dict[str, list[int]]
    """For each feed, on its latest days up to this one."""
    ladder: list[Row]
    checks: dict[str, list[Row]]
    """By service, the breaks first."""
    finding_groups: list[list[Row]]
    """The first findings of each rule in each file."""


def read_details(connection: Connection, day: date) -> Details:
    values = {"day": day, **_LIMITS}
    record_counts = defaultdict(list)
    for feed, count in connection.execute(_RECORD_COUNTS, values):
        record_counts[feed].append(count)
    findings = fetch(connection, _FINDINGS, values)
    return Details(
        record_counts=record_counts,
        ladder=fetch(connection, _LADDER, values),
        checks={
            service: fetch(connection, _CHECKS, values | {"service": service})
            for service in ("GSD", "GCF")
            if fetch(connection, _WAS_EVER_CHECKED, [service])
        },
        finding_groups=[list(group) for _, group in groupby(findings, lambda row: row["place"])],
    )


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

_LADDER = """
    select
        settlement_date,
        sum(net_amount) filter (where service = 'GSD') as gsd,
        sum(net_amount) filter (where service = 'GCF') as gcf,
        sum(net_amount) filter (where service = 'NSCC') as nscc,
        sum(net_amount) as net,
        count(*) over () as full_length
    from marts.fct_net_positions
    where settlement_date > %(day)s
    group by settlement_date
    order by settlement_date
    limit %(ladder_days)s
"""

_WAS_EVER_CHECKED = "select true as found from marts.fct_ficc_checks where service = %s limit 1"

_CHECKS = """
    select *, count(*) over () as full_length,
        count(*) filter (where result = 'break') over () as breaks
    from marts.fct_ficc_checks
    where service = %(service)s and business_date = %(day)s and result <> 'not_checked'
    order by result = 'break' desc, abs(difference) desc, participant_id, check_title, cusip
    limit %(checks)s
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
