"""What NSCC makes of a day's trades: its answers, the street's trades, and their summary."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import count
from random import Random
from typing import NamedTuple

from stdnum import isin

from clearday.layouts import get_format
from clearday.simulation.desk import Terms, record_of
from clearday.simulation.market import LONG_CLEARING_NUMBER, Market, deal, favourite, to_cent
from clearday.writing.encoding import Record, Values

_ACCEPTED, _NO_RELATIONSHIP, _PENDED, _LOST = "00", "09", "32", None
_FATES = {_ACCEPTED: 997, _NO_RELATIONSHIP: 1, _PENDED: 1, _LOST: 1}
_CORRESPONDENT_MARKET = "100"
_STREET_MARKETS = ("010", "060", "040", "020")
_CNS, _BILATERAL = "6", "2"


class _Trade(NamedTuple):
    cusip: str
    side: str
    quantity: int
    price: Decimal
    contra_clearing_broker: str
    trade_date: date
    settlement_date: date
    market: str
    client_order_id: str
    trade_report_type: str = "0"
    reject_code: str = _ACCEPTED
    netting: str = _CNS

    @property
    def amount(self) -> Decimal:
        return to_cent(self.quantity * self.price)


class _Total(NamedTuple):
    cusip: str
    trade_date: date
    settlement_date: date
    market: str
    netting: str


class NsccOutput:
    """Each day: `take` what was submitted, then read out `trades`, then `summary`."""

    def __init__(self, market: Market, random: Random) -> None:
        self._market, self._random = market, random
        self._utc = get_format("nscc-utc").details["detail"]
        self._cts = get_format("nscc-cts").details
        self._fates = deal(random, _FATES)
        self._serials = count(1)
        self._submitted: list[_Trade] = []
        self._outside_cns: list[_Trade] = []
        self._totals: defaultdict[_Total, Counter[str]] = defaultdict(Counter)

    def take(self, sent: Values, *, may_fail: bool) -> None:
        if code := next(self._fates) if may_fail else _ACCEPTED:
            side, is_correction = sent["submitter_side"], sent.get("trade_type") == "C"
            trade = _Trade(
                side=side,
                contra_clearing_broker=sent["seller_id" if side == "1" else "buyer_id"],
                market=_CORRESPONDENT_MARKET,
                client_order_id=sent["xref"],
                trade_report_type="4" if sent.get("reversal") else "2" if is_correction else "0",
                reject_code=code,
                **{
                    name: sent[name] for name in _Trade._fields if name in sent and name != "market"
                },
            )
            self._submitted.append(trade)

    def trades(self, is_enough: Callable[[int, int], bool]) -> Iterator[Record]:
        """Adds the street's until `is_enough` says so of the trades and the totals so far."""
        submitted, self._submitted = self._submitted, []
        self._totals.clear()
        self._outside_cns = [self._street_trade()._replace(netting=_BILATERAL)]
        yield from map(self._reported, [*submitted, *self._outside_cns])
        for written in count(len(submitted) + len(self._outside_cns)):
            if is_enough(written, len(self._totals)):
                return
            yield self._reported(self._street_trade())

    def summary(self) -> Iterator[Record]:
        for total, sums in self._totals.items():
            terms = self._heading(total.cusip) | total._asdict()
            terms |= {"netting_type": "C" if total.netting == _CNS else "B"}
            terms |= {"as_of": "T" if total.trade_date < self._market.today else None}
            for side in "purchase", "sell":
                terms |= {f"{side}_{name}": sums[side + name] for name in ("count", "quantity")}
                terms[f"{side}_amount"] = Decimal(sums[side + "cents"]).scaleb(-2)
            yield record_of(self._cts["SR"], terms)
        for trade in self._outside_cns:
            yield record_of(self._cts["BO"], self._balance_order(trade))

    def _street_trade(self) -> _Trade:
        random, market = self._random, self._market
        stock = favourite(random, market.stocks)
        return _Trade(
            cusip=stock.cusip,
            side=random.choice("1125"),
            quantity=100 * random.randint(1, 20),
            price=stock.price,
            contra_clearing_broker=favourite(random, market.clearing_firms),
            trade_date=market.today,
            settlement_date=market.day(1),
            market=favourite(random, _STREET_MARKETS),
            client_order_id=f"S{next(self._serials):010}",
        )

    def _reported(self, trade: _Trade) -> Record:
        if trade.reject_code == _ACCEPTED:
            sums = self._totals[_Total(*(getattr(trade, name) for name in _Total._fields))]
            side = "purchase" if trade.side == "1" else "sell"
            sums[side + "count"] += 1
            sums[side + "quantity"] += trade.quantity
            sums[side + "cents"] += int(trade.amount * 100)
        terms = trade._asdict() | {
            "isin": _isin(trade.cusip),
            "security_type": "05",
            "settlement_type": "0",
            "execution_id": f"E{next(self._serials):010}",
            "clearing_broker": LONG_CLEARING_NUMBER,
            "contra_clearing_broker": trade.contra_clearing_broker.zfill(8),
            "account_number": f"7700{self._random.randrange(10**6):06}",
            "currency": "USD",
            "principal_amount": trade.amount,
            "net_amount": 0,
        }
        return record_of(self._utc, terms)

    def _heading(self, cusip: str) -> Terms:
        return {
            "report_date": self._market.today,
            "received_date": self._market.today,
            "cycle": "1",
            "participant_id": LONG_CLEARING_NUMBER,
            "currency": "USD",
            "isin": _isin(cusip),
            "cusip": cusip,
            "stock_or_bond": "S",
        }

    def _balance_order(self, trade: _Trade) -> Terms:
        is_buy = trade.side == "1"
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
