"""Spells values for people and programs, and makes those from a file safe to show."""

import hashlib
import json
import re
from collections.abc import Iterable
from datetime import date, time
from decimal import Decimal

from clearday.core.errors import UsageError

LONGEST_NOTE = 10_000
LONGEST_KEY = 255
"""Of any text that is indexed. An entry holds 2,704 bytes: two of these, in any alphabet."""

# Control characters, the marks that reorder text on a line, and bytes of a name that are not UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")

FORMULA_START = r"^'*[=+\-@\t\r]"
"""Text that gets a leading apostrophe in CSV. Text that has one there already gets another, so
that taking one off always gives the text back."""


def visible(text: str) -> str:
    """Spells out control characters, so that a terminal or mail header does not obey them."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def shortened(name: str) -> str:
    """Within `LONGEST_KEY`. A longer one keeps both its ends, and still differs from any other."""
    if len(name) <= LONGEST_KEY:
        return name
    middle = f"~{hashlib.sha256(name.encode()).hexdigest()[:12]}~"
    kept = (LONGEST_KEY - len(middle)) // 2
    return name[:kept] + middle + name[-kept:]


def bare(text: str) -> str:
    """Letters and digits alone, so that `Trade Date` and `trade_date` compare equal."""
    return re.sub(r"[\W_]", "", text.casefold())


def firm_number(typed: str) -> str:
    """Services pad one firm's number to different widths."""
    return typed.upper().lstrip("0")


def firm_number_sql(column: str) -> str:
    return f"ltrim(upper({column} collate \"C\"), '0')"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """A sentence to follow another, or nothing if no name is close."""
    from difflib import get_close_matches  # only for mistakes: every command imports this module

    return "".join(f" Did you mean {name}?" for name in get_close_matches(typed, known, n=1))


def dollars(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}${abs(amount):,.2f}"


def as_json(value: object) -> str:
    """The `default` of `json.dumps`: exact decimals, ISO dates and times."""
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value.isoformat() if isinstance(value, date | time) else str(value)


def as_text(value: object) -> str:
    """A value as JSON spells it, without quotes."""
    if value is None:
        return ""
    if isinstance(value, bool | list | dict):
        return json.dumps(value, default=as_json, ensure_ascii=False)
    return as_json(value)


def typed_text(text: str, what: str, longest: int = LONGEST_NOTE) -> str:
    """What a person has typed, as the database can hold it. It may not be blank."""
    text = text.replace("\r\n", "\n").strip()
    if not re.search(r"[^\s\u200b-\u200f\u2060\ufeff]", text):
        raise UsageError(f"Give {what}.")
    if len(text) > longest:
        raise UsageError(f"That is {len(text):,} characters, and {what} may have {longest:,}.")
    return re.sub("[\x00\ud800-\udfff]", lambda match: visible(match[0]), text)
