"""Makes an adjustment, or asks a second person to."""

from decimal import Decimal

from clearday.core.errors import CleardayError
from clearday.ledger import adjustments, approvals, audit, chains, files, following, loads
from clearday.ledger.approvals import ForbiddenError, Request
from clearday.pipeline.adjusting.proposals import Proposal, Wish, in_force_in, propose
from clearday.warehouse import Connection, Warehouse


def carry_out(
    warehouse: Warehouse,
    connection: Connection,
    proposal: Proposal,
    approval: audit.Approval = audit.ON_ONE_WORD,
) -> None:
    """It only records the wish. The next run reads the file again, and builds."""
    file, entries = proposal.wish.file, proposal.entries
    [load] = loads.get(connection, [file.load_id or 0])
    if numbers := [one.record_number for one in entries if one.action != "undo"]:
        format_ = warehouse.catalogue.get(str(file.format))
        prints = following.fingerprints(connection, format_, load, numbers)
        if not prints.keys() >= set(numbers):
            raise CleardayError(f"{file.file_name} has just been loaded again. Try once more.")
        entries = [one.with_(fingerprint=prints.get(one.record_number)) for one in entries]
    with connection.transaction():
        chains.hold(connection, "audit_log")
        now = {n: one.entry_id for n, one in in_force_in(warehouse, connection, file).items()}
        if any(one.replaces != now.get(one.record_number) for one in entries):
            raise CleardayError("Someone has adjusted this record meanwhile. Look at it again.")
        loads.queue(connection, [file.file_id])
        adjustments.enter(connection, entries, proposal.subject, approval)


def carry_out_or_ask(
    warehouse: Warehouse,
    connection: Connection,
    proposal: Proposal,
    approval_amount: Decimal | None,
) -> bool:
    """Gives whether it is made."""
    if not approvals.is_needed(proposal.at_stake, approval_amount):
        carry_out(warehouse, connection, proposal)
        return True
    wish = proposal.wish
    approvals.ask(
        connection,
        wish.by,
        "adjust",
        proposal.subject,
        wish.reason,
        file_id=wish.file.file_id,
        amount=proposal.at_stake,
        details={
            "record": wish.number,
            "action": wish.action,
            "typed": wish.typed,
            "replaces": proposal.entries[0].replaces,
        },
    )
    return False


def as_requested(warehouse: Warehouse, connection: Connection, request: Request) -> Proposal:
    """Tried again, since the approver must get what they were shown."""
    [file], asked = files.get(connection, [request.file_id]), request.details
    by, reason = request.requested_by, request.reason
    proposal = propose(
        warehouse, Wish(file, asked["record"], asked["action"], by, reason, asked["typed"])
    )
    if (proposal.subject, proposal.entries[0].replaces) != (request.subject, asked["replaces"]):
        raise ForbiddenError("The record has changed since. Turn it down, and have it asked again.")
    return proposal
