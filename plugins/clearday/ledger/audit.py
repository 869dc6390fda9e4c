"""The audit log: who did what to files, alerts, settings, extensions and users."""

from collections.abc import Collection
from typing import Literal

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
    "add_user",
    "remove_user",
    "change_role",
    "change_password",
]

_COLUMNS = ("acted_by", "action", "subject", "reason")


def record(
    connection: Connection,
    by: str,
    action: Act,
    subject: str,
    reason: str | None = None,
    sha256: str | None = None,
) -> None:
    """In the transaction that does the act, and last in it."""
    columns = (*_COLUMNS, "sha256")
    query = "select " + ", ".join(f"%s::text as {name}" for name in columns)
    values = [by, action, visible(subject), reason, sha256]
    chains.append(connection, "audit_log", columns, query, values)


def record_files(
    connection: Connection,
    by: str,
    action: Act,
    file_ids: Collection[int],
    reason: str | None = None,
) -> None:
    """An entry for each."""
    values = [by, action, reason, list(file_ids)]
    chains.append(connection, "audit_log", (*_COLUMNS, "file_id"), _OF_FILES, values)


def record_earlier_actions(connection: Connection) -> None:
    """For a backup that was made before there was a log."""
    chains.append(connection, "audit_log", ("acted_at", *_COLUMNS, "file_id"), _EARLIER)


_OF_FILES = """
    select %s::text as acted_by, %s::text as action, file_name as subject,
        %s::text as reason, file_id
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
