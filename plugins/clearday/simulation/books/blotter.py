"""The firm's own book of open trades, kept from the records that its desks make."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from clearday.simulation.desk import Terms
from clearday.simulation.market import to_cent
from clearday.simulation.nscc.reports import NO_RELATIONSHIP, REVERSAL
from clearday.writing.encoding import Record, Values

_SERVICES = {"gsd": "GSD", "gcf": "GCF"}
_SIDES = {"BUY": "Buy", "SELL": "Sell", "REPO": "Repo", "REVR": "Reverse"}
_OTHER_SIDE = {"Buy": "Sell", "Sell": "Buy", "Repo": "Reverse", "Reverse": "Repo"}
_TERMS = (
    *("cusip", "quantity", "amount", "trade_date", "settlement_date", "contra_id"),
    *("start_date", "start_amount"),
)
_OPENS, _ENDS = ("07", "01", "02"), ("03", "24")
_CHANGES = ("06", "25", "29", "33")

Slip = Callable[[Terms], list[Terms]]
"""The rows that a trade was booked as."""


class Blotter:
    def __init__(self, random: Random, *, faults: bool) -> None:
        self._random, self._faults = random, faults
        self._trades: dict[tuple[str, str], Terms] = {}
        self._slips: dict[tuple[str, str], Slip] = {}

    def watch(self, records: Iterator[Record]) -> Iterator[Record]:
        for record in records:
            name = record.layout.format_name
            if service := _SERVICES.get(name[:3]):
                self._note_ficc(service, record.layout.name, record.values)
            elif name == "nscc-03701":
                self._note_submission(record.values)
            elif name == "nscc-utc":
                self._note_answer(record.values)
            yield record

    def rows(self, day: date, *, is_last_day: bool) -> Iterator[Terms]:
        """A slip stays until its trade settles. The last day gets one of each kind."""
        self._trades = {k: t for k, t in self._trades.items() if t["settlement_date"] > day}
        if self._faults:
            self._plant(list(_SLIPS) if is_last_day else self._random.sample(_SLIPS, 2))
        for key, trade in self._trades.items():
            yield from self._slips[key](trade) if key in self._slips else [trade]

    def _plant(self, slips: list[Slip]) -> None:
        sound = [key for key in self._trades if key not in self._slips]
        keys = self._random.sample(sound, min(len(slips), len(sound)))
        self._slips |= zip(keys, slips, strict=False)

    def _note_ficc(self, service: str, record_id: str, values: Values) -> None:
        key = service, str(values.get("transaction_id"))
        if record_id in _ENDS:
            self._trades.pop(key, None)
        elif record_id in _OPENS or (record_id in _CHANGES and key in self._trades):
            terms = {name: values[name] for name in _TERMS if values.get(name)}
            terms |= {"service": service, "reference": values.get("xref")}
            terms |= {"side": _SIDES.get(values.get("transaction_type", ""))}
            if isinstance(cents := terms.get("amount"), str):
                terms["amount"] = Decimal(cents).scaleb(-2)
            if service == "GCF":
                terms["quantity"] = terms.get("start_amount")
            trade = self._trades.setdefault(key, {})
            trade |= {name: value for name, value in terms.items() if value}
            trade.setdefault("amount", trade["quantity"])  # until a trade on yield has its price

    def _note_submission(self, values: Values) -> None:
        is_buy = values["submitter_side"] == "1"
        if values.get("reversal"):
            self._trades.pop(("NSCC", values["xref"]), None)
        else:
            contra = values["seller_id" if is_buy else "buyer_id"]
            amount = to_cent(values["quantity"] * values["price"])
            self._note_nscc(values["xref"], is_buy, values["cusip"], contra, amount, values)

    def _note_answer(self, values: Values) -> None:
        reference = values["client_order_id"]
        if values["market"] != "100" and values["trade_report_type"] == REVERSAL:
            self._trades.pop(("NSCC", reference), None)
        elif values["market"] != "100":
            terms = values["isin"][2:11], values["contra_clearing_broker"][-4:]
            self._note_nscc(
                reference, values["side"] == "1", *terms, values["principal_amount"], values
            )
        elif values["reject_code"] == NO_RELATIONSHIP:
            self._trades.pop(("NSCC", reference), None)

    def _note_nscc(
        self, reference: str, is_buy: bool, cusip: str, contra: str, amount: Decimal, values: Values
    ) -> None:
        self._trades["NSCC", reference] = {
            "service": "NSCC",
            "reference": reference,
            "side": "Buy" if is_buy else "Sell",
            "cusip": cusip,
            "amount": amount,
            "contra_id": contra,
        } | {name: values[name] for name in ("quantity", "trade_date", "settlement_date")}


def _wrong_amount(trade: Terms) -> list[Terms]:
    return [trade | {"amount": trade["amount"] + Decimal("12.50")}]


def _late_by_a_week(trade: Terms) -> list[Terms]:
    return [trade | {"settlement_date": trade["settlement_date"] + timedelta(weeks=1)}]


def _never_booked(trade: Terms) -> list[Terms]:
    return []


def _booked_twice(trade: Terms) -> list[Terms]:
    return [trade, trade | {"reference": f"{trade['reference']}-2"}]


def _flipped_under_another_reference(trade: Terms) -> list[Terms]:
    return [trade | {"reference": f"M{trade['reference']}", "side": _OTHER_SIDE[trade["side"]]}]


def _split(trade: Terms) -> list[Terms]:
    """No break: two tickets that add up."""
    part = {
        name: trade[name] // 2 for name in ("quantity", "amount", "start_amount") if name in trade
    }
    return [trade | part, trade | {name: trade[name] - part[name] for name in part}]


def _unreadable(trade: Terms) -> list[Terms]:
    return [trade | {"amount": "#REF!"}]


_SLIPS: tuple[Slip, ...] = (
    *(_wrong_amount, _never_booked, _booked_twice, _flipped_under_another_reference),
    *(_late_by_a_week, _split, _unreadable),
)
