"""Keeps the passwords that FICC echoes in its rejects from leaving the parser."""

from collections.abc import Iterator
from functools import cache

import polars as pl

from clearday.layouts import Field, Format, formats, get_format
from clearday.parsing import accents
from clearday.parsing.mro.logical import RECORD_ID
from clearday.parsing.mro.physical import DATA_LENGTH

_SHORTEST_IN_DATA = 6
"""A shorter password could be part of an honest value by chance."""


@cache
def secret_fields(format_name: str) -> dict[str, Field]:
    """By record id, in every format that has this header: a 752 may be read as a 754."""
    signature = get_format(format_name).header_signature
    return {
        layout.name: field
        for sibling in formats().values()
        if sibling.header_signature == signature
        for layout in sibling.details.values()
        for field in layout.main
        if field.kind == "secret"
    }


def find_passwords(physical: Iterator[str], file_format: Format) -> set[str]:
    """A pass of its own, as a print image may repeat a password before its record comes."""
    fields = secret_fields(file_format.name)
    found, previous = set(), ""
    for sent in physical:
        if sent[15:16] not in ("1", "3"):
            continue
        if field := fields.get(sent[RECORD_ID]):
            marks = previous[DATA_LENGTH - 1 : DATA_LENGTH] + sent[DATA_LENGTH - 1 : DATA_LENGTH]
            if marks != "12" or previous[RECORD_ID] != sent[RECORD_ID]:
                found.add(accents.readable(sent[field.span]).strip())
        previous = sent
    return found - {""}


def hide_passwords(records: pl.DataFrame, file_format: Format, passwords: set[str]) -> pl.DataFrame:
    fields = secret_fields(file_format.name)
    raw, record_id = pl.col("raw"), pl.col("record_id")
    is_damaged = ~record_id.str.contains("^[0-9]{2}$")
    blanked, had_secret = raw, pl.lit(False)
    for field in set(fields.values()):
        ids = [name for name, each in fields.items() if each == field]
        without = raw.str.head(field.start - 1) + " " * field.width + raw.str.slice(field.end)
        blanked = pl.when(record_id.is_in(ids) | is_damaged).then(without).otherwise(blanked)
        had_secret |= record_id.is_in(ids) & (raw != without)
    records = records.with_columns(raw=blanked, had_secret=had_secret)
    if not passwords:
        return records
    # Only rejects echo what a member typed. In any other known record, a match is the trade's own.
    may_echo = record_id.is_in(list(fields)) | ~record_id.is_in(list(file_format.details))
    long_ones = {password for password in passwords if len(password) >= _SHORTEST_IN_DATA}
    return records.with_columns(
        _blank(pl.col("print_image"), passwords),
        *(
            pl.when(may_echo).then(_blank(text, long_ones)).otherwise(text)
            for text in (raw, pl.col("raw_overflow"))
        ),
    )


def _blank(text: pl.Expr, passwords: set[str]) -> pl.Expr:
    if not passwords:
        return text
    longest_first = sorted(passwords, key=len, reverse=True)
    blanks = [" " * len(password) for password in longest_first]
    return text.str.replace_many(longest_first, blanks, ascii_case_insensitive=True, leftmost=True)
