"""Files that were refused, or are far larger or smaller than usual."""

import shlex
from collections.abc import Iterator
from datetime import datetime

from clearday.alerts.model import RECENT, Alert
from clearday.core.text import counted
from clearday.settings import Alerts
from clearday.warehouse import Connection

KINDS = ("refused_file", "record_count")


def refused(connection: Connection, now: datetime) -> Iterator[Alert]:
    """At once, and not when a build has published them: they silence their days' deadlines."""
    for file_id, name, received_at, reason in connection.execute(_REFUSED):
        yield Alert(
            kind="refused_file",
            cause=str(file_id),
            title=f"{name} was refused",
            detail=f"{reason} None of it counts in any figure. Have it sent again under "
            "the same name, or set it aside with: "
            f"clearday withdraw {shlex.quote(name)} --why REASON",
            command="clearday status",
            is_recent=now - received_at < RECENT,
        )


def unusual_counts(connection: Connection, settings: Alerts, now: datetime) -> Iterator[Alert]:
    values = {"factor": settings.record_count_factor, "now": now, "recent": RECENT}
    for file_id, name, day, count, usual, is_recent in connection.execute(_UNUSUAL, values):
        yield Alert(
            kind="record_count",
            cause=str(file_id),
            title=f"{name} has {counted(count, 'record')}, where about {usual:,} are usual",
            detail="It is loaded. If it is the wrong file, take it out with: "
            f"clearday withdraw {shlex.quote(name)} --why REASON",
            command=f"clearday status --date {day}",
            is_recent=is_recent,
        )


# A good copy under the same name mends it. A later day's file under that name does not.
_REFUSED = """
    with readings as (
        select file_id, file_name, received_at, is_withdrawn, reading.load_id, state,
            reading.business_date
        from ledger.files inner join ledger.last_readings as reading using (file_id)
    )

    select file_id, file_name, received_at, (
        select min(message) from ledger.findings
        where findings.load_id = refused.load_id and outcome = 'refuse'
    )
    from readings as refused
    where state = 'refused' and not is_withdrawn and not exists (
        select from readings as again
        where again.file_name = refused.file_name and again.file_id > refused.file_id
            and again.business_date <= refused.business_date
            and again.state <> 'refused' and not again.is_withdrawn
    )
"""

# Only a day's largest file is judged, as the others are resends and supplements.
# Usual is the median of up to 20 earlier days. With under 5, or a difference of under 20
# records, chance explains too much.
_UNUSUAL = """
    with largest as (
        select distinct on (format, feed, participant_id, zone, business_date) *
        from ledger.files
        where status = 'loaded' and is_format_certain
        order by format, feed, participant_id, zone, business_date, records_read desc, file_id
    ),

    loaded as (
        select file_id, file_name, business_date, received_at, records_read,
            max(business_date) over (partition by format) as latest,
            array_agg(records_read) over (
                partition by format, feed, participant_id, zone
                order by business_date, file_id
                rows between 20 preceding and 1 preceding
            ) as earlier_counts
        from largest
    )

    select file_id, file_name, business_date, records_read, usual,
        business_date > latest - %(recent)s and received_at > %(now)s - %(recent)s
    from loaded, lateral (
        select percentile_disc(0.5) within group (order by earlier) as usual
        from unnest(earlier_counts) as earlier
    ) as median
    where cardinality(earlier_counts) >= 5 and abs(records_read - usual) >= 20
        and greatest(records_read, usual) > least(records_read, usual) * %(factor)s
"""
