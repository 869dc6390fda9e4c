"""Mistakes to plant in single records, so that findings and breaks have something to show."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from random import Random
from typing import NamedTuple

from clearday.simulation.market import favourite, with_check_digit
from clearday.writing.encoding import Record, Values, Verbatim


class _Fault(NamedTuple):
    layout: str
    change: Callable[[Values], Values]


def _put(layout: str, **changes: object) -> _Fault:
    return _Fault(layout, lambda values: changes)


def _add(layout: str, name: str, amount: int) -> _Fault:
    return _Fault(layout, lambda values: {name: values[name] + amount})


def _wrong_check_digit(values: Values) -> Values:
    cusip = values["cusip"]
    return {"cusip": f"{cusip[:8]}{(int(cusip[8]) + 1) % 10}"}


_BOND = {"stock_or_bond": "B", "cusip": with_check_digit("41150HAB"), "price": Decimal("98.625")}
_FAULTS = {
    "gsd-137": (
        _put("07", settlement_date=Verbatim("13/32/2020")),
        _put("07", origination="Q"),
        _put("07", amount=Verbatim("#VALUE!")),
    ),
    "gsd-1017": (_put("22", settlement_date=Verbatim("13/32/2020")), _put("07", origination="Q")),
    "gsd-1018": (_add("50", "opening_balance", 250),),
    "gsd-1019": (_add("20", "next_day_position", 1_000_000), _put("17", locked_in="?")),
    "gcf-752": (_put("40", start_amount=Verbatim("************")), _put("07", locked_in="?")),
    "gcf-754": (_add("18", "amount", 5_000_000), _add("20", "next_day_tap", 125)),
    "nscc-03701": (
        _Fault("detail", _wrong_check_digit),
        _put("detail", quantity=25_000, **_BOND),  # no money, so its amount is unknown
        _put("detail", sell_introducing_broker=None),
        _put("detail", price=Verbatim("41.25")),
        _put("detail", settlement_date=Verbatim("00000000")),
    ),
    "nscc-utc": (
        _put("detail", quantity=Verbatim("***********")),
        _put("detail", odd_lot=Verbatim("?")),
    ),
    "nscc-cts": (_add("SR", "purchase_amount", 250),),
    "cbrs-asset": (
        _put("T", acquisition_date=None),
        _add("T", "quantity", 10),
        _put("A", contra_firm_type="BROKER"),
    ),
    "cbrs-output": (_put("AO", distribution_side="?"),),
    "loanet-input": (_put("detail", collateral_type="X"), _put("detail", margin_percent=1)),
    "loanet-output": (
        _put("detail", quantity=Verbatim("1,000")),
        _Fault("detail", lambda values: {"occ_hedge": None}),
    ),
}
"""The first of each format that has several rejects its record or breaks a reconciliation."""


def plant(
    format_name: str, records: Iterator[Record], random: Random, *, size: int, is_last_day: bool
) -> Iterator[Record]:
    """Spoils a record or two on some days. The last day has every fault, to be seen at once."""
    faults = _FAULTS[format_name]
    if not is_last_day:
        faults = tuple(favourite(random, faults) for _ in range(random.choice((0, 0, 0, 1, 1, 2))))
    to_plant = list(faults)
    start = random.randint(0, size // 4)
    for index, record in enumerate(records):
        if to_plant and index >= start:
            fault = next((fault for fault in to_plant if fault.layout == record.layout.name), None)
            if fault:
                to_plant.remove(fault)
                record = record._replace(values={**record.values, **fault.change(record.values)})
                start = index + 3  # or all would fall on one transfer's lots
        yield record
