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


WORDS: dict[str, Callable[[Field], str]] = {
    "blank": _blank,
    "supplied": lambda field: f"(not {_blank(field)})",
    "unreadable": _unreadable,
    "indented": _indented,
    "bytes": sent_bytes,
    "width": lambda field: str(field.width),
    "is_digits": lambda field: f"(translate({field.name}, '0123456789', '') = '')",
    "is_cusip": lambda field: check_digits.is_cusip(field.name),
}
_CALL = re.compile(rf"\b({'|'.join(WORDS)})\((\w+)\)")
_ISIN_DIGIT = re.compile(r"\bisin_digit\(([^()]+)\)")


def with_terms(text: str, format_name: str) -> str:
    """Spells out each `$term`. A term may use those declared before it."""
    terms: dict[str, str] = {}
    for subject in subjects_of(format_name):
        for name, meaning in subject.terms.items():
            terms[name] = f"({Template(meaning).safe_substitute(terms).strip()})"
    return Template(text).safe_substitute(terms)


def as_sql(text: str, layout: Layout) -> str:
    text = _ISIN_DIGIT.sub(lambda call: check_digits.isin_digit(call[1]), text)
    return _CALL.sub(lambda call: WORDS[call[1]](layout.fields[call[2]]), text)
