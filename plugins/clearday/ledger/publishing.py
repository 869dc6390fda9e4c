"""Publishing: each file gets its standing, in the transaction that builds the marts from them."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from psycopg.rows import args_row, class_row

from clearday.layouts import Catalogue
from clearday.ledger import claims, ficc_dates, growth, loads
from clearday.ledger.standing import Act, Entry, Status, Verdict, decide
from clearday.settings import Settings
from clearday.warehouse import Connection


class Standing(NamedTuple):
    """What the marts say of a file."""

    load_id: int | None
    feed: str | None
    failure: str | None
    status: Status
    duplicate_of: int | None
    superseded_by: int | None
    replaces: int | None


@dataclass(frozen=True)
class Outlook:
    """How every file would stand if it were published now."""

    entries: dict[int, Entry]
    standings: dict[int, Standing]
    to_read_again: list[int]
    """Duplicates that have come to count. They keep no records, so for now they stay out."""
    redated: dict[int, date]
    """By file: a date that is not yet its load's."""


@dataclass(frozen=True)
class Changes:
    outlook: Outlook
    standings: dict[int, Standing]
    """Those that differ from what is published."""
    moves_days: bool
    """A published load gets another date. A partial build could not find the one that it leaves."""


def look_ahead(
    connection: Connection,
    settings: Settings,
    *,
    with_staged: bool = False,
    without: Collection[int] = (),
) -> Outlook:
    """`with_staged` takes the edits as passed, and `without` names loads to leave waiting."""
    states = ["validated", "published", "duplicate", "refused", "unpacked"]
    states += ["staged"] * with_staged
    with connection.cursor(row_factory=class_row(Entry)) as cursor:
        cursor.execute(_ENTRIES, {"states": states, "without": list(without)})
        found = [_in_its_feed(entry, settings) for entry in cursor]
    acts = connection.cursor(row_factory=args_row(Act)).execute(_ACTS).fetchall()

    redated = _redated(found, acts, settings)
    found = [
        replace(e, business_date=redated[e.file_id]) if e.file_id in redated else e for e in found
    ]
    entries = {entry.file_id: entry for entry in found}
    to_read_again: list[int] = []
    while True:
        verdicts = decide([e for e in found if e.file_id not in to_read_again], acts)
        lacking = [
            file_id
            for file_id, verdict in verdicts.items()
            if verdict.status == "loaded" and entries[file_id].state == "duplicate"
        ]
        if not lacking:
            break
        to_read_again += lacking
    standings = {
        file_id: _standing(entries[file_id], verdict) for file_id, verdict in verdicts.items()
    }
    return Outlook(entries, standings, to_read_again, redated)


def _redated(entries: list[Entry], acts: list[Act], settings: Settings) -> dict[int, date]:
    last_acts = {act.file_id: act.action for act in acts if act.action != "resend"}
    # A duplicate keeps no records, and so goes by its original's.
    obligations = {
        entry.content_sha256: ficc_dates.Obligations(entry.due_dates, entry.obligation_ids or ())
        for entry in entries
        if entry.due_dates
    }
    stamped = (
        ficc_dates.Stamped(
            file_id=entry.file_id,
            format=str(entry.format),
            feed=entry.feed,
            participant_id=entry.participant_id,
            created_at=entry.created_at,
            obligations=obligations.get(entry.content_sha256, ficc_dates.Obligations()),
            is_believed=entry.is_whole and last_acts.get(entry.file_id) != "withdraw",
        )
        for entry in entries
        if entry.created_at and entry.is_dated_by_header and ficc_dates.is_from_ficc(entry.format)
    )
    dates = ficc_dates.dates_of(stamped, settings)
    return {
        entry.file_id: day
        for entry in entries
        if (day := dates.get(entry.file_id)) and day != entry.business_date
    }


def _in_its_feed(entry: Entry, settings: Settings) -> Entry:
    feed = settings.feed_for(entry.file_name, entry.format, came_as=entry.feed)
    return entry if feed == entry.feed else replace(entry, feed=feed)


def _standing(entry: Entry, verdict: Verdict) -> Standing:
    return Standing(entry.load_id, entry.feed, entry.failure, *verdict)


def queue_duplicates_that_count(connection: Connection, settings: Settings) -> None:
    outlook = look_ahead(connection, settings, with_staged=True)
    # One whose new load has failed waits for its retry.
    loads.queue(connection, [n for n in outlook.to_read_again if not outlook.entries[n].failure])


def spare_duplicates_the_edits(connection: Connection, settings: Settings) -> None:
    """One that comes to count after all is read again."""
    outlook = look_ahead(connection, settings, with_staged=True)
    copies = (outlook.entries[n] for n, one in outlook.standings.items() if one.duplicate_of)
    staged = [one.load_id for one in copies if one.load_id and one.state == "staged"]
    with connection.transaction():
        loads.set_aside_as_duplicate(connection, claims.take_staged(connection, staged))


def pending_changes(
    connection: Connection,
    settings: Settings,
    catalogue: Catalogue,
    *,
    without: Collection[int] = (),
) -> Changes:
    """The caller holds the `build` lock, so that no rows are swept away while it reads them."""
    ficc_dates.note_obligations(connection)
    outlook = look_ahead(connection, settings, without=without)
    published = {file_id: Standing(*rest) for file_id, *rest in connection.execute(_PUBLISHED)}
    staying_out = {
        file_id: published[file_id]._replace(failure=outlook.entries[file_id].failure)
        for file_id in outlook.to_read_again
        if file_id in published
    }
    wanted = outlook.standings | _outgrown(connection, catalogue, outlook) | staying_out
    changed = {
        file_id: standing
        for file_id, standing in wanted.items()
        if standing != published.get(file_id) or file_id in outlook.redated
    }
    moves_days = any(
        published[file_id].load_id == outlook.entries[file_id].load_id
        for file_id in outlook.redated.keys() & published.keys() & changed.keys()
    )
    return Changes(outlook, changed, moves_days)


def _outgrown(
    connection: Connection, catalogue: Catalogue, outlook: Outlook
) -> dict[int, Standing]:
    counting, copies = [], defaultdict(list)
    for file_id, standing in outlook.standings.items():
        if standing.status == "loaded":
            counting.append(outlook.entries[file_id])
        elif standing.status == "duplicate" and standing.duplicate_of:
            copies[standing.duplicate_of].append(outlook.entries[file_id])
    return {
        file_id: outlook.standings[file_id]._replace(status="superseded", superseded_by=longer)
        for file_id, longer in growth.outgrown(connection, catalogue, counting, copies).items()
    }


def publish(connection: Connection, changes: Changes) -> None:
    """The caller holds the `build` lock, and brings the marts up to date before it commits."""
    _store(connection, changes.standings)
    counting, duplicates, dates = [], [], {}
    for file_id, standing in changes.standings.items():
        entry = changes.outlook.entries[file_id]
        if entry.load_id and file_id in changes.outlook.redated:
            dates[entry.load_id] = changes.outlook.redated[file_id]
        if standing.duplicate_of and entry.state in ("validated", "published"):
            duplicates.append(entry.load_id)
        elif entry.state == "validated":
            counting.append(entry.load_id)
    loads.redate(connection, dates)
    loads.publish(connection, list(filter(None, counting)))
    loads.set_aside_as_duplicate(connection, list(filter(None, duplicates)))
    retire_overtaken(connection)


def retire_overtaken(connection: Connection) -> None:
    """Retires the loads of which a later one is published."""
    overtaken = connection.execute(_OVERTAKEN, [list(loads.COMES_FROM["retired"])])
    loads.retire(connection, [load_id for (load_id,) in overtaken])


def _store(connection: Connection, standings: Mapping[int, Standing]) -> None:
    connection.execute("delete from ledger.standings where file_id = any(%s)", [list(standings)])
    columns = ", ".join(Standing._fields)
    with connection.cursor().copy(f"copy ledger.standings (file_id, {columns}) from stdin") as copy:
        for file_id, standing in standings.items():
            copy.write_row((file_id, *standing))


# A file's last load in one of the states speaks for it; failing that, its first failure does.
_ENTRIES = """
    with speaking as (
        select distinct on (file_id) * from ledger.loads
        where (state = any(%(states)s) or state = 'failed') and load_id <> all(%(without)s::int[])
        order by file_id, case when state <> 'failed' then load_id end desc nulls last, load_id
    ),

    failures as (
        select distinct on (file_id) file_id, load_id, failure from ledger.loads
        where state = 'failed'
        order by file_id, load_id desc
    )

    select
        file_id, file_name, received_at, receipts.feed, speaking.load_id, state, format,
        is_format_certain, business_date, created_at, participant_id, zone, content_sha256,
        records_read, snapshot, covers, size_bytes, due_dates, obligation_ids,
        date_source is not distinct from 'arrival' as is_date_assumed,
        coalesce(date_source, 'header') = 'header' as is_dated_by_header,
        case when failures.load_id >= speaking.load_id then failures.failure end as failure
    from ledger.receipts
    left join speaking using (file_id)
    left join failures using (file_id)
    order by coalesce(member_of, file_id), file_id  -- a member came when its container did
"""

_ACTS = "select file_id, action, acted_at from ledger.actions order by acted_at, action_id"

_PUBLISHED = f"""
    select file_id, {", ".join(Standing._fields)} from ledger.files where status is not null
"""

_OVERTAKEN = """
    select loads.load_id from ledger.loads inner join ledger.standings using (file_id)
    where loads.load_id < standings.load_id and state = any(%s)
"""
