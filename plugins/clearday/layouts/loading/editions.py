"""The keys that state an edition's bytes, to an `Edition`."""

import dataclasses
import re
from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple, get_args

from clearday.layouts.framings import TRAITS, Framing
from clearday.layouts.kinds import MAX_RECORD_BYTES
from clearday.layouts.loading.document import Node
from clearday.layouts.loading.records import CONTROLS, RULE_ID, Setting, read_layout
from clearday.layouts.model import UNKNOWN, DateOrder, Edition, Layout, RuleIds

_BYTE_KEYS = (
    *("record_length", "header_signature", "signatures", "datatrak_ids", "autoroute_ids"),
    *("rules", "trailer_extra"),
)
KEYS: dict[Framing, tuple[str, ...]] = {
    "fixed": (*_BYTE_KEYS, "padding", "test_signature"),
    "mro": (*_BYTE_KEYS, "numbers_logical_records"),
    "table": ("date_order",),
}
"""What an edition may state besides its records."""


class StatedEdition(NamedTuple):
    """An edition's own keys and records, over those of the editions before it."""

    node: Node
    name: str
    revision: str
    bytes_of: str
    since: date | None
    keys: dict[str, Node]
    records: dict[str, Node]


def read_edition(
    stated: StatedEdition, format_name: str, framing: Framing, *, is_extension: bool
) -> Edition:
    values = {key: _VALUES[key](node) for key, node in stated.keys.items()}
    length = values.get("record_length", 0)
    if length:
        stated.keys["record_length"].between(*TRAITS[framing].record_lengths)
    setting = Setting(format_name, stated.name, framing, length)
    layouts = {name: read_layout(name, node, setting) for name, node in stated.records.items()}
    details = {name: layout for name, layout in layouts.items() if name not in CONTROLS}
    if not details:
        stated.node.fail("A format needs a record type besides its header and trailer.")
    _CHECKS[framing](stated, layouts)
    return Edition(
        format_name=format_name,
        name=stated.name,
        revision=stated.revision,
        framing=framing,
        bytes_of=stated.bytes_of,
        since=stated.since,
        is_extension=is_extension,
        details=details,
        header=layouts.get("header"),
        trailer=layouts.get("trailer"),
        unknown=_unknown(next(iter(details.values()))),
        **values,
    )


def _unknown(detail: Layout) -> Layout | None:
    if not detail.id:
        return None
    return Layout(
        detail.format_name,
        detail.edition_name,
        detail.framing,
        UNKNOWN,
        title="Record of a type that has no layout",
        main=(detail.fields[detail.id_field],),
        id_field=detail.id_field,
    )


def _signature(node: Node) -> str:
    if re.match(pattern := node.pattern(), ""):
        node.fail(f"{pattern!r} is found in any file, so it tells no format.")
    return pattern


def _rules(node: Node) -> RuleIds:
    ids = node.table([field.name for field in dataclasses.fields(RuleIds)])
    return RuleIds(**{name: each.matching(*RULE_ID) for name, each in ids.items()})


_VALUES: dict[str, Callable[[Node], Any]] = {
    "record_length": lambda node: node.between(1, MAX_RECORD_BYTES),
    "header_signature": _signature,
    "test_signature": _signature,
    "signatures": lambda node: tuple(map(_signature, node.items())),
    "datatrak_ids": lambda node: tuple(id.matching(".{5}", "5 characters") for id in node.items()),
    "autoroute_ids": lambda node: tuple(id.matching("[0-9]{8}", "8 digits") for id in node.items()),
    "rules": _rules,
    "trailer_extra": lambda node: node.between(0, 2),
    "numbers_logical_records": lambda node: node.of(bool),
    "padding": lambda node: node.matching("[!-~]", "one character"),
    "date_order": lambda node: node.one_of(get_args(DateOrder)),
}


def _check_fixed(stated: StatedEdition, layouts: dict[str, Layout]) -> None:
    details = [layout for name, layout in layouts.items() if name not in CONTROLS]
    for name, layout in layouts.items():
        if name in CONTROLS or len(details) > 1 or "record_id" in layout.fields:
            stated.records[name].require("id")
    _check_ids(stated, layouts, details[0])


def _check_mro(stated: StatedEdition, layouts: dict[str, Layout]) -> None:
    for name in CONTROLS:
        if name not in layouts:
            stated.node.fail(f"An MRO format needs [records.{name}].")
    for name in TRAITS["mro"].header_fields:
        if name not in layouts["header"].fields:
            stated.records["header"].fail(f"An MRO header needs the field {name}.")
    details = [layout for name, layout in layouts.items() if name not in CONTROLS]
    for layout in details:
        if layout.id != layout.name or layout.fields["record_id"].span != slice(16, 18):
            cause = "An MRO record is named for its id, which is its record_id in bytes 17-18."
            stated.records[layout.name].fail(cause)


def _check_table(stated: StatedEdition, layouts: dict[str, Layout]) -> None:
    if len(layouts) > 1:
        list(stated.records.values())[1].fail("A table has one record type.")


def _check_ids(stated: StatedEdition, layouts: dict[str, Layout], first_detail: Layout) -> None:
    owners: dict[tuple[int, int, str], str] = {}
    for name, layout in layouts.items():
        if not layout.id:
            continue
        field = layout.fields[layout.id_field]
        if name not in CONTROLS and field.span != first_detail.fields[first_detail.id_field].span:
            stated.records[name].fail(f"{field.name} must be where {first_detail.name} has it.")
        if (owner := owners.setdefault((field.start, field.end, layout.id), name)) != name:
            stated.records[name].table()["id"].fail(f"The record {owner} has this id already.")


_CHECKS: dict[Framing, Callable[[StatedEdition, dict[str, Layout]], None]] = {
    "fixed": _check_fixed,
    "mro": _check_mro,
    "table": _check_table,
}
