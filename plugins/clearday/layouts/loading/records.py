"""What a `[records.NAME]` table may say, and the layout that it gives."""

import re
from dataclasses import replace
from typing import Annotated, Any

from clearday.layouts.framings import TRAITS
from clearday.layouts.kinds import KEPT_AS_TYPED
from clearday.layouts.loading.document import (
    MistakeError,
    Section,
    between,
    check_known,
    matching,
    one_of,
    under,
)
from clearday.layouts.loading.fields import Fields, byte_fields, cell_fields, with_words
from clearday.layouts.loading.names import LONGEST_IDENTIFIER
from clearday.layouts.loading.values import CheckRow, FieldRow, Words, like
from clearday.layouts.model import UNKNOWN, EmbeddedAccount, Layout, Requirement

CONTROLS = ("header", "trailer")


class _Embedded(Section):
    field: str
    after: int
    code_field: str
    codes: list[str]


class _Record(Section):
    """Which of these keys a record may have is in `_KEYS`."""

    title: str | None = None
    id: Annotated[str, like(r"\S(?:.*\S)?", "text without padding")] | None = None
    fields: list[FieldRow] = []
    overflow: list[FieldRow] | None = None
    columns: list[list[str]] = []
    optional: list[str] = []
    hints: dict[str, list[str]] = {}
    words: dict[str, Words] = {}
    constants: dict[str, Any] = {}
    checks: list[CheckRow] = []
    id_field: str | None = None
    date_field: str | None = None
    embedded_account: _Embedded | None = None
    recurs: bool = False
    unpadded: bool = False
    right_aligns_money: bool = False
    zero_fills_dates: bool = False


_OF_ANY = ("title", "words", "recurs")
_OF_BYTES = (*_OF_ANY, "id", "fields", "constants", "right_aligns_money", "zero_fills_dates")
_KEYS = {
    ("fixed", "header"): (*_OF_BYTES, "checks", "unpadded", "date_field"),
    ("fixed", "trailer"): (*_OF_BYTES, "checks", "unpadded"),
    ("fixed", None): (*_OF_BYTES, "id_field", "embedded_account"),
    ("mro", "header"): (*_OF_BYTES, "checks"),
    ("mro", "trailer"): (*_OF_BYTES, "checks"),
    ("mro", None): (*_OF_BYTES, "overflow"),
    ("table", None): (*_OF_ANY, "columns", "optional", "hints"),
}


def read_layout(blank: Layout, table: dict[str, Any], record_length: int) -> Layout:
    """`blank` has only its names and framing."""
    check_known("key", table, _KEYS.get((blank.framing, blank.name)) or _KEYS[blank.framing, None])
    stated = _Record.of(table)
    main, overflow = _fields(blank, stated, record_length)
    layout = replace(
        blank,
        title=stated.title or blank.name,
        main=with_words(main, stated.words),
        overflow=overflow,
        id=stated.id,
        id_field=stated.id_field or blank.id_field,
        date_field=stated.date_field or blank.date_field,
        requirements=tuple(map(Requirement._make, stated.checks)),
        constants=stated.constants,
        is_unpadded=stated.unpadded,
        recurs=stated.recurs,
        right_aligns_money=stated.right_aligns_money,
        zero_fills_dates=stated.zero_fills_dates,
    )
    _check_names(layout)
    _check_fields_named(layout, stated)
    _check_id(layout)
    _check_constants(layout)
    if stated.embedded_account:
        return replace(layout, embedded_account=_embedded(layout, stated.embedded_account))
    return layout


def _fields(blank: Layout, stated: _Record, record_length: int) -> tuple[Fields, Fields]:
    if blank.traits.has_cells:
        return cell_fields(stated.columns, blank.traits.kinds, stated.optional, stated.hints), ()
    is_staged = blank.name not in CONTROLS
    traits = blank.traits if is_staged else TRAITS["fixed"]
    data = traits.data_bytes or (1, record_length)
    main = byte_fields(stated.fields, traits.kinds, data, is_staged=is_staged)
    if stated.overflow is None:
        return main, ()
    return main, byte_fields(stated.overflow, traits.kinds, data, is_staged=True, in_overflow=True)


def _of_type(layout: Layout, column_type: str) -> list[str]:
    return [name for name, field in layout.fields.items() if field.column_type == column_type]


def _embedded(layout: Layout, stated: _Embedded) -> EmbeddedAccount:
    with under("embedded_account"):
        return EmbeddedAccount(
            one_of(stated.field, _of_type(layout, "text"), "field"),
            between(stated.after, 0, layout.fields[stated.field].width - 1, "after"),
            one_of(stated.code_field, _of_type(layout, "text"), "code_field"),
            tuple(stated.codes),
        )


def _check_names(layout: Layout) -> None:
    name = layout.name
    if not re.fullmatch("[A-Za-z0-9]+(?:[-_][A-Za-z0-9]+)*", name):
        raise MistakeError(f"{name!r} cannot name a record: use letters, digits and underscores.")
    if name.lower() in (UNKNOWN, *CONTROLS) and name not in CONTROLS:
        raise MistakeError(f"{name} cannot name a record: {name.lower()} has a meaning.")
    table = max(layout.table_name, f"{layout.format_name}__{UNKNOWN}", key=len)
    if len(table) > LONGEST_IDENTIFIER:
        cause = f"The table {table} has too long a name: the limit is {LONGEST_IDENTIFIER}."
        raise MistakeError(cause)
    for name, field in layout.fields.items():
        if field.kind in KEPT_AS_TYPED and f"{name}_text" in layout.fields:
            raise MistakeError(f"{name}_text cannot name a field: it is the text of {name}.")


def _check_fields_named(layout: Layout, stated: _Record) -> None:
    if stated.id_field is not None:
        one_of(stated.id_field, _of_type(layout, "text"), "id_field")
    if stated.date_field is not None:
        one_of(stated.date_field, _of_type(layout, "date"), "date_field")
    decoded = [name for name, field in layout.fields.items() if field.column_type]
    for number, requirement in enumerate(layout.requirements):
        one_of(requirement.field, decoded, "checks", number, 0)


def _check_id(layout: Layout) -> None:
    if not layout.id:
        return
    if not (field := layout.fields.get(layout.id_field)):
        cause = "A record with an id needs a field called record_id, which holds it."
        raise MistakeError(cause, "id")
    if len(layout.id) > field.width:
        raise MistakeError(f"The id does not fit {field.name}, {field.place}.", "id")


def _check_constants(layout: Layout) -> None:
    numbers = [name for name, field in layout.fields.items() if field.kind == "int"]
    names = [*_of_type(layout, "text"), *numbers]
    check_known("text or int field", layout.constants, names, "constants")
    for name, value in layout.constants.items():
        field = layout.fields[name]
        with under("constants", name):
            if name in numbers:
                between(value, 0, 10**field.width - 1)
            else:
                fitting = f"[ -~\xa0-\xff]{{0,{field.width}}}"
                matching(value, fitting, f"Latin-1 text that fits {field.place}")
