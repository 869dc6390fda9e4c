"""Tells a reject by its shape, for when damage has given it another record's type."""

import re
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import cache

import polars as pl

from clearday.layouts import Edition, Field, Layout
from clearday.reading.mro.logical import RECORD_ID
from clearday.reading.mro.physical import DATA_LENGTH

_CHARACTERS = {
    "filler": " ",
    "flag": "[ YN]",
    "int": "[ 0-9]",
    "implied": "[ 0-9]",
    "date_mdy_slash": "[ 0-9/]",
}
"""What the kinds that cannot hold just any text are made of."""
_NOTHING = r"[^\s\S]"
_TRANSACTION_ID = re.compile(r"\w{6}-\w{4}")
_COMMAND = re.compile("[A-Z]{3}[A-Z ]")
_ENOUGH_FAULTS = 2
"""One is a mistake in a record that is what it says."""
_LONGEST_SLIP = 11
"""But not if it is longer than any date, id or number that may have been mistyped."""
_SHIFTS = (-2, -1, 1, 2)
_GAINS = range(1, 33)


class Doubt(Enum):
    REJECT = "It may be a reject, with the password in its place."
    MISALIGNED = "It may be a reject whose bytes have shifted, with the password anywhere."


class Shapes:
    def __init__(self, editions: Sequence[Edition]) -> None:
        """The file's own edition first, then those that it may have been mistaken for."""
        layouts = [layout for edition in editions for layout in edition.details.values()]
        self._by_id = {layout.name: layout for layout in reversed(layouts)}
        self._rejects = [each for each in layouts if any(f.kind == "secret" for f in each.main)]
        self._trades = [each for each in layouts if each not in self._rejects]
        self._rejects_shape = _any_of(self._rejects)
        self._fits_a_reject = re.compile(self._rejects_shape).match

    def is_worth_a_look(self, sent: pl.Expr) -> pl.Expr:
        """The quick way past nearly every record."""
        is_known = sent.str.slice(RECORD_ID.start, 2).is_in(list(self._by_id))
        is_ascii = sent.str.len_bytes() == sent.str.len_chars()
        return (
            ~is_known | ~is_ascii | sent.str.pad_end(DATA_LENGTH).str.contains(self._rejects_shape)
        )

    def doubt(self, data: str) -> Doubt | None:
        """Of a record whose type is not a reject's."""
        data = data.ljust(DATA_LENGTH)
        if layout := self._by_id.get(data[RECORD_ID]):
            return Doubt.REJECT if self._is_disguised_as(layout, data) else None
        is_numbered = data[RECORD_ID].isdecimal()
        if any(_has_transaction_id(each, data) for each in self._trades):
            return None if is_numbered and not self._has_rejects_id(data) else Doubt.REJECT
        if self._fits_a_reject(data):
            return Doubt.REJECT
        shifted = ((" " * by + data)[max(-by, 0) :].ljust(DATA_LENGTH) for by in _SHIFTS)
        is_misaligned = not is_numbered or any(map(self._fits_a_reject, shifted))
        return Doubt.MISALIGNED if is_misaligned else None

    def has_gained_bytes(self, data: str) -> bool:
        """Of a reject: it is far from its shape, and has it again once bytes are taken out."""
        data, start = data.ljust(DATA_LENGTH), RECORD_ID.stop
        checks = _checks(self._by_id[data[RECORD_ID]])
        faults = sum(not check.fullmatch(data[span]) for span, check in checks)
        shorter = ((data[:start] + data[start + by :]).ljust(DATA_LENGTH) for by in _GAINS)
        return faults >= _ENOUGH_FAULTS and any(map(self._fits_a_reject, shorter))

    def _is_disguised_as(self, layout: Layout, data: str) -> bool:
        if not self._fits_a_reject(data) or _has_transaction_id(layout, data):
            return False
        if self._has_rejects_id(data):
            return True
        # Any record that is mostly blank fits a reject. Its values must not be lost for that.
        if not any(_has_command_or_error(each, data) for each in self._rejects):
            return False
        checks = _checks(layout)
        faults = [data[span] for span, check in checks if not check.fullmatch(data[span])]
        return len(faults) >= min(_ENOUGH_FAULTS, len(checks)) or any(
            len(text.replace(" ", "")) > _LONGEST_SLIP for text in faults
        )

    def _has_rejects_id(self, data: str) -> bool:
        return any(_has_transaction_id(each, data) for each in self._rejects)


def _has_transaction_id(layout: Layout, data: str) -> bool:
    field = layout.fields.get("transaction_id")
    return bool(field and _TRANSACTION_ID.fullmatch(data[field.span]))


def _has_command_or_error(reject: Layout, data: str) -> bool:
    command = reject.fields.get("command")
    flags = (data[field.span] for field in reject.main if field.kind == "flag")
    return bool(command and _COMMAND.fullmatch(data[command.span])) or "Y" in flags


def _pattern(field: Field) -> str:
    return f"{_CHARACTERS.get(field.kind, '.')}{{{field.width}}}"


def _any_of(layouts: Iterable[Layout]) -> str:
    shapes = {
        f".{{{each.main[0].start - 1}}}{''.join(map(_pattern, each.main))}" for each in layouts
    }
    return f"(?s)^(?:{'|'.join(sorted(shapes)) or _NOTHING})"


@cache
def _checks(layout: Layout) -> list[tuple[slice, re.Pattern[str]]]:
    checks = [(f.span, re.compile(_pattern(f))) for f in layout.main if f.kind in _CHARACTERS]
    if (field := layout.fields.get("transaction_id")) and field.kind == "text":
        checks += [(field.span, re.compile(r" *\S.*")), (field.span, _TRANSACTION_ID)]
    return checks
