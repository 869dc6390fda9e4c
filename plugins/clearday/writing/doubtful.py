"""Spells a value that is in doubt as a table's cell, which `write` refuses until it is mended.

A table's numbers have a point, and a file's may only imply one. So a person who mends the digits,
and nothing else, must still get the number that was meant.
"""

from clearday.layouts import Field

MARK = "check: "


def doubtful_cell(field: Field, sent: str) -> str:
    """`sent` is the field's text in the record."""
    return MARK + (sent.strip() if "." in sent else _with_its_point(field, sent))


def _with_its_point(field: Field, sent: str) -> str:
    if field.kind == "comma_decimal":
        return sent.strip().replace(",", ".")
    if field.kind == "money_or_cents":
        return _pointed(sent.strip().zfill(3), 2)
    if field.kind in ("implied", "zoned") and field.scale:
        # Blanks where digits should be stay, as there is no telling what they stand for.
        return _pointed(sent.ljust(field.width), field.scale).replace(" ", "_")
    return sent.strip()


def _pointed(digits: str, decimals: int) -> str:
    return f"{digits[:-decimals].lstrip(' 0') or '0'}.{digits[-decimals:]}"
