"""Publishing: each file gets its standing, in the transaction that builds the marts from them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from psycopg.rows import args_row, class_row

from clearday.ledger import claims, loads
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


@dataclass(frozen=True)
class Changes:
    outlook: Outlook
    standings: dict[int, Standing]
    """Those that differ from what is published."""
    formats: set[str]
    """Those that gain or lose records."""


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
    return Outlook(entries, standings, to_read_again)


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
    connection: Connection, settings: Settings, *, without: Collection[int] = ()
) -> Changes:
    outlook = look_ahead(connection, settings, without=without)
    published, counted_formats = {}, {}
    for file_id, format_name, *standing in connection.execute(_PUBLISHED):
        published[file_id] = Standing(*standing)
        counted_formats[file_id] = format_name
    staying_out = {
        file_id: published[file_id]._replace(failure=outlook.entries[file_id].failure)
        for file_id in outlook.to_read_again
        if file_id in published
    }
    wanted = outlook.standings | staying_out
    changed = {n: standing for n, standing in wanted.items() if standing != published.get(n)}
    touched = {
        name
        for file_id, standing in changed.items()
        if _changes_records(outlook.entries[file_id], published.get(file_id), standing)
        for name in (outlook.entries[file_id].format, counted_formats.get(file_id))
        if name
    }
    return Changes(outlook, changed, touched)


def _changes_records(entry: Entry, before: Standing | None, after: Standing) -> bool:
    is_moved = entry.snapshot == "feed" and before is not None and before.feed != after.feed
    return is_moved or _counted_load(before) != _counted_load(after)


def _counted_load(standing: Standing | None) -> int | None:
    return standing.load_id if standing and standing.status == "loaded" else None


def publish(connection: Connection, changes: Changes) -> None:
    """The caller holds the `build` lock, and brings the marts up to date before it commits."""
    _store(connection, changes.standings)
    counting, duplicates = [], []
    for file_id, standing in changes.standings.items():
        entry = changes.outlook.entries[file_id]
        if standing.duplicate_of and entry.state in ("validated", "published"):
            duplicates.append(entry.load_id)
        elif entry.state == "validated":
            counting.append(entry.load_id)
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
        records_read, snapshot,
        coalesce(date_source, 'header') = 'header' as is_dated_by_header,
        case when failures.load_id >= speaking.load_id then failures.failure end as failure
    from ledger.receipts
    left join speaking using (file_id)
    left join failures using (file_id)
    order by coalesce(member_of, file_id), file_id  -- a member came when its container did
"""

_ACTS = "select file_id, action, acted_at from ledger.actions order by acted_at, action_id"

_PUBLISHED = f"""
    select file_id, format, {", ".join(Standing._fields)} from ledger.files where status is not null
"""

_OVERTAKEN = """
    select loads.load_id from ledger.loads inner join ledger.standings using (file_id)
    where loads.load_id < standings.load_id and state = any(%s)
"""
