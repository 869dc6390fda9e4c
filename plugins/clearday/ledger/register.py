"""The register of items: each that has not ended, as its last event left it."""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from typing import Any

from clearday.core.people import CLEARDAY
from clearday.ledger import audit, chains
from clearday.warehouse import Connection, scalar, state

FACTS = (
    *("action_item_id", "service", "kind", "participant_id", "contra_id", "cusip", "reference"),
    *("amount_at_stake", "opened_on", "age_days", "deadline", "what_to_do", "file_id"),
    *("file_name", "record_number", "default_owner"),
)
"""What the data and the settings say."""
WORK = (
    *("assigned_to", "state", "state_reason", "snoozed_until", "last_note", "requested_by"),
    *("closed_amount", "approved_by", "approval_mark"),
)
"""What people have done."""
ENDINGS = "('resolved', 'removed', 'aged_out')"
"""In SQL, the states of an item that has left the register."""
EVENT = ("acted_by", "event", "note", *FACTS, *WORK)
STATE_TODAY = "ledger.state_on(current_date, state, snoozed_until)"
LONGEST_WAIT = timedelta(days=1)
"""For restored files that fail."""

_RESTORED = "restored through"
_WAITS_UNTIL = "restore waits until"
_COMPLETE = "register complete until"
_COLUMNS = ", ".join((*FACTS, *WORK))


def add_events(connection: Connection, query: str, values: Any = None) -> int:
    """Takes a query with the columns of `EVENT`, and gives the number of its rows."""
    with connection.transaction():
        length = chains.hold(connection, "item_events")
        if added := chains.append(connection, "item_events", EVENT, query, values):
            follow_log(connection, after=length)
    return added


def follow_log(connection: Connection, *, after: int) -> None:
    connection.execute(
        "delete from ledger.items where action_item_id in "
        "(select action_item_id from ledger.item_events where entry_id > %s)",
        [after],
    )
    connection.execute(f"insert into ledger.items ({_COLUMNS}) {_AS_LEFT}", [after])


def follow_whole_log(connection: Connection) -> None:
    """For the holder of the log. It undoes a change by hand, and says so in the audit log."""
    if found := fault(connection):
        connection.execute("delete from ledger.items")
        follow_log(connection, after=0)
        said = f"{found} The register was made again from the log."
        audit.record(connection, CLEARDAY, "mend", "ledger.items", said)


def vouch_until(connection: Connection, moment: datetime | None) -> None:
    """For the holder of the log: no file can go missing before then, unless there is a build."""
    state.put(connection, _COMPLETE, (moment or datetime.fromtimestamp(0, UTC)).isoformat())


def has_items(connection: Connection) -> bool:
    return bool(scalar(connection, "select exists (select from ledger.items)"))


def is_complete(connection: Connection) -> bool:
    query = "select now() < value::timestamptz from ledger.state where name = %s"
    return bool(scalar(connection, query, [_COMPLETE]))


def await_files(connection: Connection, file_ids: Collection[int]) -> None:
    """After a restore, an item whose file is not loaded yet must not count as resolved."""
    vouch_until(connection, None)
    state.put(connection, _RESTORED, str(max(file_ids, default=0)))
    state.put(connection, _WAITS_UNTIL, (datetime.now(UTC) + LONGEST_WAIT).isoformat())


def is_being_restored(connection: Connection) -> bool:
    """Some of its files are unread, or fail though they did not before and may yet be mended."""
    return bool(scalar(connection, _IS_BEING_RESTORED))


def has_waited_enough(connection: Connection) -> bool:
    """Then a build is due, though no file has changed, and it calls `stop_waiting`."""
    return bool(scalar(connection, f"select {_WAIT_ENDS} <= now()"))


def stop_waiting(connection: Connection) -> None:
    if not is_being_restored(connection):
        connection.execute("delete from ledger.state where name = %s", [_WAITS_UNTIL])


def fault(connection: Connection) -> str | None:
    query = f"""
        select min(action_item_id)
        from ({_AS_LEFT}) as logged
        full join (select {_COLUMNS} from ledger.items) as listed using (action_item_id)
        where logged is distinct from listed
    """
    item = scalar(connection, query, [0])
    return f"The item {item} is not as its history left it." if item else None


_AS_LEFT = f"""
    select {_COLUMNS} from ledger.item_events
    where state not in {ENDINGS} and entry_id in (
        select max(entry_id) from ledger.item_events where entry_id > %s group by action_item_id
    )
"""

_WAIT_ENDS = f"(select value::timestamptz from ledger.state where name = '{_WAITS_UNTIL}')"
_RESTORED_FILES = f"""
    select file_id from ledger.receipts left join ledger.standings using (file_id)
    where file_id <= (select value::int from ledger.state where name = '{_RESTORED}')
"""
_IS_BEING_RESTORED = f"""
    select exists ({_RESTORED_FILES} and (
        status is null
        or status = 'failed' and now() < {_WAIT_ENDS}
            and file_id not in (select file_id from ledger.items where kind = 'failed_file')
    ))
"""
FILES_NOT_BACK = f"""
    {_RESTORED_FILES} and status in ('failed', 'refused') and file_id not in (
        select file_id from ledger.transitions inner join ledger.loads using (load_id)
        where transitions.state = 'published'
    )
"""
"""A query: the restored files that have never loaded here, and so say nothing of their items."""
