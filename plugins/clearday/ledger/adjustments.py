"""What people have overruled. The audit log holds each adjustment, and nothing else does.

`ledger.adjusted_records` says which of them each load was staged with, and keeps the records as
they were sent.
"""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Literal, Self, get_args

from psycopg import sql
from psycopg.rows import kwargs_row
from psycopg.types.json import Jsonb
from pydantic import BaseModel

from clearday.layouts import Edition, Format
from clearday.ledger import audit, chains
from clearday.warehouse import Connection
from clearday.warehouse.areas import LIVE

Action = Literal["void", "accept", "set", "undo"]
ACTIONS: tuple[Action, ...] = get_args(Action)
RULES = {"void": "ADJUST-VOID", "accept": "ADJUST-ACCEPT", "set": "ADJUST-SET"}
"""Of the finding that each adjusted record has."""


class Fingerprint(BaseModel):
    """What tells the record in another file."""

    digest: str
    turn: int
    """Among the records of its file that have this very text."""
    alike: int
    beginnings: list[tuple[int, str]] | None = None
    """So many of the file's first records have this digest. None if the record alone tells."""


class Adjustment(BaseModel, frozen=True):
    action: Action
    file_id: int
    """The file in which it was made."""
    record_number: int
    """In that file, or in the one in which it has been found."""
    acted_by: str
    reason: str
    entry_id: int | None = None
    approved_by: str | None = None
    approval_mark: str | None = None
    texts: dict[str, str] = {}
    """What the fields that it sets now hold. It may be a whole account number."""
    before: dict[str, str] = {}
    after: dict[str, str] = {}
    """The values by field, with accounts masked."""
    is_misaligned: bool = False
    """The record as it was sent may not be shown."""
    behind_head: int = 0
    """If it was adjusted because its group's first record was: by how much their numbers differ."""
    replaces: int | None = None
    fingerprint: Fingerprint | None = None

    def with_(self, **changes: object) -> Self:
        return self.model_copy(update=changes)

    @property
    def changes(self) -> str:
        """Of the fields that it sets."""
        return ", ".join(
            f"{name} to {self.after[name] or '(blank)'} (was {self.before[name] or 'blank'})"
            for name in sorted(self.after)
        )

    @property
    def by_whom(self) -> str:
        mark = self.approval_mark and f" ({self.approval_mark.rstrip('.')})"
        approval = self.approved_by and f", approved by {self.approved_by}{mark or ''}"
        return f"{self.acted_by}{approval or ''}"


def enter(
    connection: Connection, made: Iterable[Adjustment], subject: str, approval: audit.Approval
) -> None:
    entries = [
        one.model_dump(include=_IN_COLUMNS)
        | approval._asdict()
        | {"action": "undo_adjustment" if one.action == "undo" else "adjust", "subject": subject}
        | {"details": one.model_dump(exclude=_IN_COLUMNS, exclude_defaults=True)}
        for one in made
    ]
    columns = [name for name in entries[0] if name != "entry_id"]
    query = f"select {', '.join(columns)} from jsonb_populate_recordset(null::ledger.audit_log, %s)"
    chains.append(connection, "audit_log", columns, query, [Jsonb(entries)])


def within_reach(connection: Connection, file_ids: Collection[int]) -> dict[int, list[Adjustment]]:
    """By file: those in force whose record it may have, the earliest first."""
    found: dict[int, list[Adjustment]] = {}
    query = f"""
        select reach.file_id, to_jsonb(entries) from ({_REACH}) as reach
        inner join ledger.audit_log as entries using (entry_id)
        where reach.file_id = any(%s)
        order by entry_id
    """
    for file_id, entry in connection.execute(query, [list(file_ids)]):
        found.setdefault(file_id, []).append(_of_entry(**entry))
    return found


def staged_with(
    connection: Connection, load_id: int, record_number: int | None = None
) -> list[Adjustment]:
    cursor = connection.cursor(row_factory=kwargs_row(_of_entry))
    return cursor.execute(_STAGED_WITH, [load_id, record_number]).fetchall()


def _of_entry(details: dict[str, Any], **entry: Any) -> Adjustment:
    return Adjustment.model_validate(entry | details)


def loads_behind(connection: Connection) -> list[int]:
    """Those that have not looked for an adjustment within their reach, or have one that is over."""
    return [load_id for (load_id,) in connection.execute(_BEHIND)]


def note_absent(connection: Connection, load_id: int, looked_for: Iterable[Adjustment]) -> None:
    """Of those that the load does not have by now."""
    connection.execute(
        "insert into ledger.adjusted_records (load_id, entry_id) "
        "select %s, unnest(%s::bigint[]) on conflict do nothing",
        [load_id, [one.entry_id for one in looked_for]],
    )


def keep_as_sent(
    connection: Connection, load_id: int, edition: Edition, entries: Mapping[int, int | None]
) -> None:
    """Before they are applied. Takes each one's entry by its record's number."""
    values = {"load": load_id, "numbers": list(entries), "entries": list(entries.values())}
    connection.execute(sql.SQL(_KEEP_AS_SENT).format(_staged_rows(edition)), values)


def keep_as_adjusted(
    connection: Connection, load_id: int, edition: Edition, numbers: Collection[int]
) -> None:
    values = {"load": load_id, "numbers": list(numbers)}
    connection.execute(sql.SQL(_KEEP_AS_ADJUSTED).format(_staged_rows(edition)), values)


def _staged_rows(edition: Edition) -> sql.Composed:
    select = sql.SQL(
        "select record_number, {}::text as record_type, to_jsonb(staged) as record "
        "from {} as staged where load_id = %(load)s and record_number = any(%(numbers)s::int[])"
    )
    return sql.SQL(" union all ").join(
        select.format(layout.name, LIVE.table(layout)) for layout in edition.staged_layouts
    )


def texts_as_sent(format_: Format, load: str) -> sql.Composed:
    """A query: what of each record stays the same when a file is made again, whatever its number.

    `load` names the parameter that has the load's id.
    """
    text = sql.SQL(lasting_text(format_, "raw", "raw_overflow"))
    load_id = sql.Placeholder(load)
    adjusted = sql.SQL(
        "from ledger.adjusted_records where load_id = {} and record_number is not null"
    ).format(load_id)
    untouched = sql.SQL(
        "(select record_number, {} as text from {} where load_id = {} "
        "and record_number not in (select record_number {}) order by 1)"
    )
    parts = [
        untouched.format(text, LIVE.table(layout), load_id, adjusted)
        for layout in format_.staged_layouts
    ]
    kept = sql.SQL(lasting_text(format_, "sent ->> 'raw'", "sent ->> 'raw_overflow'"))
    parts.append(sql.SQL("(select record_number, {} {} order by 1)").format(kept, adjusted))
    return sql.SQL(" union all ").join(parts)


def lasting_text(format_: Format, raw: str, overflow: str) -> str:
    """The first bytes of an MRO record number it within its file."""
    return f"concat(substr({raw}, 17), substr({overflow}, 17))" if format_.framing == "mro" else raw


_IN_COLUMNS = {"entry_id", "file_id", "record_number", "acted_by", "reason"}
_IN_COLUMNS |= {"approved_by", "approval_mark"}

_IN_FORCE = """
    select * from ledger.audit_log
    where action = 'adjust' and entry_id not in (
        select (details ->> 'replaces')::bigint from ledger.audit_log
        where action in ('adjust', 'undo_adjustment') and details ? 'replaces'
    )
"""

# Any reading of a file counts, since a build may give the last one another date. A snapshot that
# is the same as another day's is no copy of it, and a file dated by its arrival may be of any day.
_REACH = f"""
    with in_force as ({_IN_FORCE}),

    readings as not materialized (
        select * from ledger.loads inner join ledger.receipts using (file_id)
        where content_sha256 is not null
    ),

    copies as not materialized (
        select one.file_id as one_id, other.*
        from readings as one inner join readings as other using (format, content_sha256)
        where one.snapshot is null or one.date_source = 'header'
            or one.business_date = other.business_date
    ),

    own as materialized (
        select distinct one_id, file_id, file_name, format, participant_id, zone, snapshot,
            business_date, date_source
        from copies
        where one_id = any(array(select distinct file_id from in_force))
    ),

    kin (one_id, file_id, is_namesake) as materialized (
        select one_id, other.file_id, own.file_name = other.file_name
        from own inner join readings as other using (format, business_date)
        where (own.participant_id, own.zone) is not distinct from (other.participant_id, other.zone)
        union
        select one_id, other.file_id, true
        from own inner join readings as other using (format, file_name)
        where own.participant_id is not distinct from other.participant_id
            and own.snapshot is null and 'arrival' in (own.date_source, other.date_source)
    )

    select distinct entry_id, copies.file_id
    from in_force
    inner join kin on in_force.file_id = kin.one_id
    inner join copies on kin.file_id = copies.one_id
    where is_namesake or details #> '{{fingerprint, beginnings}}' is null
"""

_BEHIND = f"""
    with latest as not materialized (
        select * from ledger.loads
        where state in ('staged', 'validated', 'published') and not exists (
            select from ledger.loads as later
            where later.file_id = loads.file_id and later.load_id > loads.load_id
        )
    )

    select load_id from (
        select load_id, entry_id from ({_REACH}) as reach inner join latest using (file_id)
        except
        select load_id, entry_id from ledger.adjusted_records
    ) as unseen
    union
    select load_id from ledger.adjusted_records inner join latest using (load_id)
    where record_number is not null
        and entry_id not in (select entry_id from ({_IN_FORCE}) as in_force)
"""

_STAGED_WITH = """
    select entry_id, file_id, records.record_number, acted_by, reason, approved_by, approval_mark,
        details
    from ledger.adjusted_records as records inner join ledger.audit_log using (entry_id)
    where load_id = %s and records.record_number = coalesce(%s, records.record_number)
    order by records.record_number
"""

_KEEP_AS_SENT = """
    insert into ledger.adjusted_records (load_id, entry_id, record_number, sent_type, sent)
    select %(load)s, entry_id, record_number, record_type, record
    from unnest(%(entries)s::bigint[], %(numbers)s::int[]) as found (entry_id, record_number)
    inner join ({}) as staged using (record_number)
"""

_KEEP_AS_ADJUSTED = """
    update ledger.adjusted_records as kept set adjusted_type = record_type, adjusted = record
    from ({}) as staged
    where kept.load_id = %(load)s and kept.record_number = staged.record_number
"""
