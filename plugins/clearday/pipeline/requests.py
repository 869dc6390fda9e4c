"""Acts on files and records that need a second person: asking for one, and the answer."""

from collections import defaultdict
from collections.abc import Callable, Collection
from decimal import Decimal
from typing import NamedTuple

from clearday.core import progress
from clearday.core.people import CLEARDAY
from clearday.core.text import dollars, typed_text
from clearday.ledger import actions, approvals, files, stakes
from clearday.ledger.approvals import ForbiddenError, Request
from clearday.ledger.audit import Approval
from clearday.ledger.files import LedgerFile
from clearday.ledger.publishing import Changes, pending_changes
from clearday.pipeline.adjusting.acts import as_requested, carry_out
from clearday.settings import Settings
from clearday.warehouse import Connection, Warehouse

_STALE_ABOVE = Decimal("1.1")


class Requestable(NamedTuple):
    at_stake: Callable[[Warehouse, Connection, Request], Decimal | None]
    """Now. None if it is not known."""
    carry_out: Callable[[Warehouse, Connection, Request, Approval], None]
    """In the requester's name, and in the approval's transaction."""


def approve(
    warehouse: Warehouse, connection: Connection, request_id: int, by: str, words: str = ""
) -> tuple[Request, Approval]:
    """The next run brings it into the figures."""
    said = typed_text(words, "a note") if words.strip() else None
    with connection.transaction():
        request = approvals.take(connection, request_id)
        approval = approvals.approve(connection, request, by, said)
        act = ACTS[request.act]
        _require_fresh(request, act.at_stake(warehouse, connection, request))
        act.carry_out(warehouse, connection, request, approval)
    return request, approval


def turn_down(connection: Connection, request_id: int, by: str, why: str) -> None:
    reason = typed_text(why, "a reason")
    with connection.transaction():
        approvals.turn_down(connection, approvals.take(connection, request_id), by, reason)


def _require_fresh(request: Request, amount: Decimal | None) -> None:
    asked = request.amount_at_stake
    if asked is not None and (amount is None or amount > asked * _STALE_ABOVE):
        now = "is not known" if amount is None else f"is {dollars(amount)}"
        raise ForbiddenError(
            f"It was asked for with {dollars(asked)} at stake, and now that {now}. "
            "Turn it down, and have it asked for again."
        )


def withdraw_or_ask(
    warehouse: Warehouse,
    connection: Connection,
    file: LedgerFile,
    reason: str,
    by: str,
    approval_amount: Decimal | None,
) -> bool:
    """Gives whether it is withdrawn."""
    if approval_amount is not None:
        amount = _in_file(warehouse, connection, file.file_id)
        if approvals.is_needed(amount, approval_amount):
            name, file_id = file.file_name, file.file_id
            approvals.ask(connection, by, "withdraw", name, reason, file_id=file_id, amount=amount)
            return False
    actions.withdraw(connection, [file.file_id], reason, by)
    return True


def _in_file(warehouse: Warehouse, connection: Connection, file_id: int) -> Decimal | None:
    file_ids = actions.with_members(connection, [file_id], is_withdrawn=False)
    return stakes.of_files(connection, warehouse.catalogue, file_ids)


def allowed_changes(
    warehouse: Warehouse, connection: Connection, settings: Settings, without: Collection[int]
) -> Changes:
    """What a build may publish, once those that need a second person are held back."""
    while True:
        changes = pending_changes(connection, settings, warehouse.catalogue, without=without)
        if not _hold_back(warehouse, connection, changes, settings.desk.approval_amount):
            return changes


def _hold_back(
    warehouse: Warehouse, connection: Connection, changes: Changes, approval_amount: Decimal | None
) -> bool:
    """Keeps out the snapshots from the desk that would take too much out with what they replace.

    Only a build can tell what a file replaces. Gives whether there were any.
    """
    if approval_amount is None:
        return False
    replaced, askers = defaultdict(list), {}
    for file in files.get(connection, changes.standings):
        successor = changes.standings[file.file_id].superseded_by
        if successor and file.status == "loaded" and changes.outlook.entries[successor].snapshot:
            values = {"file": successor, "replaced": file.file_id}
            for (askers[successor],) in connection.execute(_BROUGHT_IN_ON_THE_DESK, values):
                replaced[successor].append(file)
    amounts = {}
    for file_id, earlier in replaced.items():
        entry = changes.outlook.entries[file_id]
        format_ = warehouse.catalogue.get(str(entry.format))
        amounts[file_id] = stakes.total(
            stakes.of_replacing(connection, format_, file, entry.load_id) for file in earlier
        )
    held = approvals.needing_a_second(amounts, approval_amount)
    for file in files.get(connection, held):
        _hold(connection, file, replaced[file.file_id], askers[file.file_id], amounts[file.file_id])
    return bool(held)


def _hold(
    connection: Connection,
    file: LedgerFile,
    replaced: list[LedgerFile],
    by: str,
    amount: Decimal | None,
) -> None:
    names = ", ".join(f"{one.file_name} (file {one.file_id})" for one in replaced)
    reason = f"It would replace {names}, and drop or change records of that."
    with connection.transaction():
        actions.withdraw(connection, [file.file_id], f"Held for approval. {reason}", CLEARDAY)
        approvals.ask(
            connection,
            by,
            "reinstate",
            file.file_name,
            reason,
            file_id=file.file_id,
            amount=amount,
            details={"replaces": [one.file_id for one in replaced]},
        )
    progress.log(f"{file.file_name} awaits approval. {reason}")


ACTS: dict[str, Requestable] = {
    "adjust": Requestable(
        at_stake=lambda *asked: as_requested(*asked).at_stake,
        carry_out=lambda warehouse, connection, asked, approval: carry_out(
            warehouse, connection, as_requested(warehouse, connection, asked), approval
        ),
    ),
    "withdraw": Requestable(
        at_stake=lambda warehouse, connection, asked: _in_file(
            warehouse, connection, asked.file_id
        ),
        carry_out=lambda _, connection, asked, approval: actions.withdraw(
            connection, [asked.file_id], asked.reason, asked.requested_by, approval
        ),
    ),
    # Should it by now replace another file than those named, the build holds it back again.
    "reinstate": Requestable(
        at_stake=lambda _warehouse, _connection, asked: asked.amount_at_stake,
        carry_out=lambda _, connection, asked, approval: actions.reinstate(
            connection, [asked.file_id], asked.reason, asked.requested_by, approval
        ),
    ),
}

# The last who did anything that makes the file count, unless that was the operator or approved.
_BROUGHT_IN_ON_THE_DESK = """
    select last.acted_by
    from (
        select * from ledger.audit_log
        where action in ('upload', 'reinstate', 'replay')
            and file_id in (
                select unnest(array[file_id, member_of]) from ledger.receipts
                where file_id = %(file)s
            )
        order by entry_id desc
        limit 1
    ) as last
    left join ledger.audit_log as asked on asked.entry_id = last.request_id
    where last.details ? 'on_desk' or not asked.details #> '{of,replaces}' @> to_jsonb(%(replaced)s)
"""
