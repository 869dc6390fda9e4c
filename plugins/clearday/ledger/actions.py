"""Withdrawals and replays. They only record a wish, so they wait for no run; the next grants it."""

from collections.abc import Collection
from typing import Literal

from clearday.core.people import CLEARDAY, real_user
from clearday.ledger import audit, loads
from clearday.ledger.audit import ON_ONE_WORD, Approval
from clearday.warehouse import Connection

Action = Literal["withdraw", "reinstate", "replay", "resend"]


def withdraw(
    connection: Connection,
    file_ids: Collection[int],
    reason: str,
    by: str | None = None,
    approval: Approval = ON_ONE_WORD,
) -> None:
    file_ids = with_members(connection, file_ids, is_withdrawn=False)
    _act(connection, "withdraw", file_ids, reason, by, approval)


def reinstate(
    connection: Connection,
    file_ids: Collection[int],
    reason: str | None = None,
    by: str | None = None,
    approval: Approval = ON_ONE_WORD,
    *,
    on_desk: bool = False,
) -> None:
    """A member that was withdrawn on its own stays out."""
    members = [member for (member,) in connection.execute(_WITHDRAWN_WITH, [list(file_ids)])]
    _act(connection, "reinstate", {*file_ids, *members}, reason, by, approval, on_desk=on_desk)


def replay(
    connection: Connection,
    file_ids: Collection[int],
    reason: str | None = None,
    by: str | None = None,
    *,
    on_desk: bool = False,
) -> None:
    members = set(with_members(connection, file_ids)) & set(replayable(connection))
    _act(connection, "replay", {*file_ids, *members}, reason, by, on_desk=on_desk)


def resend(connection: Connection, file_id: int) -> None:
    """A known file has come again in place of another of its name."""
    _act(connection, "resend", [file_id], None, CLEARDAY)


def replayable(connection: Connection) -> list[int]:
    """Every file but the withdrawn and the duplicates, which have nothing to do again."""
    query = "select file_id from ledger.files where duplicate_of is null and not is_withdrawn"
    return [file_id for (file_id,) in connection.execute(query)]


def with_members(
    connection: Connection, file_ids: Collection[int], *, is_withdrawn: bool | None = None
) -> list[int]:
    """What is done to a file of several is done to those in it."""
    members = connection.execute(
        "select file_id from ledger.files "
        "where member_of = any(%s) and is_withdrawn = coalesce(%s, is_withdrawn)",
        [list(file_ids), is_withdrawn],
    )
    return sorted({*file_ids, *(file_id for (file_id,) in members)})


def _act(
    connection: Connection,
    action: Action,
    file_ids: Collection[int],
    reason: str | None,
    by: str | None,
    approval: Approval = ON_ONE_WORD,
    *,
    on_desk: bool = False,
) -> None:
    by = by or real_user()
    with connection.transaction():
        if action in ("reinstate", "replay"):
            loads.queue(connection, file_ids)
        if action != "resend":
            audit.record_files(connection, by, action, file_ids, reason, approval, on_desk=on_desk)
        connection.execute(_INSERT, [sorted(file_ids), action, reason, by, action != "resend"])


# In the very act that withdrew their container, or on being found in it afterwards.
_WITHDRAWN_WITH = f"""
    with last_acts as not materialized (
        select distinct on (file_id) * from ledger.actions
        where action <> 'resend'
        order by file_id, action_id desc
    )

    select receipts.file_id
    from ledger.receipts
    inner join last_acts as own using (file_id)
    inner join last_acts as whole on whole.file_id = member_of
    where member_of = any(%s) and own.action = 'withdraw' and whole.action = 'withdraw'
        and own.reason = whole.reason
        and (own.acted_at = whole.acted_at or own.acted_by = '{CLEARDAY}')
"""

# At the very time of its entry in the log, so that a restore to any moment has both or neither.
_INSERT = """
    insert into ledger.actions (file_id, action, reason, acted_by, acted_at)
    select unnest(%s::int[]), %s, %s, %s, case when %s then acted_at else clock_timestamp() end
    from ledger.chain_heads
    where log = 'audit_log'
"""
