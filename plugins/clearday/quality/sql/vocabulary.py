"""The words that edits may use besides SQL, such as `blank(price)`, and what they stand for."""

import re
from collections.abc import Callable, Iterable
from string import Template

from clearday.core.text import LONGEST_KEY
from clearday.layouts import Field, Layout
from clearday.layouts.model import CELL_SEPARATOR
from clearday.quality.edits.declarations import Subject
from clearday.quality.lists import firm_directory
from clearday.quality.sql import check_digits, misalignment
from clearday.quality.sql.settlement_days import settlement_days


def _record(field: Field) -> str:
    return "raw_overflow" if field.in_overflow else "raw"


def sent_bytes(field: Field) -> str:
    """The field as it stands in the record, without trailing blanks."""
    if field.is_cell:
        return f"split_part(raw, chr({ord(CELL_SEPARATOR)}), {field.start})"
    return f"rtrim(substr({_record(field)}, {field.start}, {field.width}))"


def _starts_with(field: Field, character: str) -> str:
    if field.is_cell:
        return "false"  # a cell has no padding, of blanks or of zeros
    # LIKE gets far into a record several times faster than substr.
    return f"({_record(field)} like repeat('_', {field.start - 1}) || '{character}%') is true"


def _unreadable(field: Field) -> str:
    undecodable = f"undecodable is not null and '{field.name}' = any(undecodable)"
    if field.column_type == "date":  # zeros decode to null, yet are no date
        return f"({field.name} is null and ({undecodable} or {_starts_with(field, '0')}))"
    return f"({undecodable})"


def _blank(field: Field) -> str:
    if field.column_type == "text" and not field.is_cell:
        return f"({field.name} is null)"
    return f"({field.name} is null and not {_unreadable(field)})"


def _indented(field: Field) -> str:
    return f"(length({field.name}) < {field.width} and {_starts_with(field, ' ')})"


_OF_A_FIELD: dict[str, Callable[[Field], str]] = {
    "blank": _blank,
    "supplied": lambda field: f"(not {_blank(field)})",
    "unreadable": _unreadable,
    "indented": _indented,
    "is_too_long": lambda field: f"(length({field.name}) > {LONGEST_KEY})",
    "bytes": sent_bytes,
    "is_full": lambda f: f"(length({f.name}) = {f.width} and strpos({f.name}, ' ') = 0)",
    "is_digits": lambda field: f"(translate({field.name}, '0123456789', '') = '')",
    "is_cusip": lambda field: check_digits.is_cusip(field.name),
}


def _overflow(layout: Layout, name: str) -> str:
    return sent_bytes(next(field for field in layout.overflow if field.name == name))


def _any_flag(layout: Layout, ending: str) -> str:
    flags = [name for name in layout.fields if name.endswith(ending)]
    return f"(({' or '.join(flags)}) is true)"


def _two(arguments: str) -> tuple[str, str]:
    first, _, second = arguments.partition(",")
    return f"({first})", f"({second})"


_OF_A_LAYOUT: dict[str, Callable[[Layout, str], str]] = {
    "overflow": _overflow,
    "any_flag": _any_flag,
    "last_field_end": lambda layout, _: str(layout.last_field_end),
    "is_shifted": lambda layout, _: misalignment.is_shifted(layout),
    "isin_digit": lambda _, text: check_digits.isin_digit(text),
    "settlement_days": lambda _, dates: settlement_days(*_two(dates)),
    "is_listed": lambda _, number: firm_directory.is_listed(number),
    "is_listed_as": lambda _, arguments: firm_directory.is_listed(*_two(arguments)),
    "lists_any": lambda _, role: firm_directory.lists_any(role),
}
_CALL = re.compile(rf"\b({'|'.join(_OF_A_FIELD | _OF_A_LAYOUT)})\(([^()]*)\)")


def with_terms(text: str, subjects: Iterable[Subject]) -> str:
    """Spells out each `$term`. A term may use those declared before it."""
    terms: dict[str, str] = {}
    for subject in subjects:
        for name, meaning in subject.terms.items():
            terms[name] = f"({Template(meaning).safe_substitute(terms).strip()})"
    return Template(text).safe_substitute(terms)


def as_sql(text: str, layout: Layout) -> str:
    def spelled_out(call: re.Match[str]) -> str:
        word, argument = call.groups()
        if word in _OF_A_FIELD:
            return _OF_A_FIELD[word](layout.fields[argument.strip()])
        return _OF_A_LAYOUT[word](layout, argument)

    return _CALL.sub(spelled_out, text)
