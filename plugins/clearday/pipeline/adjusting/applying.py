"""Adjustments are an input to a load: they change its staged rows before the edits see them."""

from collections.abc import Collection, Mapping, Sequence
from itertools import chain

from psycopg import sql
from psycopg.rows import dict_row

from clearday.core import progress
from clearday.layouts import Catalogue, Edition
from clearday.layouts.model import UNKNOWN
from clearday.ledger import adjustments, book_coverage, following, loads
from clearday.ledger.adjustments import Adjustment
from clearday.ledger.loads import Load
from clearday.pipeline.adjusting.retyping import retyped
from clearday.quality.privacy import MISALIGNED
from clearday.warehouse import Connection, scalar, staging
from clearday.warehouse.areas import LIVE, Area

_MESSAGES = {
    "void": "A person voided this record, so it counts nowhere.",
    "accept": "A person accepted this record against our edits.",
    "set": "A person set fields of this record.",
}


def adjust_staged(connection: Connection, catalogue: Catalogue, staged: Sequence[Load]) -> None:
    """In the transaction that staged them."""
    within_reach = adjustments.within_reach(connection, [load.file_id for load in staged])
    for load in loads.get(connection, [x.load_id for x in staged if x.file_id in within_reach]):
        format_, wanted = catalogue.get(str(load.format)), within_reach[load.file_id]
        edition = catalogue.edition_of(format_.name, load.edition)
        found = following.found_in(connection, format_, load, wanted)
        entries = {number: one.entry_id for number, one in found.items()}
        adjustments.keep_as_sent(connection, load.load_id, edition, entries)
        adjustments.note_absent(connection, load.load_id, wanted)
        applied = adjustments.staged_with(connection, load.load_id)
        apply(connection, LIVE, load.load_id, edition, applied)
        adjustments.keep_as_adjusted(connection, load.load_id, edition, found)
        add_findings(connection, LIVE, load.load_id, edition, applied)
        covers = load.covers
        if covers is not None:  # a void takes no service out of a book, but a set may add one
            covers = sorted({*covers, *book_coverage.of_staged(connection, load.load_id, ())})
        voided = sum(one.action == "void" for one in applied)
        loads.adjust(connection, load.load_id, voided, _dropped(connection, load, edition), covers)


def queue_those_behind(connection: Connection, catalogue: Catalogue) -> None:
    """An adjustment may be of a record that other files have too, whichever was read first."""
    behind = loads.get(connection, adjustments.loads_behind(connection))
    within_reach = adjustments.within_reach(connection, [load.file_id for load in behind])
    for load in behind:
        if not (format_ := catalogue.formats.get(str(load.format))):
            continue  # the firm has removed it, so it cannot be read again
        wanted = within_reach.get(load.file_id, [])
        found = following.found_in(connection, format_, load, wanted).values()
        applied = adjustments.staged_with(connection, load.load_id)
        if {one.entry_id for one in found} == {one.entry_id for one in applied}:
            adjustments.note_absent(connection, load.load_id, wanted)
        else:
            progress.log(f"File {load.file_id} is read again, for an adjustment.")
            loads.queue(connection, [load.file_id])


def apply(
    connection: Connection, area: Area, load_id: int, edition: Edition, made: Collection[Adjustment]
) -> None:
    """To a load's records as they were sent. A voided one leaves its table."""
    if not (changing := {one.record_number: one for one in made if one.action != "accept"}):
        return
    take = sql.SQL(
        "delete from {} where load_id = %s and record_number = any(%s::int[]) returning *"
    )
    cursor = connection.cursor(row_factory=dict_row)
    changed = [
        retyped(edition, layout, row, texts)
        for layout in edition.staged_layouts
        for row in cursor.execute(take.format(area.table(layout)), [load_id, list(changing)])
        if (texts := changing[row["record_number"]].texts)
    ]
    staging.copy_chunks(connection, area, load_id, chain.from_iterable(changed))


def add_findings(
    connection: Connection, area: Area, load_id: int, edition: Edition, made: Collection[Adjustment]
) -> None:
    """Whatever shows a record's findings then shows its adjustment, and the edits go by it."""
    table = area.findings.as_string()
    values: list[Mapping[str, object]] = [
        {
            "load": load_id,
            "record": one.record_number,
            "is_void": one.action == "void",
            "rule": adjustments.RULES[one.action],
            "message": _MESSAGES[one.action],
            "fields": sorted(one.texts),
            "found": one.changes or (MISALIGNED if one.is_misaligned else None),
            "reason": f"{one.by_whom}: {one.reason}",
        }
        for one in made
    ]
    cursor = connection.cursor()
    if edition.traits.has_cells:
        cursor.executemany(_FORGET_CELLS.format(table), values)
    cursor.executemany(_ADD_FINDING.format(table), values)


def _dropped(connection: Connection, load: Load, edition: Edition) -> int:
    count = sql.SQL("select count(*) from {} where load_id = %s")
    return sum(
        scalar(connection, count.format(LIVE.table(layout)), [load.load_id])
        for layout in edition.staged_layouts
        if layout.name == UNKNOWN
    )


_FORGET_CELLS = """
    delete from {} where load_id = %(load)s and record_number = %(record)s
        and rule = 'TABLE-003' and (%(is_void)s or fields <@ %(fields)s::text[])
"""

_ADD_FINDING = """
    insert into {} (
        load_id, record_number, rule, outcome, message, fields, positions, found, override_reason
    )
    values (
        %(load)s, %(record)s, %(rule)s, 'warn', %(message)s, %(fields)s::text[], '{{}}', %(found)s,
        %(reason)s
    )
"""
