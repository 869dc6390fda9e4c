"""Reads the format files and checks that every layout tiles its record."""

import tomllib
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from clearday.core.errors import UsageError
from clearday.layouts.model import (
    COLUMN_TYPES,
    UNKNOWN,
    Check,
    Field,
    Format,
    Framing,
    Layout,
    RuleIds,
)

_FOLDER = Path(__file__).parent / "formats"


@cache
def formats() -> dict[str, Format]:
    return {path.stem: read_format(path) for path in sorted(_FOLDER.glob("*.toml"))}


def get_format(name: str) -> Format:
    try:
        return formats()[name]
    except KeyError:
        raise UsageError(f"Unknown format {name!r}. Choose from {', '.join(formats())}.") from None


def read_format(path: Path) -> Format:
    stated = tomllib.loads(path.read_text(encoding="utf-8"))
    layouts = {
        name: _layout(path.stem, stated["framing"], name, record)
        for name, record in stated.pop("records").items()
    }
    header, trailer = layouts.pop("header", None), layouts.pop("trailer", None)
    record_id = next(iter(layouts.values())).fields.get("record_id")
    unknown = None
    if record_id:
        title = "Record of a type that has no layout"
        unknown = Layout(path.stem, stated["framing"], UNKNOWN, title, (record_id,))
    stated["rules"] = RuleIds(**stated.get("rules", {}))
    return Format(
        name=path.stem, details=layouts, header=header, trailer=trailer, unknown=unknown, **stated
    )


def _layout(format_name: str, framing: Framing, name: str, record: dict[str, Any]) -> Layout:
    where = f"{format_name}, record {name}"
    main = _fields(record.pop("fields"), where, in_overflow=False)
    overflow = _fields(record.pop("overflow", []), where, in_overflow=True)
    checks = tuple(Check(*row) for row in record.pop("checks", []))
    return Layout(format_name, framing, name, main=main, overflow=overflow, checks=checks, **record)


def _fields(rows: list[list[Any]], where: str, *, in_overflow: bool) -> tuple[Field, ...]:
    fields: list[Field] = []
    for start, end, name, stated_kind in rows:
        kind, _, scale = stated_kind.partition(":")
        if kind not in COLUMN_TYPES:
            raise ValueError(f"{where}: {name} has the unknown kind {kind!r}")
        prefix = "overflow_" if in_overflow else ""
        unique_name = f"{prefix}filler_{start}" if name == "filler" else name
        if any(field.name == unique_name for field in fields):
            raise ValueError(f"{where}: {name} is named twice")
        fields.append(Field(unique_name, start, end, kind, int(scale or 0), in_overflow))
    for before, after in pairwise(fields):
        if after.start != before.end + 1:
            raise ValueError(f"{where}: {after.name} should start at byte {before.end + 1}")
    return tuple(fields)
