"""A whole file to a format: the top states the first edition, and each later one its changes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Literal, get_args

from clearday.core.problems import DefinitionError
from clearday.layouts.framings import TRAITS, Column, Framing
from clearday.layouts.loading.document import Node, read_document
from clearday.layouts.loading.editions import KEYS, StatedEdition, read_edition
from clearday.layouts.loading.names import format_name_fault
from clearday.layouts.model import Edition, Format, Layout, Snapshot

_FORMAT_KEYS = ("title", "framing", "sent_by", "snapshot", "revision", "edition")
_SENDERS: tuple[Literal["firm", "service"], ...] = ("firm", "service")
_EDITION_NAME = "[A-Za-z0-9][-.A-Za-z0-9]*"


def read_format(path: Path, name: str, others: Iterable[Format], *, is_extension: bool) -> Format:
    """Raises `DefinitionError` at the first mistake."""
    if path.suffix.lower() != ".toml":
        raise DefinitionError(f"The file's name ends in {path.suffix}. Rename it {path.stem}.")
    if fault := format_name_fault(name, [other.name for other in others]):
        raise DefinitionError(fault)
    document = read_document(path)
    if "framing" not in document.table():
        document.table([*_FORMAT_KEYS, "records", "editions", *sum(KEYS.values(), ())])
    document.require("framing")
    framing = document.table()["framing"].one_of(TRAITS)
    keys = document.table([*_FORMAT_KEYS, "records", "editions", *KEYS[framing]])
    document.require("title", "records", *{"record_length"}.intersection(KEYS[framing]))
    stated = list(_stated_editions(document, framing))
    editions = [read_edition(each, name, framing, is_extension=is_extension) for each in stated]
    columns = _shared_columns(stated, editions)
    if len(editions) > 1:
        editions = [_sharing(edition, columns) for edition in editions]
    return Format(
        name=name,
        title=keys["title"].of(str),
        sent_by=keys["sent_by"].one_of(_SENDERS) if "sent_by" in keys else "service",
        snapshot=keys["snapshot"].one_of(get_args(Snapshot)) if "snapshot" in keys else None,
        editions=tuple(editions),
    )


def _stated_editions(document: Node, framing: Framing) -> Iterator[StatedEdition]:
    keys = document.table()
    revision = keys["revision"].of(str) if "revision" in keys else "1"
    year = re.search(r"\b\d{4}\b", revision)
    name = year[0] if year else revision
    if "edition" in keys:
        name = keys["edition"].matching(_EDITION_NAME, "a short name, such as a year")
    own = {key: keys[key] for key in KEYS[framing] if key in keys}
    edition = StatedEdition(document, name, revision, name, None, own, keys["records"].table())
    yield edition
    for later_name, node in (keys["editions"].table() if "editions" in keys else {}).items():
        if later_name == name or not re.fullmatch(_EDITION_NAME, later_name):
            node.fail("An edition needs a short name of its own, such as its year.")
        yield (edition := _changed(edition, later_name, node, framing))


def _changed(before: StatedEdition, name: str, node: Node, framing: Framing) -> StatedEdition:
    keys = node.table(["revision", "since", "records", "without", *KEYS[framing]])
    since = keys["since"].of(date) if "since" in keys else None
    if since and before.since and since <= before.since:
        keys["since"].fail(f"Editions go from old to new, and {before.name} begins no earlier.")
    changes_bytes = bool(keys.keys() - {"revision", "since"})
    if not changes_bytes:
        node.require("since")
    dropped = keys["without"].items() if "without" in keys else []
    gone = {each.one_of(before.records) for each in dropped}
    records = {key: record for key, record in before.records.items() if key not in gone}
    return StatedEdition(
        node,
        name,
        revision=keys["revision"].of(str) if "revision" in keys else name,
        bytes_of=name if changes_bytes else before.bytes_of,
        since=since,
        keys=before.keys | {key: keys[key] for key in KEYS[framing] if key in keys},
        records=records | (keys["records"].table() if "records" in keys else {}),
    )


def _shared_columns(
    stated: list[StatedEdition], editions: list[Edition]
) -> dict[str, tuple[Column, ...]]:
    """By record type: the columns of all editions, which one table must be able to hold."""
    owners: dict[str, str] = {}
    tables: dict[str, dict[str, Column]] = {}
    for each, edition in zip(stated, editions, strict=True):
        for name, layout in edition.details.items():
            if (owner := owners.setdefault(layout.table_name, name)) != name:
                each.records[name].fail(f"{name} and {owner} would share {layout.table_name}.")
            table = tables.setdefault(name, {})
            for column in layout.columns:
                if (earlier := table.get(column.name, column)).type != column.type:
                    each.records[name].fail(
                        f"{column.name} is {earlier.type} in an earlier edition and {column.type} "
                        "here, and they share a table. Give it a new name."
                    )
                table[column.name] = column
    return {name: tuple(table.values()) for name, table in tables.items()}


def _sharing(edition: Edition, columns: dict[str, tuple[Column, ...]]) -> Edition:
    details: dict[str, Layout] = {
        name: replace(layout, shared_columns=columns[name])
        for name, layout in edition.details.items()
    }
    return replace(edition, details=details)
