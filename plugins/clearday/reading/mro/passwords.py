"""Keeps the passwords that FICC echoes in its rejects from leaving the parser."""

from collections.abc import Callable, Iterator

import polars as pl

from clearday.layouts import Edition, Field, formats
from clearday.reading import accents
from clearday.reading.mro.logical import RECORD_ID, split_segment
from clearday.reading.mro.physical import DATA_LENGTH

_SHORTEST = 4
"""Anything shorter occurs in honest text by chance, so it is sought only in the rejects' images."""


def secret_fields(edition: Edition, has_header_of: Callable[[Edition], bool]) -> dict[str, Field]:
    """By record id, in each of FICC's formats that has this header: a 752 may be read as a 754."""
    siblings = [
        each for ours in formats().values() for each in ours.editions if has_header_of(each)
    ]
    return {
        layout.name: field
        for sibling in (*siblings, edition)
        for layout in sibling.details.values()
        for field in layout.main
        if field.kind == "secret"
    }


def find_passwords(physical: Iterator[str], edition: Edition, fields: dict[str, Field]) -> set[str]:
    """A pass of its own, as a print image may repeat a password before its record comes."""
    found, previous = set(), ""
    for sent in physical:
        if sent[15:16] not in ("1", "3") or not sent[:10].isdecimal():
            continue
        record_id = sent[RECORD_ID]
        is_reject = record_id in fields or not record_id.isdecimal()
        if is_reject and not _is_overflow(sent, previous, edition):
            for field in fields.values():
                # With a letter outside ASCII, its width may be in bytes or in characters.
                found |= {accents.readable(sent[field.span]), accents.readable(sent)[field.span]}
        previous = sent
    return {password.strip() for password in found} - {""}


def _is_overflow(sent: str, previous: str, edition: Edition) -> bool:
    marks = (split_segment(each, edition)[0][DATA_LENGTH - 1 :] for each in (previous, sent))
    return bool(previous) and previous[RECORD_ID] == sent[RECORD_ID] and "".join(marks) == "12"


def hide_passwords(
    records: pl.DataFrame, edition: Edition, fields: dict[str, Field], passwords: set[str]
) -> pl.DataFrame:
    """Blanks each password, and adds `had_secret`. A record with a damaged id may be a reject."""
    record_id = pl.col("record_id")
    is_reject = record_id.is_in(list(fields)) | ~record_id.str.contains("^[0-9]{2}$")
    raw = blanked = pl.col("raw")
    for field in set(fields.values()):
        blanked = blanked.str.head(field.start - 1) + " " * field.width + raw.str.slice(field.end)
    records = records.with_columns(
        raw=pl.when(is_reject).then(blanked).otherwise(raw), had_secret=is_reject & (raw != blanked)
    )
    if not passwords:
        return records
    # Only rejects echo what a member typed. In any other known record, a match is the trade's own.
    may_echo = is_reject | ~record_id.is_in(list(edition.details))
    long_ones = {password for password in passwords if len(password) >= _SHORTEST}
    image = _blank(pl.col("print_image"), long_ones)
    return records.with_columns(
        pl.when(may_echo).then(_blank(image, passwords - long_ones)).otherwise(image),
        *(
            pl.when(may_echo)
            .then(text.str.head(RECORD_ID.stop) + _blank(text.str.slice(RECORD_ID.stop), long_ones))
            .otherwise(text)
            for text in (raw, pl.col("raw_overflow"))
        ),
    )


def _blank(text: pl.Expr, passwords: set[str]) -> pl.Expr:
    if not passwords:
        return text
    longest_first = sorted(passwords, key=lambda password: (-len(password), password))
    blanks = [" " * len(password) for password in longest_first]
    return text.str.replace_many(longest_first, blanks, ascii_case_insensitive=True, leftmost=True)
