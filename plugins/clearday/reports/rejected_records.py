"""A file's rejected records as a table that `write` takes once they are mended."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Context, Decimal
from typing import Any

from psycopg import sql

from clearday.core.errors import UsageError
from clearday.layouts import Catalogue, Edition, Layout
from clearday.ledger.files import LedgerFile
from clearday.quality.batch import among
from clearday.quality.edits.rulebook import Rulebook
from clearday.quality.sql.misalignment import suspects
from clearday.reports.fetching import Row, fetch
from clearday.reports.result import Result, load_exactly
from clearday.warehouse import Connection
from clearday.warehouse.areas import LIVE
from clearday.writing.doubtful import doubtful_cell
from clearday.writing.outbound import ABOUT_THE_RECORD, outbound_format
from clearday.writing.rows import fields_of


def why_no_rejects(catalogue: Catalogue, file: LedgerFile) -> str | None:
    if file.status not in ("loaded", "superseded", "withdrawn") or file.duplicate_of:
        return f"{file.file_name} is {file.status or 'not loaded yet'}, and has no records to mend."
    try:
        outbound_format(file.format or "", catalogue)
    except UsageError:
        return f"{file.file_name} is no file that we send: ask its sender to mend it."
    return None if file.records_rejected else f"No record of {file.file_name} was rejected."


@contextmanager
def rejected_records(
    connection: Connection, rulebook: Rulebook, file: LedgerFile, left_out: Collection[int]
) -> Iterator[Result]:
    """With whole account numbers. A file that replaces the last one must be sent whole, so then
    the accepted records are there too, with no findings."""
    edition = rulebook.catalogue.edition_of(str(file.format), file.edition)
    is_whole = rulebook.catalogue.get(edition.format_name).snapshot is not None
    names = [name for name in fields_of(edition) if is_whole or name != "file_date"]
    [header] = fetch(connection, _HEADER, [file.load_id])
    layouts = {layout.name: layout for layout in edition.details.values()}
    shifted = _shifted(connection, rulebook, edition, file)
    load_exactly(connection)
    with connection.cursor("rejects") as cursor:
        cursor.itersize = 2000
        cursor.execute(_records(edition), {"load": file.load_id, "is_whole": is_whole})
        records = (
            header | _values(layouts[layout], staged, findings, staged["record_number"] in shifted)
            for layout, staged, findings in cursor
            if staged["record_number"] not in left_out
        )
        columns = [*ABOUT_THE_RECORD, *names]
        yield Result(columns, ([record.get(name) for name in columns] for record in records))


def _shifted(
    connection: Connection, rulebook: Rulebook, edition: Edition, file: LedgerFile
) -> set[int]:
    scope, subjects = among([file.load_id or 0]), rulebook.of(edition)
    queries = (suspects(LIVE, layout, subjects, scope) for layout in edition.details.values())
    return {number for query in queries for _, number in connection.execute(query)}


def _values(layout: Layout, staged: Row, findings: str | None, may_have_shifted: bool) -> Row:
    """A shift can leave a number readable, at ten times its size: so that is in doubt too."""
    may_have_shifted &= staged["is_rejected"]
    notes = [findings, may_have_shifted and "Its bytes may have shifted: check every number."]
    values: Row = {"record_number": staged["record_number"]}
    for name, field in layout.fields.items():
        value, sent = staged.get(name), staged["raw"][field.span]
        if field.column_type and name in (staged["undecodable"] or ()):
            value = doubtful_cell(field, sent)
            notes.append(f"{name} was sent as {sent!r}.")
        elif value and may_have_shifted and not field.is_label and name not in layout.constants:
            value = doubtful_cell(field, sent)
        elif value is not None and field.column_type in _FROM_JSON:
            value = _FROM_JSON[field.column_type](value)
        values[name] = value
    return values | {"findings": " ".join(note for note in notes if note) or None}


def _records(edition: Edition) -> sql.Composed:
    each = sql.SQL(" union all ").join(
        sql.SQL(_OF_LAYOUT).format(name=layout.name, table=LIVE.table(layout))
        for layout in edition.details.values()
    )
    return sql.SQL(_WITH_FINDINGS).format(each)


_FROM_JSON: dict[str | None, Callable[[Any], object]] = {
    "numeric": lambda number: Decimal(f"{Decimal(number).normalize(Context(prec=60)):f}"),
    "date": date.fromisoformat,
}

_HEADER = """
    select participant_id, business_date as file_date, zone as compare_zone
    from ledger.loads where load_id = %s
"""

_OF_LAYOUT = """
    select {name}::text as layout, record_number, to_jsonb(staged) as staged from {table} as staged
    where load_id = %(load)s and (is_rejected or %(is_whole)s)
"""

_WITH_FINDINGS = """
    select layout, staged, findings
    from ({}) as records
    left join (
        select record_number, left(string_agg(
            concat_ws(': ', nullif(array_to_string(fields, ', '), ''), message), ' ' order by rule
        ), 2000) as findings
        from ledger.findings
        where load_id = %(load)s and outcome = 'reject'
        group by record_number
    ) as faults using (record_number)
    order by record_number
"""
