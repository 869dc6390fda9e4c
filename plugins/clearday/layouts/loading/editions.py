"""The keys that state an edition's bytes, to an `Edition`."""

from dataclasses import asdict
from datetime import date
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator

from clearday.layouts.framings import TRAITS, Framing
from clearday.layouts.loading.document import (
    Keys,
    MistakeError,
    Section,
    UnfitError,
    check_known,
    under,
)
from clearday.layouts.loading.records import CONTROLS, read_layout
from clearday.layouts.loading.values import RuleId, Signature, like, within
from clearday.layouts.model import UNKNOWN, DateOrder, Edition, Layout, RuleIds


def _rule_ids(stated: dict[str, str]) -> RuleIds:
    check_known("key", stated, asdict(RuleIds()))
    return RuleIds(**stated)


class _OfBytes(Section):
    header_signature: Signature | None = None
    signatures: list[Signature] = []
    datatrak_ids: list[Annotated[str, like(".{5}", "5 characters")]] = []
    autoroute_ids: list[Annotated[str, like("[0-9]{8}", "8 digits")]] = []
    rules: Annotated[dict[str, RuleId], AfterValidator(_rule_ids)] = {}
    trailer_extra: Annotated[int, within(0, 2)] = 0


class _Fixed(_OfBytes):
    record_length: Annotated[int, within(*TRAITS["fixed"].record_lengths)]
    padding: Annotated[str, like("[!-~]", "one character")] | None = None
    test_signature: Signature | None = None


class _Mro(_OfBytes):
    record_length: Annotated[int, within(*TRAITS["mro"].record_lengths)]
    numbers_logical_records: bool = False


class _Table(Section):
    date_order: DateOrder | None = None


KEYS: dict[Framing, type[Section]] = {"fixed": _Fixed, "mro": _Mro, "table": _Table}
"""What an edition may state besides its records, under the names that `Edition` has."""


class StatedEdition(NamedTuple):
    """An edition's own keys and records, over those of the editions before it."""

    at: Keys
    name: str
    revision: str
    bytes_of: str
    since: date | None
    keys: dict[str, Any]
    records: dict[str, tuple[Keys, dict[str, Any]]]
    """Each with the edition that states it."""

    def place_of(self, record: str) -> Keys:
        return (*self.records[record][0], "records", record)


def read_edition(
    stated: StatedEdition, format_name: str, framing: Framing, *, is_extension: bool
) -> Edition:
    with under(*stated.at):
        values = {key: value for key, value in KEYS[framing].of(stated.keys) if key in stated.keys}
    layouts = {}
    for name, (_, table) in stated.records.items():
        with under(*stated.place_of(name)):
            blank = Layout(format_name, stated.name, framing, name, title=name, main=())
            layouts[name] = read_layout(blank, table, values.get("record_length", 0))
    details = {name: layout for name, layout in layouts.items() if name not in CONTROLS}
    if not details:
        cause = "A format needs a record type besides its header and trailer."
        raise MistakeError(cause, *stated.at)
    {"fixed": _check_fixed, "mro": _check_mro, "table": _check_table}[framing](stated, layouts)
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


def _check_fixed(stated: StatedEdition, layouts: dict[str, Layout]) -> None:
    first, *others = (layout for name, layout in layouts.items() if name not in CONTROLS)
    owners: dict[tuple[int, int, str], str] = {}
    for name, layout in layouts.items():
        if not layout.id and (name in CONTROLS or others or "record_id" in layout.fields):
            raise UnfitError("lacks the key id", *stated.place_of(name))
        if not layout.id:
            continue
        field, at = layout.fields[layout.id_field], stated.place_of(name)
        if name not in CONTROLS and field.span != first.fields[first.id_field].span:
            raise MistakeError(f"{field.name} must be where {first.name} has it.", *at)
        if (owner := owners.setdefault((field.start, field.end, layout.id), name)) != name:
            raise MistakeError(f"The record {owner} has this id already.", *at, "id")


def _check_mro(stated: StatedEdition, layouts: dict[str, Layout]) -> None:
    for name in CONTROLS:
        if name not in layouts:
            raise MistakeError(f"An MRO format needs [records.{name}].", *stated.at)
    for name in TRAITS["mro"].header_fields:
        if name not in layouts["header"].fields:
            raise MistakeError(f"An MRO header needs the field {name}.", *stated.place_of("header"))
    for name, layout in layouts.items():
        if name in CONTROLS:
            continue
        if layout.id != name or layout.fields["record_id"].span != slice(16, 18):
            cause = "An MRO record is named for its id, which is its record_id in bytes 17-18."
            raise MistakeError(cause, *stated.place_of(name))


def _check_table(stated: StatedEdition, layouts: dict[str, Layout]) -> None:
    if len(layouts) > 1:
        raise MistakeError("A table has one record type.", *stated.place_of(list(layouts)[1]))
