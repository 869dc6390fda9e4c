"""Ways in which one record can reach us unreadable."""

from collections.abc import Callable
from typing import NamedTuple

from clearday.simulation.nscc.reports import ACCEPTED
from clearday.simulation.truth.facts import Line
from clearday.writing.encoding import Record, Verbatim

_FUNDS = {"gsd-1018 50", "gsd-1019 21", "gcf-754 21"}
_WITH_TERMS = {
    *("gsd-1017 07", "gsd-1017 02", "gcf-752 07", "gcf-752 01", "gcf-752 02", "gcf-752 03"),
    *("gsd-1019 18", "gcf-754 17"),
}
_WITH_ID = _WITH_TERMS | {"gsd-1017 01", "gsd-1017 03", "gsd-1019 17", "gsd-1019 23"}


class Damage(NamedTuple):
    line: Line
    record: Record
    hides_dates: bool = False


Spoiler = Callable[[Line], Damage | None]
"""Gives None for a record that cannot have that damage."""


def unreadable_amount(line: Line) -> Damage | None:
    fields = dict.fromkeys(_FUNDS, "total_funds_obligation") | dict.fromkeys(_WITH_TERMS, "amount")
    fields |= {"nscc-utc detail": "principal_amount", "nscc-cts SR": "purchase_amount"}
    return _spoil(line, fields | {"nscc-03701 detail": "price"}, "#VALUE!")


def unreadable_sign(line: Line) -> Damage | None:
    fields = {"gsd-1019 18": "quantity_sign", "nscc-utc detail": "side"}
    if line.record.values.get("total_funds_obligation"):
        fields |= dict.fromkeys(_FUNDS, "total_funds_obligation_sign")
    return _spoil(line, fields, "?")


def unreadable_date(line: Line) -> Damage | None:
    kinds = _WITH_TERMS | {"nscc-utc detail", "nscc-cts SR", "nscc-03701 detail"}
    damage = _spoil(line, dict.fromkeys(kinds, "settlement_date"), "13/32/20")
    is_first_to_give_it = _kind(line) in ("gsd-1017 07", "nscc-utc detail")
    return damage and damage._replace(hides_dates=is_first_to_give_it)


def blank_id(line: Line) -> Damage | None:
    return _spoil(line, dict.fromkeys(_WITH_ID, "transaction_id"), "")


def unknown_type(line: Line) -> Damage | None:
    """Not of a file's only record, by which its format is known."""
    if line.file.format.framing != "mro" or len(line.file.lines) == 1:
        return None
    damage = _spoil(line, {_kind(line): "record_id"}, "ZZ")
    return damage and damage._replace(hides_dates=True)


def odd_currency(line: Line) -> Damage | None:
    """Our edits reject it, and NSCC pays no heed."""
    return _spoil(line, {"nscc-03701 detail": "currency"}, "EUR")


def _kind(line: Line) -> str:
    return f"{line.file.format.name} {line.record.layout.name}"


def _spoil(line: Line, fields: dict[str, str], text: str) -> Damage | None:
    values, name = line.record.values, fields.get(_kind(line))
    if not name or values.get("reject_code", ACCEPTED) != ACCEPTED:
        return None  # what NSCC rejects may well be unreadable
    return Damage(line, line.record._replace(values={**values, name: Verbatim(text)}))
