"""Keeps the passwords that FICC echoes in its rejects from leaving the parser."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import polars as pl

from clearday.layouts import Edition, Field, formats
from clearday.reading import accents, limits
from clearday.reading.mro.disguises import Doubt, Shapes
from clearday.reading.mro.logical import RECORD_ID, is_overflow, split_segment

_SENT = pl.col("sent")
_FIRST_SEGMENT = "(?s)^[0-9]{10}.{5}[13]"
_SHORTEST = 4
"""Anything shorter occurs in honest text by chance, so it is sought only in the rejects' images."""


@dataclass(frozen=True)
class Passwords:
    """What a file holds of them, and where."""

    fields: dict[str, Field]
    """By record id."""
    texts: set[str]
    doubts: dict[int, Doubt]
    """By record number: those of another type that may be rejects."""


def find_passwords(
    physical: Iterator[str], edition: Edition, has_header_of: Callable[[Edition], bool]
) -> Passwords:
    """A pass of its own, as a print image may repeat a password before its record comes."""
    # Each of FICC's formats that has this header: a 752 may be read as a 754.
    siblings = (each for ours in formats().values() for each in ours.editions)
    fields, shapes = _rejects_of(edition, *filter(has_header_of, siblings))
    found, doubts = set(), {}
    is_reject = _SENT.str.slice(RECORD_ID.start, 2).is_in(list(fields))
    is_wanted = is_reject | shapes.is_worth_a_look(_SENT)
    for number, sent, has_overflow in _main_records(physical, edition, is_wanted):
        if sent[RECORD_ID] not in fields:
            # An overflow repeats the type, and so confirms one that is known.
            if has_overflow and sent[RECORD_ID] in edition.details:
                continue
            if not (doubt := shapes.doubt(split_segment(sent, edition)[0])):
                continue
            doubts[number] = doubt
        elif shapes.has_gained_bytes(split_segment(sent, edition)[0]):
            doubts[number] = Doubt.MISALIGNED
        for field in fields.values():
            # With a letter outside ASCII, its width may be in bytes or in characters.
            found |= {accents.readable(sent[field.span]), accents.readable(sent)[field.span]}
    return Passwords(fields, {password.strip() for password in found} - {""}, doubts)


def _main_records(
    physical: Iterator[str], edition: Edition, is_wanted: pl.Expr
) -> Iterator[tuple[int, str, bool]]:
    """The number and first segment of those that are wanted, and whether their overflow follows."""
    for firsts in _first_segments(physical):
        beside = firsts.with_columns(before=_SENT.shift(1), after=_SENT.shift(-1))[1:-1]
        for number, sent, before, after in beside.filter(is_wanted).iter_rows():
            data = _data(sent, edition)
            if not is_overflow(data, _data(before, edition)):
                yield number, sent, is_overflow(_data(after, edition), data)


def _first_segments(physical: Iterator[str]) -> Iterator[pl.DataFrame]:
    """In batches, each between the records before and after it. Blanks stand for none."""
    blank = pl.DataFrame({"number": [0], "sent": [""]}, {"number": pl.UInt32, "sent": pl.String})
    firsts, count = blank, 0
    while records := list(islice(physical, limits.BATCH_RECORDS)):
        batch = pl.Series("sent", records, pl.String).to_frame().with_row_index("number", count + 1)
        count += len(records)
        firsts = pl.concat([firsts.tail(2), batch.filter(_SENT.str.contains(_FIRST_SEGMENT))])
        if len(records) < limits.BATCH_RECORDS:
            yield pl.concat([firsts, blank])
            return
        yield firsts
    yield pl.concat([firsts.tail(2), blank])


@lru_cache(maxsize=64)
def _rejects_of(*editions: Edition) -> tuple[dict[str, Field], Shapes]:
    """Their secret fields by record id, and their shapes."""
    fields = {
        layout.name: field
        for edition in reversed(editions)
        for layout in edition.details.values()
        for field in layout.main
        if field.kind == "secret"
    }
    return fields, Shapes(editions)


def _data(sent: str, edition: Edition) -> str:
    """With each byte of the layout in its place, as the assembler has it."""
    return sent if sent.isascii() else split_segment(sent, edition)[0]


def hide_passwords(records: pl.DataFrame, edition: Edition, passwords: Passwords) -> pl.DataFrame:
    """Blanks each password, and adds `had_secret`."""
    record_id, number = pl.col("record_id"), pl.col("record_number")
    is_reject = record_id.is_in(list(passwords.fields)) | number.is_in(list(passwords.doubts))
    raw = blanked = pl.col("raw")
    for field in set(passwords.fields.values()):
        blanked = blanked.str.head(field.start - 1) + " " * field.width + raw.str.slice(field.end)
    records = records.with_columns(
        raw=pl.when(is_reject).then(blanked).otherwise(raw), had_secret=is_reject & (raw != blanked)
    )
    if misaligned := [at for at, doubt in passwords.doubts.items() if doubt is Doubt.MISALIGNED]:
        is_kept = ~number.is_in(misaligned)
        records = records.with_columns(
            pl.when(is_kept).then(raw).otherwise(raw.str.head(RECORD_ID.stop)),
            pl.when(is_kept).then("print_image"),
        )
    if not passwords.texts:
        return records
    # Only rejects echo what a member typed. In any other known record, a match is the trade's own.
    may_echo = is_reject | ~record_id.is_in(list(edition.details))
    long_ones = {password for password in passwords.texts if len(password) >= _SHORTEST}
    image = _blank(pl.col("print_image"), long_ones)
    return records.with_columns(
        pl.when(may_echo).then(_blank(image, passwords.texts - long_ones)).otherwise(image),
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
