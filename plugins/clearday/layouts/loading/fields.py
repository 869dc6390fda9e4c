"""The rows that state a record's fields: by bytes, or by headings."""

from collections.abc import Iterator, Mapping, Sized

from clearday.core.text import bare
from clearday.layouts.kinds import MAX_RECORD_BYTES, Kind
from clearday.layouts.loading.document import MistakeError, check_known, one_of, under, unknown
from clearday.layouts.loading.names import check_field_name
from clearday.layouts.loading.values import FieldRow, Words
from clearday.layouts.model import Field

Fields = tuple[Field, ...]

_MOST_COLUMNS = 1_000
"""PostgreSQL's tables hold 1,600."""
_MEANINGS = {
    "file_date": "date",
    "created_at": "timestamp",
    "record_count": "bigint",
    "block_size": "bigint",
    "participant_id": "text",
    "compare_zone": "text",
}
"""The fields of a header or trailer that reading acts on, and the type that it needs of each."""


def byte_fields(
    rows: list[FieldRow],
    kinds: Mapping[str, Kind],
    covering: tuple[int, int],
    *,
    is_staged: bool,
    in_overflow: bool = False,
) -> Fields:
    """They leave no gap. Those of a header or trailer may stop short of the last byte."""
    key = "overflow" if in_overflow else "fields"
    _check_count(rows, key)
    fields: dict[str, Field] = {}
    expected, last = covering
    for number, (start, end, name, kind) in enumerate(rows):
        with under(key, number):
            if start != expected:
                fault = "leaves a gap" if start > expected else "overlaps what comes before"
                raise MistakeError(f"{name} {fault}: it should start at byte {expected}.")
            if not start <= end <= last:
                cause = f"{name} must end between byte {start} and the record's last, {last}."
                raise MistakeError(cause)
            if name == "filler":
                name = f"{'overflow_' * in_overflow}filler_{start}"
            field = Field(name, start, end, *_kind(kind, kinds), in_overflow=in_overflow)
            _check_width(field, kinds[field.kind])
            _add(fields, field, is_staged=is_staged)
        expected = end + 1
    if is_staged and expected <= last:
        cause = f"The fields leave a gap at the end: add a filler for bytes {expected}-{last}."
        raise MistakeError(cause, key, number)
    return tuple(fields.values())


def cell_fields(
    rows: list[list[str]],
    kinds: Mapping[str, Kind],
    optional: list[str],
    hints: dict[str, list[str]],
) -> Fields:
    _check_count(rows, "columns")
    fields: dict[str, Field] = {}
    owners: dict[str, str] = {}
    for place, row in enumerate(rows, 1):
        with under("columns", place - 1):
            if len(row) < 2:
                cause = 'A column is ["name", "kind"], followed by any other headings that it has.'
                raise MistakeError(cause)
            name, kind, *headings = row
            field = Field(name, place, place, *_kind(kind, kinds), is_cell=True)._replace(
                headings=tuple(headings),
                hints=tuple(hints.get(name, ())),
                is_optional=name in optional,
            )
            _add(fields, field, is_staged=True)
            for heading in (name, *headings):
                if not bare(heading):
                    raise MistakeError(f"The heading {heading!r} has no letter or digit.")
                if (owner := owners.setdefault(bare(heading), name)) != name:
                    raise MistakeError(f"The heading {heading!r} stands for {owner} already.")
    for number, name in enumerate(optional):
        one_of(name, fields, "optional", number)
    if fields.keys() == set(optional):
        raise MistakeError("One column at least must not be optional.", "optional")
    check_known("column", hints, fields, "hints")
    return tuple(fields.values())


def with_words(fields: Fields, words: dict[str, Words]) -> Fields:
    check_known("code field", words, [each.name for each in fields if each.kind == "code"], "words")
    return tuple(
        each._replace(words=tuple(_words(words[each.name], each))) if each.name in words else each
        for each in fields
    )


def _words(codes: Words, field: Field) -> Iterator[tuple[str, str]]:
    meanings = {bare(code) or code: code for code in codes}
    for code, words in codes.items():
        keys = "words", field.name, code
        if not field.is_cell and len(code) > field.width:
            raise MistakeError(f"The code {code!r} does not fit {field.name}.", *keys)
        for number, word in enumerate(words):
            if (meaning := meanings.setdefault(bare(word) or word, code)) != code:
                raise MistakeError(f"{word!r} stands for {meaning!r} already.", *keys, number)
            yield word, code


def _check_count(rows: Sized, key: str) -> None:
    if not 0 < len(rows) <= _MOST_COLUMNS:
        raise MistakeError(f"A record needs the key {key}, with 1 to {_MOST_COLUMNS:,} rows.")


def _kind(stated: str, kinds: Mapping[str, Kind]) -> tuple[str, int]:
    name, colon, number = stated.partition(":")
    if name not in kinds:
        raise MistakeError(unknown("kind", name, kinds))
    if colon and not kinds[name].takes_number:
        raise MistakeError(f"The kind {name} takes no number.")
    if colon and not (number.isdecimal() and len(number) <= 2 and int(number) <= 36):
        cause = f"The kind {name} takes a number up to 36 after its colon, as in {name}:2."
        raise MistakeError(cause)
    return name, int(number or 0)


def _check_width(field: Field, kind: Kind) -> None:
    if not kind.least <= field.width <= kind.most:
        most = " or more" if kind.most == MAX_RECORD_BYTES else f" to {kind.most}"
        cause = f"{field.name} has {field.width} bytes; {field.kind} takes {kind.least}{most}."
        raise MistakeError(cause)


def _add(fields: dict[str, Field], field: Field, *, is_staged: bool) -> None:
    name = field.name
    check_field_name(name, is_staged=is_staged)
    if name in fields:
        raise MistakeError(f"{name} is named twice.")
    needed = "text" if name == "record_id" else None if is_staged else _MEANINGS.get(name)
    if needed not in (None, field.column_type):
        cause = f"{name} has a meaning here, and needs a kind that gives a {needed} column."
        raise MistakeError(cause)
    fields[name] = field
