"""The rows that state a record's fields: by bytes, or by headings."""

from collections.abc import Iterator, Mapping

from clearday.core.text import bare
from clearday.layouts.kinds import MAX_RECORD_BYTES, Kind
from clearday.layouts.loading.document import Node, unknown
from clearday.layouts.loading.names import field_name_fault
from clearday.layouts.model import Field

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
    rows: Node,
    kinds: Mapping[str, Kind],
    covering: tuple[int, int],
    *,
    is_staged: bool,
    in_overflow: bool = False,
) -> tuple[Field, ...]:
    """They leave no gap. Those of a header or trailer may stop short of the last byte."""
    fields: dict[str, Field] = {}
    expected, last = covering
    for row in _rows(rows):
        if [*map(type, row.of(list))] != [int, int, str, str]:
            row.fail('A field is [first byte, last byte, "name", "kind"].')
        start, end, name, kind = row.value
        if start != expected:
            fault = "leaves a gap" if start > expected else "overlaps what comes before"
            row.fail(f"{name} {fault}: it should start at byte {expected}.")
        if not start <= end <= last:
            row.fail(f"{name} must end between byte {start} and the record's last, {last}.")
        if name == "filler":
            name = f"{'overflow_' * in_overflow}filler_{start}"
        field = Field(name, start, end, *_kind(row, kind, kinds), in_overflow=in_overflow)
        _check_width(row, field, kinds[field.kind])
        _add(fields, field, row, is_staged=is_staged)
        expected = end + 1
    if is_staged and expected <= last:
        row.fail(f"The fields leave a gap at the end: add a filler for bytes {expected}-{last}.")
    return tuple(fields.values())


def cell_fields(rows: Node, kinds: Mapping[str, Kind], optional: Node | None) -> tuple[Field, ...]:
    fields: dict[str, Field] = {}
    owners: dict[str, str] = {}
    for place, row in enumerate(_rows(rows), 1):
        if len(row.of(list)) < 2:
            row.fail('A column is ["name", "kind"], followed by any other headings that it has.')
        name, kind, *others = (part.of(str) for part in row.items())
        headings = tuple(others)
        field = Field(name, place, place, *_kind(row, kind, kinds), is_cell=True, headings=headings)
        _add(fields, field, row, is_staged=True)
        for heading in (name, *headings):
            if not bare(heading):
                row.fail(f"The heading {heading!r} has no letter or digit.")
            if (owner := owners.setdefault(bare(heading), name)) != name:
                row.fail(f"The heading {heading!r} stands for {owner} already.")
    for node in optional.items() if optional else ():
        name = node.one_of(fields)
        fields[name] = fields[name]._replace(is_optional=True)
        if all(field.is_optional for field in fields.values()):
            node.fail("One column at least must not be optional.")
    return tuple(fields.values())


def with_hints(fields: tuple[Field, ...], stated: Node) -> tuple[Field, ...]:
    nodes = stated.table([field.name for field in fields], "column")
    hints = {name: tuple(hint.of(str) for hint in node.items()) for name, node in nodes.items()}
    return tuple(field._replace(hints=hints.get(field.name, ())) for field in fields)


def with_words(fields: tuple[Field, ...], stated: Node) -> tuple[Field, ...]:
    nodes = stated.table([field.name for field in fields if field.kind == "code"], "code field")
    return tuple(
        field._replace(words=tuple(_words(nodes[field.name], field)))
        if field.name in nodes
        else field
        for field in fields
    )


def _words(stated: Node, field: Field) -> Iterator[tuple[str, str]]:
    codes = stated.table()
    meanings = {bare(code) or code: code for code in codes}
    for code, words in codes.items():
        if not field.is_cell and len(code) > field.width:
            words.fail(f"The code {code!r} does not fit {field.name}.")
        for node in words.items():
            word = node.matching(r".*\S.*", "a word")
            if (meaning := meanings.setdefault(bare(word) or word, code)) != code:
                node.fail(f"{word!r} stands for {meaning!r} already.")
            yield word, code


def _rows(rows: Node) -> list[Node]:
    if not 0 < len(items := rows.items()) <= _MOST_COLUMNS:
        rows.fail(f"A record has from 1 to {_MOST_COLUMNS:,} fields.")
    return items


def _kind(row: Node, stated: str, kinds: Mapping[str, Kind]) -> tuple[str, int]:
    name, colon, number = stated.partition(":")
    if name not in kinds:
        row.fail(unknown("kind", name, kinds))
    if colon and not kinds[name].takes_number:
        row.fail(f"The kind {name} takes no number.")
    if colon and not (number.isdecimal() and len(number) <= 2 and int(number) <= 36):
        row.fail(f"The kind {name} takes a number up to 36 after its colon, as in {name}:2.")
    return name, int(number or 0)


def _check_width(row: Node, field: Field, kind: Kind) -> None:
    if not kind.least <= field.width <= kind.most:
        most = " or more" if kind.most == MAX_RECORD_BYTES else f" to {kind.most}"
        row.fail(f"{field.name} has {field.width} bytes; {field.kind} takes {kind.least}{most}.")


def _add(fields: dict[str, Field], field: Field, row: Node, *, is_staged: bool) -> None:
    name = field.name
    if fault := field_name_fault(name, is_staged=is_staged):
        row.fail(fault)
    if name in fields:
        row.fail(f"{name} is named twice.")
    needed = "text" if name == "record_id" else None if is_staged else _MEANINGS.get(name)
    if needed not in (None, field.column_type):
        row.fail(f"{name} has a meaning here, and needs a kind that gives a {needed} column.")
    fields[name] = field
