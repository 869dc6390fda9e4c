"""NSCC's two reports: a record for each trade, and a summary of those that it has."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import count
from random import Random
from typing import NamedTuple, Self

from stdnum import isin

from clearday.layouts import get_format
from clearday.simulation.desk import Terms, record_of
from clearday.simulation.market import Market, favourite, to_cent
from clearday.writing.encoding import Record, Values

ACCEPTED, NO_RELATIONSHIP, PENDED = "00", "09", "32"
ORIGINAL, CORRECTION, REVERSAL = "0", "2", "4"
CNS, BILATERAL = "6", "2"
_CORRESPONDENT_MARKET = "100"
_STREET_MARKETS = ("010", "060", "040", "020")
_LAST_CYCLE = "3"


class Trade(NamedTuple):
    cusip: str
    side: str
    quantity: int
    price: Decimal
    contra_clearing_broker: str
    trade_date: date
    settlement_date: date
    market: str
    client_order_id: str
    trade_report_type: str = ORIGINAL
    reject_code: str = ACCEPTED
    netting: str = CNS
    original_execution_id: str | None = None

    @classmethod
    def as_sent(cls, sent: Values) -> Self:
        side, is_correction = sent["submitter_side"], sent.get("trade_type") == "C"
        kind = REVERSAL if sent.get("reversal") else CORRECTION if is_correction else ORIGINAL
        return cls(
            side=side,
            contra_clearing_broker=sent["seller_id" if side == "1" else "buyer_id"],
            market=_CORRESPONDENT_MARKET,
            client_order_id=sent["xref"],
            trade_report_type=kind,
            **{name: sent[name] for name in cls._fields if name in sent and name != "market"},
        )

    @property
    def amount(self) -> Decimal:
        return to_cent(self.quantity * self.price)

    @property
    def is_purchase(self) -> bool:
        return self.side == "1"

    def opposite(self) -> Self:
        return self._replace(side="2" if self.is_purchase else "1")


def street_trade(market: Market, random: Random, reference: str) -> Trade:
    stock = favourite(random, market.stocks)
    return Trade(
        cusip=stock.cusip,
        side=random.choice("1125"),
        quantity=100 * random.randint(1, 20),
        price=stock.price,
        contra_clearing_broker=favourite(random, market.clearing_firms),
        trade_date=market.today,
        settlement_date=market.day(1),
        market=favourite(random, _STREET_MARKETS),
        client_order_id=reference,
    )


class _Total(NamedTuple):
    cusip: str
    trade_date: date
    settlement_date: date
    market: str
    netting: str


class NsccReports:
    """Each day: `report` its trades, then read out `summary`."""

    def __init__(self, market: Market, random: Random) -> None:
        self._market, self._random = market, random
        self._participant = market.clearing_number.zfill(8)
        self._utc = get_format("nscc-utc").details["detail"]
        self._cts = get_format("nscc-cts").details
        self._serials = count(1)
        self._outside_cns: list[Trade] = []
        self._totals: defaultdict[_Total, Counter[str]] = defaultdict(Counter)

    @property
    def total_count(self) -> int:
        return len(self._totals)

    def report(self, trade: Trade, replaces: Trade | None = None) -> Record:
        if trade.reject_code == ACCEPTED:
            self._add_up(trade)
            if replaces:
                self._add_up(replaces.opposite())
            if trade.netting == BILATERAL:
                self._outside_cns.append(trade)
        terms = trade._asdict() | {
            "isin": _isin(trade.cusip),
            "security_type": "05",
            "settlement_type": "0",
            "execution_id": f"E{next(self._serials):010}",
            "clearing_broker": self._participant,
            "contra_clearing_broker": trade.contra_clearing_broker.zfill(8),
            "account_number": f"7700{self._random.randrange(10**6):06}",
            "currency": "USD",
            "principal_amount": trade.amount,
            "net_amount": 0,
        }
        return record_of(self._utc, terms)

    def summary(self) -> Iterator[Record]:
        for total, sums in self._totals.items():
            terms = self._heading(total.cusip) | total._asdict()
            terms |= {"netting_type": "C" if total.netting == CNS else "B"}
            terms |= {"as_of": "T" if total.trade_date < self._market.today else None}
            for side in "purchase", "sell":
                terms |= {f"{side}_{name}": sums[side + name] for name in ("count", "quantity")}
                terms[f"{side}_amount"] = Decimal(sums[side + "cents"]).scaleb(-2)
            yield record_of(self._cts["SR"], terms)
        for trade in self._outside_cns:
            yield record_of(self._cts["BO"], self._balance_order(trade))
        self._totals.clear()
        self._outside_cns.clear()

    def _add_up(self, trade: Trade) -> None:
        sums = self._totals[_Total(*(getattr(trade, name) for name in _Total._fields))]
        side = "purchase" if trade.is_purchase else "sell"
        sums[side + "count"] += 1
        sums[side + "quantity"] += trade.quantity
        sums[side + "cents"] += int(trade.amount * 100)

    def _heading(self, cusip: str) -> Terms:
        return {
            "report_date": self._market.today,
            "received_date": self._market.today,
            "cycle": _LAST_CYCLE,
            "participant_id": self._participant,
            "currency": "USD",
            "isin": _isin(cusip),
            "cusip": cusip,
            "stock_or_bond": "S",
        }

    def _balance_order(self, trade: Trade) -> Terms:
        is_buy = trade.is_purchase
        return self._heading(trade.cusip) | {
            "balance_order_id": f"B{next(self._serials):010}",
            "contra_id": trade.contra_clearing_broker.zfill(8),
            "netting_type": "B",
            "order_type": "RO" if is_buy else "DO",
            "purchase_quantity" if is_buy else "sell_quantity": trade.quantity,
            "debit_amount" if is_buy else "credit_amount": trade.amount,
            "price": trade.price,
            "earliest_trade_date": trade.trade_date,
            "settlement_date": trade.settlement_date,
        }


@cache
def _isin(cusip: str) -> str:
    return str(isin.from_natid("US", cusip))
