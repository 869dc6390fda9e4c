"""The second person: when an act needs one, and the requests that wait for one.

A request about an item is an event of that item. Any other is an entry of the audit log, and
waits until a later entry names it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from psycopg.rows import class_row

from clearday.core.errors import CleardayError, UsageError
from clearday.core.text import as_json
from clearday.ledger import audit, chains
from clearday.warehouse import Connection, scalar

Key = TypeVar("Key")


class ForbiddenError(CleardayError):
    """The rules do not allow this act."""


@dataclass(frozen=True)
class Request:
    request_id: int
    """Its entry in the audit log."""
    requested_at: datetime
    requested_by: str
    act: audit.Act
    subject: str
    reason: str
    file_id: int
    amount_at_stake: Decimal | None
    """When it was asked for. None if it was not known."""
    details: dict[str, Any]


def is_needed(amount: Decimal | None, approval_amount: Decimal | None) -> bool:
    """An amount that is not known may be any."""
    return approval_amount is not None and (amount is None or amount >= approval_amount)


def needing_a_second(
    amounts: Mapping[Key, Decimal | None], approval_amount: Decimal | None
) -> set[Key]:
    """Of the parts of one act: the large ones, and the others too if together they are large."""
    large = {key for key, amount in amounts.items() if is_needed(amount, approval_amount)}
    small = {key: amount for key, amount in amounts.items() if amount and key not in large}
    is_sum_large = is_needed(sum(small.values(), Decimal(0)), approval_amount)
    return large | small.keys() if is_sum_large else large


def ask(
    connection: Connection,
    by: str,
    act: audit.Act,
    subject: str,
    reason: str,
    *,
    file_id: int,
    amount: Decimal | None,
    details: Mapping[str, Any] | None = None,
) -> int:
    """Gives the request's id. `details` are all else that it takes to carry it out."""
    with connection.transaction():
        length = chains.hold(connection, "audit_log")
        for other in waiting(connection, file_id=file_id):
            if (other.act, other.subject, other.details) == (act, subject, details or {}):
                raise ForbiddenError(f"{other.requested_by} has asked for that already.")
        asked = {"act": act, "amount": None if amount is None else as_json(amount), "of": details}
        audit.record(connection, by, "request", subject, reason, file_id=file_id, details=asked)
    return length + 1


def waiting(
    connection: Connection,
    *,
    file_id: int | None = None,
    request_id: int | None = None,
    as_of: datetime | None = None,
) -> list[Request]:
    """The oldest first."""
    cursor = connection.cursor(row_factory=class_row(Request))
    values = {"file": file_id, "request": request_id, "as_of": as_of}
    return cursor.execute(_WAITING, values).fetchall()


def take(connection: Connection, request_id: int) -> Request:
    """In a transaction, until whose end nobody else can answer it."""
    chains.hold(connection, "audit_log")
    for request in waiting(connection, request_id=request_id):
        return request
    raise UsageError(f"No request {request_id} awaits approval. It may have been answered.")


def approve(connection: Connection, request: Request, by: str, words: str | None) -> audit.Approval:
    """In the transaction that then does the act, in the requester's name."""
    mark = mark_of(connection, by, request.requested_by)
    approval = audit.Approval(by, mark, request.request_id)
    _answer(connection, request, by, "approve", words, approval)
    return approval


def turn_down(connection: Connection, request: Request, by: str, reason: str) -> None:
    _answer(
        connection, request, by, "turn_down", reason, audit.Approval(request_id=request.request_id)
    )


def mark_of(connection: Connection, approver: str, requester: str) -> str | None:
    """Says so if the requester could have signed in as the approver. Refuses their own word."""
    if approver.casefold() == requester.casefold():
        raise ForbiddenError("You asked for it, so another person must approve.")
    is_sure = scalar(connection, _HAS_HAD_THE_PASSWORD, {"approver": approver, "asker": requester})
    if is_sure is None:
        return None
    if is_sure:
        return f"{requester}, who asked, made or reset the login {approver}."
    return f"{requester}, who asked, may have made or reset the login {approver} in Airflow."


def _answer(
    connection: Connection,
    request: Request,
    by: str,
    answer: audit.Act,
    words: str | None,
    approval: audit.Approval,
) -> None:
    audit.record(
        connection,
        by,
        answer,
        request.subject,
        words,
        file_id=request.file_id,
        details={"act": request.act, "requested_by": request.requested_by},
        approval=approval,
    )


_WAITING = """
    with log as not materialized (
        select * from ledger.audit_log
        where acted_at <= coalesce(%(as_of)s::timestamptz, 'infinity')
    )

    select entry_id as request_id, acted_at as requested_at, acted_by as requested_by,
        details ->> 'act' as act, subject, reason, file_id,
        (details ->> 'amount')::numeric as amount_at_stake,
        coalesce(nullif(details -> 'of', 'null'), '{}') as details
    from log as asked
    where action = 'request'
        and not exists (select from log where request_id = asked.entry_id)
        -- There is nothing left to ask for, if that was done to the file in another way.
        and not exists (
            select from log
            where file_id = asked.file_id and entry_id > asked.entry_id
                and action = asked.details ->> 'act' and action in ('withdraw', 'reinstate')
        )
        and (%(file)s::bigint is null or file_id = %(file)s)
        and (%(request)s::numeric is null or entry_id = %(request)s)
    order by entry_id
"""

# Also by way of other logins, each from the time at which it was theirs. A later password proves
# nothing: they may have chosen that too. In Airflow itself, any of the admins may have done it.
_HAS_HAD_THE_PASSWORD = """
    with recursive theirs (login, since, is_sure) as (
        select lower(%(asker)s), 0::bigint, true
        union
        select lower(subject), entry_id, is_sure and lower(acted_by) = login
        from theirs
        inner join ledger.audit_log
            on entry_id > since
                and (lower(acted_by) = login or lower(details ->> 'admins')::jsonb ? login)
        where action in ('add_user', 'change_password')
    )

    select bool_or(is_sure) from theirs where login = lower(%(approver)s)
"""
