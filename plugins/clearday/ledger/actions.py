"""Withdrawals and replays. They only record a wish, so they wait for no run; the next grants it."""

import os
import pwd
from collections.abc import Collection
from typing import Literal

from clearday.ledger import loads
from clearday.warehouse import Connection

Action = Literal["withdraw", "reinstate", "replay", "resend"]


def withdraw(connection: Connection, file_ids: Collection[int], reason: str) -> None:
    _record(connection, "withdraw", with_members(connection, file_ids, is_withdrawn=False), reason)


def reinstate(connection: Connection, file_ids: Collection[int], reason: str | None = None) -> None:
    _load_again(
        connection, "reinstate", with_members(connection, file_ids, is_withdrawn=True), reason
    )


def replay(connection: Connection, file_ids: Collection[int], reason: str | None = None) -> None:
    members = set(with_members(connection, file_ids)) & set(replayable(connection))
    _load_again(connection, "replay", {*file_ids, *members}, reason)


def resend(connection: Connection, file_id: int) -> None:
    """A known file has come again in place of another of its name."""
    _record(connection, "resend", [file_id], None)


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


def _load_again(
    connection: Connection, action: Action, file_ids: Collection[int], reason: str | None
) -> None:
    with connection.transaction():
        _record(connection, action, file_ids, reason)
        loads.queue(connection, file_ids)


def _record(
    connection: Connection, action: Action, file_ids: Collection[int], reason: str | None
) -> None:
    connection.execute(
        "insert into ledger.actions (file_id, action, reason, acted_by, acted_at) "
        "select unnest(%s::int[]), %s, %s, %s, clock_timestamp()",
        [sorted(file_ids), action, reason, _user()],
    )


def _user() -> str:
    try:
        return pwd.getpwuid(os.getuid()).pw_name
    except KeyError:  # a container's user may have no name
        return f"uid {os.getuid()}"
