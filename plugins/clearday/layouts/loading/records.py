"""One `[records.NAME]` table to a layout."""

import re
from dataclasses import replace
from typing import NamedTuple

from clearday.layouts.framings import TRAITS, Framing
from clearday.layouts.kinds import KEPT_AS_TYPED
from clearday.layouts.loading.document import Node
from clearday.layouts.loading.fields import byte_fields, cell_fields, with_hints, with_words
from clearday.layouts.loading.names import LONGEST_IDENTIFIER
from clearday.layouts.model import UNKNOWN, EmbeddedAccount, Field, Layout, Requirement

CONTROLS = ("header", "trailer")
RULE_ID = "[A-Z][A-Z0-9]*(?:-[A-Z0-9]+)+", "a rule's id, such as FEE-001"

_SWITCHES = ("recurs", "right_aligns_money", "zero_fills_dates")
_CELL_KEYS = ("title", "columns", "optional", "hints", "words", "recurs")
_BYTE_KEYS = ("title", "id", "fields", "constants", "words", *_SWITCHES)


class Setting(NamedTuple):
    """What a record is part of."""

    format_name: str
    edition_name: str
    framing: Framing
    record_length: int


def read_layout(name: str, node: Node, setting: Setting) -> Layout:
    keys = node.table(_known_keys(name, setting))
    main, overflow = _fields(name, node, keys, setting)
    layout = Layout(
        setting.format_name,
        setting.edition_name,
        setting.framing,
        name,
        title=keys["title"].of(str) if "title" in keys else name,
        main=with_words(main, keys["words"]) if "words" in keys else main,
        overflow=overflow,
        id=keys["id"].matching(r"\S(?:.*\S)?", "text without padding") if "id" in keys else None,
    )
    _check_names(layout, node)
    if "id_field" in keys:
        layout = replace(layout, id_field=_field_of(layout, "text", keys["id_field"]))
    if "date_field" in keys:
        layout = replace(layout, date_field=_field_of(layout, "date", keys["date_field"]))
    if "embedded_account" in keys:
        layout = replace(layout, embedded_account=_embedded(layout, keys["embedded_account"]))
    if layout.id:
        _check_id(layout, keys["id"])
    is_on = {switch: switch in keys and keys[switch].of(bool) for switch in _SWITCHES}
    return replace(
        layout,
        requirements=_requirements(layout, keys["checks"]) if "checks" in keys else (),
        constants=_constants(layout, keys["constants"]) if "constants" in keys else {},
        is_unpadded="unpadded" in keys and keys["unpadded"].of(bool),
        recurs=is_on["recurs"],
        right_aligns_money=is_on["right_aligns_money"],
        zero_fills_dates=is_on["zero_fills_dates"],
    )


def _known_keys(name: str, setting: Setting) -> tuple[str, ...]:
    traits = TRAITS[setting.framing]
    if traits.has_cells:
        return _CELL_KEYS
    if traits.data_bytes:
        return (*_BYTE_KEYS, "checks" if name in CONTROLS else "overflow")
    if name in CONTROLS:
        return (*_BYTE_KEYS, "checks", "unpadded", *(["date_field"] if name == "header" else []))
    return (*_BYTE_KEYS, "id_field", "embedded_account")


def _field_of(layout: Layout, column_type: str, node: Node) -> str:
    return node.one_of([name for name, f in layout.fields.items() if f.column_type == column_type])


def _embedded(layout: Layout, node: Node) -> EmbeddedAccount:
    keys = node.table(EmbeddedAccount._fields)
    node.require(*EmbeddedAccount._fields)
    name = _field_of(layout, "text", keys["field"])
    return EmbeddedAccount(
        name,
        keys["after"].between(0, layout.fields[name].width - 1),
        _field_of(layout, "text", keys["code_field"]),
        tuple(code.of(str) for code in keys["codes"].items()),
    )


def _fields(
    name: str, node: Node, keys: dict[str, Node], setting: Setting
) -> tuple[tuple[Field, ...], tuple[Field, ...]]:
    traits = TRAITS[setting.framing]
    if traits.has_cells:
        node.require("columns")
        fields = cell_fields(keys["columns"], traits.kinds, keys.get("optional"))
        return with_hints(fields, keys["hints"]) if "hints" in keys else fields, ()
    node.require("fields")
    whole = 1, setting.record_length
    if name in CONTROLS:
        return byte_fields(keys["fields"], TRAITS["fixed"].kinds, whole, is_staged=False), ()
    data = traits.data_bytes or whole
    main = byte_fields(keys["fields"], traits.kinds, data, is_staged=True)
    if "overflow" not in keys:
        return main, ()
    return main, byte_fields(keys["overflow"], traits.kinds, data, is_staged=True, in_overflow=True)


def _check_names(layout: Layout, node: Node) -> None:
    if not re.fullmatch("[A-Za-z0-9]+(?:[-_][A-Za-z0-9]+)*", layout.name):
        node.fail(f"{layout.name!r} cannot name a record: use letters, digits and underscores.")
    if layout.name.lower() in (UNKNOWN, *CONTROLS) and layout.name not in CONTROLS:
        node.fail(f"{layout.name} cannot name a record: {layout.name.lower()} has a meaning.")
    table = max(layout.table_name, f"{layout.format_name}__{UNKNOWN}", key=len)
    if len(table) > LONGEST_IDENTIFIER:
        node.fail(f"The table {table} has too long a name: the limit is {LONGEST_IDENTIFIER}.")
    for name, field in layout.fields.items():
        if field.kind in KEPT_AS_TYPED and f"{name}_text" in layout.fields:
            node.fail(f"{name}_text cannot name a field: it is the text of {name}.")


def _check_id(layout: Layout, node: Node) -> None:
    if not (field := layout.fields.get(layout.id_field)):
        node.fail("A record with an id needs a field called record_id, which holds it.")
    if len(node.value) > field.width:
        node.fail(f"The id does not fit {field.name}, {field.place}.")


def _requirements(layout: Layout, rows: Node) -> tuple[Requirement, ...]:
    names = [name for name, field in layout.fields.items() if field.column_type]
    requirements = []
    for row in rows.items():
        if len(parts := row.items()) != 4:
            row.fail('A check is ["field", \'pattern\', "rule id", "what is expected"].')
        field, pattern, rule, expected = parts
        requirements.append(
            Requirement(
                field.one_of(names), pattern.pattern(), rule.matching(*RULE_ID), expected.of(str)
            )
        )
    return tuple(requirements)


def _constants(layout: Layout, stated: Node) -> dict[str, str | int]:
    names = [name for name, field in layout.fields.items() if _takes_constant(field)]
    constants: dict[str, str | int] = {}
    for name, node in stated.table(names, "text or int field").items():
        field = layout.fields[name]
        if field.kind == "int":
            constants[name] = node.between(0, 10**field.width - 1)
        else:
            constants[name] = node.matching("[ -~\xa0-\xff]*", "Latin-1 text")
            if len(node.value) > field.width:
                node.fail(f"{name} must be text that fits {field.place}.")
    return constants


def _takes_constant(field: Field) -> bool:
    return field.kind == "int" or field.column_type == "text"
