"""What we pay and receive, how far each figure can be trusted, and why."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal

from clearday.reports.fetching import Row, fetch
from clearday.warehouse import Connection

STANDINGS = ("final", "estimated", None, "incomplete")
"""The worst is last. A payment has none if it was stored or built before there were standings."""
_REASONS_KEPT = 12


@dataclass(frozen=True)
class Reason:
    standing: str
    reason: str
    action_item_id: str | None
    file_id: int | None
    file_name: str | None
    record_number: int | None


@dataclass(frozen=True)
class Payment:
    source: str
    """`GCF funds`, `GSD funds AM`, `GSD funds PM`, or a service's trades, as `GSD trades`."""
    participant_id: str
    settlement_date: date
    amount: Decimal | None
    """What is known of it. Received is positive."""
    unpriced_count: int
    """Trades that the amount leaves out, as theirs is unknown."""
    standing: str | None = None
    unconfirmed_to_pay: Decimal | None = None
    unconfirmed_to_receive: Decimal | None = None
    reasons: list[Reason] = field(default_factory=list)
    """The first of them, the worst first."""
    reason_count: int = 0

    @property
    def is_of_trades(self) -> bool:
        return self.source.endswith(" trades")


@dataclass(frozen=True)
class Total:
    amount: Decimal | None
    standing: str | None
    has_unknown_part: bool
    unconfirmed_to_pay: Decimal = Decimal(0)
    unconfirmed_to_receive: Decimal = Decimal(0)


def total_of(payments: Sequence[Payment]) -> Total:
    known = [payment.amount for payment in payments if payment.amount is not None]
    return Total(
        amount=sum(known, Decimal(0)) if known else None,
        standing=max((payment.standing for payment in payments), key=STANDINGS.index),
        has_unknown_part=any(one.amount is None or one.unpriced_count for one in payments),
        unconfirmed_to_pay=Decimal(sum(one.unconfirmed_to_pay or 0 for one in payments)),
        unconfirmed_to_receive=Decimal(sum(one.unconfirmed_to_receive or 0 for one in payments)),
    )


def payments_between(connection: Connection, first: date, last: date) -> list[Payment]:
    reasons = defaultdict(list)
    for row in fetch(connection, _REASONS, [first, last]):
        reasons[_key(row)].append(row)
    return [
        _payment(row, reasons[_key(row)]) for row in fetch(connection, _PAYMENTS, [first, last])
    ]


def _key(row: Row) -> tuple[object, ...]:
    return row["source"], row["participant_id"], row["settlement_date"]


def _payment(row: Row, reasons: list[Row]) -> Payment:
    listed = {
        "reasons": [Reason(**_fields_of(Reason, reason)) for reason in reasons],
        "reason_count": reasons[0]["count"] if reasons else 0,
    }
    return Payment(**_fields_of(Payment, row | listed))


def _fields_of(kind: type[Payment | Reason], row: Row) -> Row:
    return {one.name: row[one.name] for one in fields(kind) if one.name in row}


# Whatever columns there are: until an upgrade's first build, the mart is the earlier release's.
_PAYMENTS = """
    select * from marts.fct_payments
    where settlement_date between %s and %s
    order by source collate "C", participant_id collate "C", settlement_date
"""

_REASONS = f"""
    select * from (
        select *, count(*) over payment, row_number() over (
            payment order by standing = 'incomplete' desc, file_id, record_number,
                reason collate "C"
        ) as place
        from marts.fct_payment_reasons
        where settlement_date between %s and %s
        window payment as (partition by source, participant_id, settlement_date)
    ) as reasons
    where place <= {_REASONS_KEPT}
    order by place
"""
