"""What we pay and receive, how far each figure can be trusted, and why."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from clearday.reports.fetching import fetch
from clearday.warehouse import Connection

STANDINGS = ("final", "estimated", None, "incomplete")
"""The worst is last. A payment has none if it was stored before there were standings."""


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
    """A service and which of its money, as `SERVICE trades` or `SERVICE funds`."""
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
    return [
        Payment(**row | {"reasons": [Reason(**one) for one in row["reasons"] or ()]})
        for row in fetch(connection, _PAYMENTS, [first, last])
    ]


_PAYMENTS = """
    select source, participant_id, settlement_date, amount, unpriced_count, standing,
        unconfirmed_to_pay, unconfirmed_to_receive, first_reasons as reasons, reason_count
    from intermediate.explained_payments
    where settlement_date between %s and %s
    order by source collate "C", participant_id collate "C", settlement_date
"""
