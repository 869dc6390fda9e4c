"""The words that edits may use besides SQL, such as `blank(price)`, and what they stand for."""

import re
from collections.abc import Callable
from string import Template

from clearday.layouts import Field, Layout
from clearday.quality import check_digits
from clearday.quality.declarations import subjects_of


def sent_bytes(field: Field) -> str:
    """The field as it stands in the record, without trailing blanks."""
    record = "raw_overflow" if field.in_overflow else "raw"
    return f"rtrim(substr({record}, {field.start}, {field.width}))"


def _unreadable(field: Field) -> str:
    if field.column_type == "date":  # zeros decode to null, yet are no date
        return f"({field.name} is null and coalesce({sent_bytes(field)}, '') <> '')"
    return f"(undecodable is not null and '{field.name}' = any(undecodable))"


def _blank(field: Field) -> str:
    if field.column_type == "text":
        return f"({field.name} is null)"
    return f"({field.name} is null and not {_unreadable(field)})"


def _indented(field: Field) -> str:
    # Finding a byte far into a record is slow, and a value that fills its field needs no look.
    return f"(length({field.name}) < {field.width} and {sent_bytes(field)} <> {field.name})"


_OF_A_FIELD: dict[str, Callable[[Field], str]] = {
    "blank": _blank,
    "supplied": lambda field: f"(not {_blank(field)})",
    "unreadable": _unreadable,
    "indented": _indented,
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


def _last_field_end(layout: Layout, _: str) -> str:
    return str(max(field.end for field in layout.main if field.column_type))


_OF_A_LAYOUT: dict[str, Callable[[Layout, str], str]] = {
    "overflow": _overflow,
    "any_flag": _any_flag,
    "last_field_end": _last_field_end,
    "isin_digit": lambda _, text: check_digits.isin_digit(text),
}
_CALL = re.compile(rf"\b({'|'.join(_OF_A_FIELD | _OF_A_LAYOUT)})\(([^()]*)\)")


def with_terms(text: str, format_name: str) -> str:
    """Spells out each `$term`. A term may use those declared before it."""
    terms: dict[str, str] = {}
    for subject in subjects_of(format_name):
        for name, meaning in subject.terms.items():
            terms[name] = f"({Template(meaning).safe_substitute(terms).strip()})"
    return Template(text).safe_substitute(terms)


def as_sql(text: str, layout: Layout) -> str:
    def spelled_out(call: re.Match[str]) -> str:
        word, argument = call.groups()
        if word in _OF_A_FIELD:
            return _OF_A_FIELD[word](layout.fields[argument])
        return _OF_A_LAYOUT[word](layout, argument)

    return _CALL.sub(spelled_out, text)
