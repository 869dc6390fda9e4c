"""Reads letters outside ASCII, and keeps the fields after them in their places.

A UTF-8 letter takes several bytes. Some senders pad a field to its width in bytes and others to
its width in characters, and a file does not say which.
"""

import re
from collections.abc import Collection, Sequence

from clearday.layouts import Field

# Windows puts letters and quotation marks where Latin-1 has unused control codes.
_WINDOWS = {
    byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)
}
_DIGITS = re.compile(r"[0-9]+")
_FITTING = {
    **dict.fromkeys(("int", "implied", "date_ymd", "date_mdy", "time_hms"), _DIGITS),
    **dict.fromkeys(("date_ymd_short", "date_mdy_short", "time_hm"), _DIGITS),
    **dict.fromkeys(("date_iso", "timestamp_iso"), re.compile(r"[0-9]{4}-..-.*")),
    "zoned": re.compile(r"[0-9]*[0-9{}A-Rp-y]"),
    **dict.fromkeys(("filler", "reserved"), re.compile(" *")),
    **dict.fromkeys(("money", "decimal", "comma_decimal"), re.compile(r" *[-0-9.,/]+ *")),
    **dict.fromkeys(
        ("money_or_cents", "point_decimal", "typed_money"), re.compile(r" *[0-9.,]+ *")
    ),
    "date_mdy_slash": re.compile(r"../../...."),
    "flag": re.compile("[YN]"),
}
_LEFT_JUSTIFIED = re.compile(r"\S.*", re.DOTALL)


def from_utf8(sent: str) -> str | None:
    try:
        return sent.encode("latin-1").decode()
    except UnicodeDecodeError:
        return None


def readable(sent: str) -> str:
    """Text that has no fields to keep in place."""
    return from_utf8(sent) or sent.translate(_WINDOWS)


def bytes_taken(sent: str, characters: int) -> int:
    """How many bytes the first `characters` characters take, if the text is UTF-8."""
    text = sent.encode("latin-1").decode(errors="surrogateescape")
    return len(text[:characters].encode(errors="surrogateescape"))


def is_padded_by_characters(sent: str, fields: Sequence[Field], full: Collection[int]) -> bool:
    """A record of a `full` length shows how it was counted. Of any other, the fields tell."""
    text = from_utf8(sent)
    if text is None:
        return False
    if len(text) in full:
        return True
    if len(sent) in full and sent.endswith(" "):
        return False
    return _misfits(text, fields) < _misfits(align_by_bytes(sent, fields), fields)


def align_by_bytes(sent: str, fields: Sequence[Field]) -> str:
    """Gives each field a blank for every byte that its letters took beyond the first."""
    pieces, done = [], 0
    for field in fields:
        if not (value := sent[field.span]).isascii():
            pieces += [sent[done : field.start - 1], readable(value).ljust(len(value))]
            done = field.end
    return "".join([*pieces, sent[done:]])


def _misfits(text: str, fields: Sequence[Field]) -> int:
    values = ((field, text[field.span].ljust(field.width)) for field in fields)
    return sum(
        not _FITTING.get(field.kind, _LEFT_JUSTIFIED).fullmatch(value)
        for field, value in values
        if not value.isspace()
    )
