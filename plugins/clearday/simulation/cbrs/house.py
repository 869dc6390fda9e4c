"""CBRS itself: each evening it returns the firm's records, with those that other firms sent it."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from clearday.layouts import get_format
from clearday.simulation.desk import Terms, record_of
from clearday.simulation.market import LONG_CLEARING_NUMBER, Market
from clearday.writing.encoding import Record

_TAKEN, _CHANGED, _REJECTED = "1", "2", "3"
_INVALID_FIELD, _INVALID_ASSOCIATE = "01", "02"


class Fate(NamedTuple):
    """What CBRS does with a package, other than deliver it as it is."""

    action: str | None
    field: str = ""


LOST = Fate(None)
UNKNOWN_CONTRA = Fate(_REJECTED, "contra_id")
REDESCRIBED = Fate(_CHANGED, "asset_description")


class CbrsHouse:
    def __init__(self, market: Market) -> None:
        self.fates: dict[str, Fate] = {}
        """By control number, for today."""
        self._market = market
        self._layouts = get_format("cbrs-output").details
        self._packages: list[list[Record]] = []
        self._spoilt: dict[int, Record] = {}

    def take(self, records: Iterator[Record]) -> Iterator[Record]:
        """Takes every firm's records, and passes on ours, which make our file."""
        for record in records:
            if record.layout.name == "A":
                self._packages.append([])
            self._packages[-1].append(record)
            if _is_ours(record):
                yield record

    def watch(self, sent: Iterator[Record]) -> Iterator[Record]:
        """Notes which of our records were spoilt on their way into the file."""
        for record in sent:
            if record is not (meant := self._packages[-1][-1]):
                self._spoilt[id(meant)] = record
            yield record

    def answers(self) -> Iterator[Record]:
        serials = count(1)
        for package in self._packages:
            fate = self.fates.get(package[0].values["control_number"], Fate(_TAKEN))
            if fate != LOST:
                yield from self._returned(package, fate, next(serials))
        self._packages, self._spoilt, self.fates = [], {}, {}

    def _returned(self, package: list[Record], fate: Fate, serial: int) -> Iterator[Record]:
        sent = [self._spoilt.get(id(record), record) for record in package]
        marked = [_differences(*pair) for pair in zip(package, sent, strict=True)]
        action = _REJECTED if any(marked) else fate.action
        if fate.field and not any(marked):
            marked[0] = [fate.field]
        today, asset = self._market.day(0), package[0]
        our_side = "submitter" if _is_ours(asset) else "contra"
        verdict: Terms = {
            "distribution_side": "S" if action == _REJECTED else "B",
            "cost_basis_control_number": f"{today:%Y%j}CB{serial:08}",
            "processing_date": today,
            "distribution_firm_id": LONG_CLEARING_NUMBER,
            "distribution_firm_type": asset.values[f"{our_side}_firm_type"],
            "system_action": action,
        }
        for record, fields in zip(sent, marked, strict=True):
            marks = {f"{name}_status": "2" if action == _REJECTED else "1" for name in fields}
            if action == _REJECTED:
                marks["system_reject_reason"] = _INVALID_FIELD if fields else _INVALID_ASSOCIATE
            layout = self._layouts[f"{record.layout.name}O"]
            yield record_of(layout, {**record.values, **verdict, **marks})


def _is_ours(record: Record) -> bool:
    return bool(record.values["submitter_id"] == LONG_CLEARING_NUMBER)


def _differences(meant: Record, sent: Record) -> list[str]:
    return [name for name, value in sent.values.items() if meant.values.get(name) != value]
