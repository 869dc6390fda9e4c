"""The audit log: who did what to files, alerts, settings, extensions and users."""

from collections.abc import Collection, Mapping
from typing import Any, Literal, NamedTuple

from psycopg.types.json import Jsonb

from clearday.core.text import visible
from clearday.ledger import chains
from clearday.warehouse import Connection

Act = Literal[
    "withdraw",
    "reinstate",
    "replay",
    "upload",
    "download",
    "restore",
    "mend",
    "acknowledge",
    "change_settings",
    "change_extension",
    "change_list",
    "add_user",
    "remove_user",
    "change_role",
    "change_password",
    "adjust",
    "undo_adjustment",
    "request",
    "approve",
    "turn_down",
]


class Approval(NamedTuple):
    """The second person's part in an act. It has none of these if nobody was asked."""

    approved_by: str | None = None
    approval_mark: str | None = None
    request_id: int | None = None


ON_ONE_WORD = Approval()
_COLUMNS = ("acted_by", "action", "subject", "reason", "file_id")


def record(
    connection: Connection,
    by: str,
    action: Act,
    subject: str,
    reason: str | None = None,
    sha256: str | None = None,
    *,
    file_id: int | None = None,
    details: Mapping[str, Any] | None = None,
    approval: Approval = ON_ONE_WORD,
) -> None:
    """In the transaction that does the act, and last in it."""
    values = (by, action, visible(subject), reason, file_id)
    entry: dict[str, object] = dict(zip(_COLUMNS, values, strict=True))
    entry |= {"sha256": sha256, "details": details, **approval._asdict()}
    query = f"select {', '.join(entry)} from jsonb_populate_record(null::ledger.audit_log, %s)"
    chains.append(connection, "audit_log", list(entry), query, [Jsonb(entry)])


def record_files(
    connection: Connection,
    by: str,
    action: Act,
    file_ids: Collection[int],
    reason: str | None = None,
    approval: Approval = ON_ONE_WORD,
    *,
    on_desk: bool = False,
) -> None:
    """An entry for each. What comes `on_desk` may not replace a large file without approval."""
    details = Jsonb({"on_desk": True}) if on_desk else None
    columns = (*_COLUMNS, *Approval._fields, "details")
    values = [by, action, reason, *approval, details, list(file_ids)]
    chains.append(connection, "audit_log", columns, _OF_FILES, values)


def record_earlier_actions(connection: Connection) -> None:
    """For a backup that was made before there was a log."""
    chains.append(connection, "audit_log", ("acted_at", *_COLUMNS), _EARLIER)


_OF_FILES = """
    select %s::text as acted_by, %s::text as action, file_name as subject,
        %s::text as reason, file_id,
        %s::text as approved_by, %s::text as approval_mark, %s::bigint as request_id,
        %s::jsonb as details
    from ledger.receipts
    where file_id = any(%s)
    order by file_id
"""

_EARLIER = """
    select acted_at, acted_by, action, file_name as subject, reason, file_id
    from ledger.actions inner join ledger.receipts using (file_id)
    where action <> 'resend'
    order by acted_at, action_id
"""
