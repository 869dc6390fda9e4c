"""What the services have to say in the morning, in their own words."""

import json
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from clearday.reports.fetching import fetch
from clearday.warehouse import Connection

_MOST_OF_A_TOPIC = 100


@dataclass(frozen=True)
class StatusLine:
    line: str
    needs_attention: bool
    service: str | None = None
    amount: Decimal | None = None
    details: list[str] | None = None
    figures: Any = None


@dataclass(frozen=True)
class Topic:
    name: str
    count: int
    lines: list[StatusLine]
    """The first of them, the largest first."""


def topics_of(connection: Connection, day: date) -> list[Topic]:
    rows = fetch(connection, _LINES, [day])
    for row in rows:
        row["figures"] = json.loads(row["figures"] or "null", parse_float=Decimal)
    return [
        Topic(name, count, [StatusLine(**row) for row in same])
        for (name, count), same in groupby(rows, lambda row: (row.pop("topic"), row.pop("count")))
    ]


_LINES = f"""
    select topic, count, line, needs_attention is true as needs_attention, service, amount,
        details, figures::text
    from (
        select *, count(*) over (partition by topic), row_number() over (
            partition by topic order by amount desc nulls last, line collate "C"
        ) as place
        from marts.fct_status_lines
        where business_date = %s
    ) as lines
    where place <= {_MOST_OF_A_TOPIC}
    order by topic collate "C", place
"""
