"""Cost basis that the firm owes for assets delivered, and is owed for those received."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from random import Random

from clearday.layouts import get_format
from clearday.simulation.cbrs.house import LOST, REDESCRIBED, UNKNOWN_CONTRA, CbrsHouse, Fate
from clearday.simulation.desk import Desk, Stories, Story, Terms, Weights, record_of, wait
from clearday.simulation.market import LONG_CLEARING_NUMBER, Market, favourite, to_cent
from clearday.writing.encoding import Record

_ORIGINAL, _CORRECTED, _FIRM_REJECT, _REQUEST = "01", "02", "03", "04"
_LOT_SIZES = (100, 50, 200, 25, 10, 500, 75, 1000)


class CbrsDesk(Desk):
    formats = ("cbrs-asset", "cbrs-output")

    def __init__(self, market: Market, random: Random) -> None:
        super().__init__(market, random)
        self._layouts = get_format("cbrs-asset").details
        self._serials = count(1)
        weights: Weights
        answered: Weights
        weights = {self._sent: 80, self._requested: 8, self._rejected: 6, self._corrected: 4}
        weights |= {self._overlooked: 2}
        self._stories = Stories(random, weights)
        self._house, self._is_answered = CbrsHouse(market), False
        answered = {self._received: 8, self._asked_for: 3, self._refused: 2, self._redescribed: 2}
        answered |= {self._turned_down: 4, self._lost: 3, self._sent: 58}
        self._answered_stories = Stories(random, weights | answered)

    def files(self, sizes: Mapping[str, int]) -> dict[str, Iterator[Record]]:
        size = sizes.get("cbrs-asset") or sizes["cbrs-output"]
        self._is_answered = "cbrs-output" in sizes
        if not self._is_answered:  # then the receivers' records stand among our own
            return {"cbrs-asset": self._stories.play_day(lambda count: count >= size)}
        records = self._answered_stories.play_day(lambda count: count >= size)
        return {"cbrs-asset": self._house.take(records), "cbrs-output": self._house.answers()}

    def watch(self, name: str, sent: Iterator[Record]) -> Iterator[Record]:
        return self._house.watch(sent) if name == "cbrs-asset" and self._is_answered else sent

    def _sent(self) -> Story:
        return self._send(self._new_transfer(days_ago=self.random.randint(0, 4)), _ORIGINAL)

    def _requested(self) -> Story:
        """The receiver asks as the 15 days run out; the answer may come too late."""
        transfer = self._new_transfer(days_ago=self.random.randint(5, 9))
        yield self._from_receiver(transfer, _REQUEST)
        yield from wait(self.random.randint(1, 4))
        yield from self._send(transfer, _ORIGINAL)

    def _overlooked(self) -> Story:
        transfer = self._new_transfer(days_ago=self.random.randint(12, 18))
        yield self._from_receiver(transfer, _REQUEST)
        yield from wait(self.random.randint(5, 15))
        yield from self._send(transfer, _ORIGINAL)

    def _rejected(self, transfer: Terms | None = None) -> Story:
        transfer = transfer or self._new_transfer(days_ago=1)
        yield from self._send(transfer, _ORIGINAL)
        yield from wait(1)
        reason = self.random.choice(("01", "01", "02"))
        yield self._from_receiver(transfer | {"reject_reason": reason}, _FIRM_REJECT)
        yield from wait(self.random.randint(1, 4))
        yield from self._send(self._recosted(transfer), _CORRECTED)

    def _corrected(self) -> Story:
        transfer = self._new_transfer(days_ago=1)
        yield from self._send(transfer, _ORIGINAL)
        yield from wait(self.random.randint(1, 3))
        yield from self._send(self._recosted(transfer), _CORRECTED)

    def _received(self) -> Story:
        return self._send(_turned_round(self._new_transfer(days_ago=2)), _ORIGINAL)

    def _asked_for(self) -> Story:
        transfer = _turned_round(self._new_transfer(days_ago=11))
        yield self._from_receiver(transfer, _REQUEST)
        yield from wait(self.random.randint(1, 4))
        yield from self._send(transfer, _ORIGINAL)

    def _refused(self) -> Story:
        return self._rejected(_turned_round(self._new_transfer(days_ago=1)))

    def _redescribed(self) -> Story:
        return self._meeting(self._new_transfer(days_ago=1), REDESCRIBED)

    def _turned_down(self) -> Story:
        return self._sent_twice(UNKNOWN_CONTRA, days_apart=self.random.randint(2, 4))

    def _lost(self) -> Story:
        return self._sent_twice(LOST, days_apart=self.random.randint(4, 6))

    def _sent_twice(self, first_fate: Fate, days_apart: int) -> Story:
        transfer = self._new_transfer(days_ago=1)
        yield from self._meeting(transfer, first_fate)
        yield from wait(days_apart)
        yield from self._send(transfer, _ORIGINAL)

    def _meeting(self, transfer: Terms, fate: Fate) -> Story:
        self._house.fates[transfer["control_number"]] = fate
        return self._send(transfer, _ORIGINAL)

    def _send(self, transfer: Terms, content: str) -> Story:
        sent = transfer | {"record_content": content, "covers_short": False}
        yield record_of(self._layouts["A"], sent)
        for lot in transfer["lots"]:
            yield record_of(self._layouts["T"], sent | lot)

    def _from_receiver(self, transfer: Terms, content: str) -> Record:
        return record_of(self._layouts["A"], _turned_round(transfer) | {"record_content": content})

    def _new_transfer(self, days_ago: int) -> Terms:
        random = self.random
        initiated, settled = self.market.day(-days_ago - 3), self.market.day(-days_ago)
        serial = f"{initiated:%Y%j}{next(self._serials) % 10**7:07}"
        is_acats = random.random() < 0.85
        firm_type = "NSCPRT" if is_acats else "DTCPRT"
        security, price = self._security(with_options=is_acats)
        lots = [
            self._new_lot(price, initiated, in_fractions=security["asset_category"] == "MFNM")
            for _ in range(favourite(random, (1, 2, 3, 4, 6, 9)))
        ]
        return security | {
            "transaction_type": "01" if is_acats else "02",
            "control_number": serial if is_acats else f"DO{serial}",
            "acats_sequence": random.randint(1, 12) if is_acats else None,
            "submitter_id": LONG_CLEARING_NUMBER,
            "submitter_firm_type": firm_type,
            "contra_id": favourite(random, self.market.clearing_firms).zfill(8),
            "contra_firm_type": firm_type,
            "deliverer_account": f"5{random.randrange(10**8):08}",
            "receiver_account": f"R{random.randrange(10**9):09}",
            "isin_country": "US",
            "quantity": sum(lot["quantity"] for lot in lots),
            "quantity_sign": "L",
            "initiated_date": initiated,
            "settlement_date": settled,
            "lots": lots,
        }

    def _security(self, *, with_options: bool) -> tuple[Terms, Decimal]:
        luck = self.random.random()
        security = favourite(self.random, self.market.funds if luck < 0.2 else self.market.stocks)
        if luck < 0.95 or not with_options:
            category = "MFNM" if luck < 0.2 else "EQU"
            terms = {"cusip": security.cusip, "asset_description": security.name}
            return terms | {"asset_category": category}, security.price
        symbol, strike = security.name[:4], int(security.price) + 5
        option = {
            "asset_category": "OPT",
            "asset_description": f"CALL {symbol} {strike}",
            "put_or_call": "C",
            "option_symbol": symbol,
            "option_expiry_date": self.market.day(60),
            "strike_whole": strike,
            "strike_fraction": 0,
        }
        return option, security.price / 10

    def _new_lot(self, price: Decimal, before: date, *, in_fractions: bool) -> Terms:
        random = self.random
        quantity = Decimal(favourite(random, _LOT_SIZES))
        if in_fractions:
            quantity += Decimal(random.randrange(1000)).scaleb(-3)
        acquired = before - timedelta(weeks=random.randint(1, 900))
        cost = to_cent(quantity * price * random.randint(30, 120) / 100)
        return {
            "quantity": quantity,
            "acquisition_date": acquired,
            "noncovered_code": "01" if acquired.year < 2011 else None,
            "currency": "USD",
            "original_cost": cost,
            "current_cost": cost,
        }

    def _recosted(self, transfer: Terms) -> Terms:
        first, *others = transfer["lots"]
        cost = first["current_cost"] + self.random.randint(5, 95)
        return transfer | {"lots": [first | {"current_cost": cost}, *others]}


def _turned_round(transfer: Terms) -> Terms:
    return transfer | {"submitter_id": transfer["contra_id"], "contra_id": transfer["submitter_id"]}
