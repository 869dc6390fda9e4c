"""Setting fields: a typed value to a field's text, and a record with such texts to its columns."""

from collections.abc import Mapping
from typing import Any

import polars as pl

from clearday.core.errors import CleardayError, UsageError
from clearday.core.text import bare, did_you_mean
from clearday.layouts import Edition, Field, Layout, formats
from clearday.layouts.model import CELL_SEPARATOR, UNKNOWN, DateOrder
from clearday.reading.decoding import decode_by_layout, no_records
from clearday.reading.model import Chunk
from clearday.reading.table.values import decoded_rows, spelled
from clearday.tables.cells import CellReader
from clearday.tables.problems import CellError
from clearday.tables.sheets import Sheet
from clearday.tables.table import Table
from clearday.writing.encoding import UnfitValueError, field_encoder
from clearday.writing.rows import move_minus_to_sign


def settable(layout: Layout) -> dict[str, Field]:
    """A record keeps its type, unless that is what could not be read. A filler may be blanked."""
    if layout.name == UNKNOWN:
        return {layout.id_field: layout.fields[layout.id_field]}
    return {
        name: field
        for name, field in layout.fields.items()
        if (field.column_type or field.kind == "filler")
        and not (layout.id and name in (layout.id_field, "continuation"))
    }


def texts_of(
    edition: Edition, layout: Layout, typed: Mapping[str, str], date_order: DateOrder | None
) -> dict[str, str]:
    """By field. A dropped record has the other fields of the type that it is given."""
    if layout.name == UNKNOWN:
        own = {name: text for name, text in typed.items() if bare(name) == bare(layout.id_field)}
        if not own:
            raise CleardayError(f"Its type is not known. Set {layout.id_field} too.")
        texts = _texts(layout, own, date_order)
        types = {one.id: one for one in edition.details.values()}
        if not (known := types.get(texts[layout.id_field].strip())):
            raise CleardayError(f"{layout.id_field} must be one of {', '.join(map(str, types))}.")
        others = {name: text for name, text in typed.items() if name not in own}
        return texts | _texts(known, others, date_order)
    return _texts(layout, typed, date_order)


def _texts(layout: Layout, typed: Mapping[str, str], order: DateOrder | None) -> dict[str, str]:
    fields = [_field(layout, name) for name in typed]
    if len(set(fields)) < len(fields):
        raise UsageError("Give each field once.")
    names, cells = [field.name for field in fields], list(typed.values())
    columns = {name: index for index, name in enumerate(names)}
    table = Table("", Sheet(lambda: iter([names, cells])), 1, names, columns)
    reader = CellReader(table, fields, order)
    texts: dict[str, str] = {}
    for field, cell in zip(fields, cells, strict=True):
        try:
            if not field.column_type and cell.strip():
                raise CellError("cannot be: a filler can only be blanked")
            values = {field.name: reader.value(field, cell)}
            if values[field.name] and "rebate_rate_sign" in layout.fields:
                move_minus_to_sign(values)
            texts |= {name: _text(layout, layout.fields[name], v) for name, v in values.items()}
        except (CellError, UnfitValueError) as error:
            shown = "the value" if field.kind == "account" else repr(cell[:60])
            cause = str(error).partition(", or give --")[0]
            raise CleardayError(f"{field.name} ({field.place}): {shown} {cause}.") from None
    return texts


def _field(layout: Layout, typed: str) -> Field:
    fields = settable(layout)
    for field in fields.values():
        if bare(typed) in map(bare, (field.name, *field.headings)):
            return field
    hint = did_you_mean(typed.lower(), fields) or " `clearday record` shows its fields."
    raise UsageError(f"This record has no field {typed} that can be set.{hint}")


def _text(layout: Layout, field: Field, value: object) -> str:
    if field.is_cell:
        return (spelled(field, value) or "").replace(CELL_SEPARATOR, " ")
    return field_encoder(layout, field)(value)


def require_fit(
    edition: Edition, layout: Layout, row: Mapping[str, Any], texts: Mapping[str, str]
) -> None:
    [(now, frame)] = ((one.layout, one.frame) for one in retyped(edition, layout, row, texts))
    after = frame.row(0, named=True)
    for name in texts:
        if now.fields[name].in_overflow and not row["raw_overflow"]:
            raise CleardayError(f"{name} belongs to an overflow, and this record has none.")
    if all(after.get(part) == row.get(part) for part in ("raw", "raw_overflow", "undecodable")):
        raise CleardayError("The record has those values already.")
    if lost := [name for name in _blanked(edition, layout, now, row["raw"]) if name not in texts]:
        raise CleardayError(
            f"What may have been a password was blanked in this record. Set {', '.join(lost)} too."
        )
    account = layout.embedded_account
    if account and account.field not in texts:
        was_masked, is_masked = (one[account.code_field] in account.codes for one in (row, after))
        if was_masked and not is_masked:
            raise CleardayError(f"That would show the account in {account.field}. Set that too.")


def _blanked(edition: Edition, was: Layout, now: Layout, raw: str) -> list[str]:
    """A record of no known type may have been a reject, and so lost the bytes of a password."""
    if was.name != UNKNOWN or edition.framing != "mro":
        return []
    editions = edition, *(one.latest for one in formats().values())
    fields = (f for one in editions for layout in one.details.values() for f in layout.main)
    secrets = {(f.start, f.end) for f in fields if f.kind == "secret" and not raw[f.span].strip()}
    return [
        field.name
        for field in now.main
        if field.column_type
        and any(field.start <= end and first <= field.end for first, end in secrets)
    ]


def retyped(
    edition: Edition, layout: Layout, row: Mapping[str, Any], texts: Mapping[str, str]
) -> list[Chunk]:
    """A staged row, read as if it had been sent with these texts."""
    if layout.name == UNKNOWN:
        types = {one.id: one for one in edition.details.values()}
        layout = types.get(texts.get(layout.id_field, "").strip(), layout)
    for name, text in texts.items():
        field = layout.fields.get(name)
        if not field or not (field.is_cell or field.width == len(text)):
            raise CleardayError(
                f"Record {row['record_number']} was adjusted in the field {name}, which the "
                "layout no longer has as it was. Undo that adjustment."
            )
    framed = {column.name: row[column.name] for column in layout.traits.columns}
    schema = {name: no_records(layout).schema[name] for name in framed}
    lost = framed["undecodable"] or []
    if layout.traits.has_cells:
        sent = framed["raw"] or ""
        cells = {name: sent[field.span_in(sent)] for name, field in layout.fields.items()} | {
            **texts
        }
        raw = CELL_SEPARATOR.join(cells.values()).rstrip(CELL_SEPARATOR)
        lost = [name for name in lost if name not in texts]
        framed |= {"raw": raw, "record_size": len(raw), "undecodable": lost or None}
        framed |= {name: text or None for name, text in cells.items()}
        frame = pl.DataFrame([framed], schema | dict.fromkeys(cells, pl.String()))
        return [Chunk(layout, decoded_rows(layout, layout.main, frame))]
    # An overflow repeats its record's keys, so some fields are in both.
    for field in (*layout.main, *(layout.overflow if framed.get("raw_overflow") else ())):
        if field.name in texts:
            part = "raw_overflow" if field.in_overflow else "raw"
            sent = (framed[part] or "").ljust(field.end)
            framed[part] = (sent[: field.start - 1] + texts[field.name] + sent[field.end :]).rstrip(
                " "
            )
    framed["record_size"] = max(framed["record_size"], len(framed["raw"]))
    had_secret = any(field.kind == "secret" and field.name in lost for field in layout.main)
    frame = pl.DataFrame([framed], schema).drop("undecodable").with_columns(had_secret=had_secret)
    return decode_by_layout(edition, frame)
