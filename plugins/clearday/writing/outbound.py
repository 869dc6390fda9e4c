"""A whole table to a whole file."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain, islice
from pathlib import Path
from typing import Any

from clearday.core.errors import UsageError
from clearday.layouts import Catalogue, Edition, Format, pick_edition
from clearday.tables.asides import Kind, RowSorter
from clearday.tables.dates import DateOrder
from clearday.tables.frames import Frame
from clearday.tables.problems import Problems, TableError
from clearday.tables.table import Table, open_table
from clearday.writing.encoding import Record, encode_file
from clearday.writing.encoding.framings import FRAMINGS
from clearday.writing.rows import RowReader, fields_of, header_fields
from clearday.writing.wholeness import Wholeness

_USUAL_ZONE = "3"
ABOUT_THE_RECORD = ("record_number", "findings")
"""Columns that `read` and `rejects` add for people."""


@dataclass(frozen=True, kw_only=True)
class WriteOptions:
    """What a table may leave unsaid. The first three are for the file's header, and win over it."""

    file_date: date | None = None
    zone: int | None = None
    participant_id: str | None = None
    """Also for the rows that have none."""
    date_order: DateOrder | None = None
    sheet: str | None = None
    edition: str | None = None
    """Pins one; else the file's date picks it."""


@dataclass(frozen=True)
class Written:
    table: Table
    rows: Sequence[int]
    """The table's row behind each detail record."""
    first_record: int
    notes: list[str]
    """What was left out of the file, and any sign that the table is not whole."""

    def row_of(self, record_number: int) -> int | None:
        index = record_number - self.first_record
        return self.rows[index] if 0 <= index < len(self.rows) else None

    def place_of(self, record_number: int) -> str:
        row = self.row_of(record_number)
        return f"{self.table.name}, row {row}" if row else "the file's header or trailer"


def outbound_formats(catalogue: Catalogue) -> dict[str, Format]:
    return {
        key: format
        for key, format in catalogue.formats.items()
        if format.sent_by == "firm" and format.framing in FRAMINGS
    }


def outbound_format(name: str, catalogue: Catalogue) -> Format:
    outbound = outbound_formats(catalogue)
    catalogue.check_not_faulty(name := name.strip().lower())
    if name not in outbound:
        raise UsageError(f"Cannot write {name!r}. A firm sends {', '.join(outbound)}.")
    return outbound[name]


def write_table(
    format: Format,
    source: "Path | Frame",
    path: Path,
    options: WriteOptions,
    *,
    default_date: date,
) -> Written:
    """Applies no edits. After a `TableError`, what is at `path` must be thrown away."""
    day = options.file_date or default_date
    edition = pick_edition(format, format.editions, day, options.edition)
    fields = fields_of(edition)
    labels = [name for name, field in fields.items() if field.is_label]
    table = open_table(source, fields, options.sheet)
    problems = Problems(table.name)
    reader = RowReader(edition, table, problems, options.date_order)
    rows = array("I")
    ignored = [heading for heading in table.unknown_headings() if heading not in ABOUT_THE_RECORD]
    notes = [f"column {heading} is no field of {format.name}: left out." for heading in ignored]

    def read_records() -> Iterator[Record]:
        sorter = RowSorter(table, labels)
        wholeness = Wholeness(table, list(fields.values()), options.date_order)
        for row, cells in table.rows():
            if (kind := sorter.kind_of(row, cells)) in (Kind.ASIDE, Kind.OTHER):
                notes.append(f"row {row} is {kind.value}: left out.")
                wholeness.take_other(row, cells, kind)
            elif kind is Kind.DATA and (record := reader.record(row, cells)):
                rows.append(row)
                wholeness.take(row, cells, record.values)
                yield record
        notes.extend(wholeness.doubts())

    records, header = read_records(), None
    if edition.header:
        first = list(islice(records, 1))
        header = _header(edition, reader.header, options, default_date)
        records = _with_participant(chain(first, records), header.get("participant_id"))
    with path.open("wb") as file:
        file.writelines(encode_file(edition, records, header=header))
    problems.raise_any()
    if header is None and not rows:
        raise TableError(f"{table.name} has no rows below its header.")
    if header and header != _header(edition, reader.header, options, default_date):
        names = ", ".join(reader.header)
        raise TableError(f"{table.name}, row {rows[0]}: the first row must have each of {names}.")
    if header is not None and "participant_id" in header_fields(edition).keys() - header:
        raise TableError(f"{table.name} has no participant_id. Add it, or give --participant.")
    return Written(table, rows, first_record=2 if header else 1, notes=notes)


def _header(
    edition: Edition, in_first_row: dict[str, Any], options: WriteOptions, default_date: date
) -> dict[str, Any]:
    fields = header_fields(edition)
    stated: dict[str, Any] = {"file_date": options.file_date}
    if options.participant_id and (field := fields.get("participant_id")):
        if not re.fullmatch(f"[0-9A-Z]{{1,{field.width}}}", options.participant_id):
            raise UsageError(f"A participant's number has {field.width} digits at most.")
        stated["participant_id"] = options.participant_id.zfill(field.width)
    if options.zone not in (None, 1, 2, 3, 4):
        raise UsageError("The zone is 1, 2, 3 or 4.")
    stated["compare_zone"] = options.zone and str(options.zone)
    defaults = {"file_date": default_date, "compare_zone": _USUAL_ZONE}
    values = defaults | in_first_row | {name: value for name, value in stated.items() if value}
    return {name: value for name, value in values.items() if name in fields}


def _with_participant(records: Iterator[Record], participant_id: str | None) -> Iterator[Record]:
    for layout, values, _ in records:
        default = {"participant_id": participant_id} if "participant_id" in layout.fields else {}
        yield Record(layout, {**default, **values})
