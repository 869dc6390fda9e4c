"""A whole file to a format: the top states the first edition, and each later one its changes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal

from clearday.core.problems import DefinitionError
from clearday.layouts.framings import Column, Framing
from clearday.layouts.loading.document import (
    MistakeError,
    Section,
    UnfitError,
    one_of,
    reading,
    under,
)
from clearday.layouts.loading.editions import KEYS, StatedEdition, read_edition
from clearday.layouts.loading.names import check_format_name
from clearday.layouts.loading.values import like
from clearday.layouts.model import Edition, Format, Layout, Snapshot

_EDITION_NAME = "[A-Za-z0-9][-.A-Za-z0-9]*"


class _Top(Section):
    framing: Framing
    title: str
    service: Annotated[str, like("[A-Za-z][A-Za-z0-9]*", "one word, such as NSCC")] | None = None
    sent_by: Literal["firm", "service"] = "service"
    snapshot: Snapshot | None = None
    revision: str = "1"
    edition: Annotated[str, like(_EDITION_NAME, "a short name, such as a year")] | None = None
    records: dict[str, dict[str, Any]]
    editions: dict[str, dict[str, Any]] = {}


class _Change(Section):
    revision: str | None = None
    since: date | None = None
    records: dict[str, dict[str, Any]] = {}
    without: list[str] = []


def read_format(path: Path, name: str, others: Iterable[Format], *, is_extension: bool) -> Format:
    """Raises `DefinitionError` at the first mistake."""
    if path.suffix.lower() != ".toml":
        raise DefinitionError(f"The file's name ends in {path.suffix}. Rename it {path.stem}.")
    check_format_name(name, [other.name for other in others])
    with reading(path) as document:
        meant = [KEYS[each] for each in KEYS if each == document.get("framing")] or KEYS.values()
        top, keys = _Top.beside(document, {key for each in meant for key in each.model_fields})
        stated = list(_stated_editions(top, keys))
        editions = [read_edition(e, name, top.framing, is_extension=is_extension) for e in stated]
        columns = _shared_columns(stated, editions)
    if len(editions) > 1:
        editions = [_sharing(edition, columns) for edition in editions]
    return Format(
        name=name,
        title=top.title,
        sent_by=top.sent_by,
        snapshot=top.snapshot,
        editions=tuple(replace(edition, service=top.service) for edition in editions),
    )


def _stated_editions(top: _Top, keys: dict[str, Any]) -> Iterator[StatedEdition]:
    year = re.search(r"\b\d{4}\b", top.revision)
    name = top.edition or (year[0] if year else top.revision)
    edition = StatedEdition((), name, top.revision, name, None, keys, {})
    edition.records.update({key: ((), record) for key, record in top.records.items()})
    yield edition
    for later_name, table in top.editions.items():
        with under("editions", later_name):
            if later_name == name or not re.fullmatch(_EDITION_NAME, later_name):
                raise MistakeError("An edition needs a short name of its own, such as its year.")
            edition = _changed(edition, later_name, table, top.framing)
        yield edition


def _changed(
    before: StatedEdition, name: str, table: dict[str, Any], framing: Framing
) -> StatedEdition:
    change, keys = _Change.beside(table, KEYS[framing].model_fields)
    if change.since and before.since and change.since <= before.since:
        cause = f"Editions go from old to new, and {before.name} begins no earlier."
        raise MistakeError(cause, "since")
    changes_bytes = bool(table.keys() - {"revision", "since"})
    if not changes_bytes and not change.since:
        raise UnfitError("lacks the key since")
    for number, record in enumerate(change.without):
        one_of(record, before.records, "without", number)
    at = "editions", name
    return StatedEdition(
        at,
        name,
        revision=change.revision or name,
        bytes_of=name if changes_bytes else before.bytes_of,
        since=change.since,
        keys=before.keys | keys,
        records={key: each for key, each in before.records.items() if key not in change.without}
        | {key: (at, record) for key, record in change.records.items()},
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
                cause = f"{name} and {owner} would share {layout.table_name}."
                raise MistakeError(cause, *each.place_of(name))
            table = tables.setdefault(name, {})
            for column in layout.columns:
                if (earlier := table.get(column.name, column)).type != column.type:
                    raise MistakeError(
                        f"{column.name} is {earlier.type} in an earlier edition and {column.type} "
                        "here, and they share a table. Give it a new name.",
                        *each.place_of(name),
                    )
                table[column.name] = column
    return {name: tuple(table.values()) for name, table in tables.items()}


def _sharing(edition: Edition, columns: dict[str, tuple[Column, ...]]) -> Edition:
    details: dict[str, Layout] = {
        name: replace(layout, shared_columns=columns[name])
        for name, layout in edition.details.items()
    }
    return replace(edition, details=details)
