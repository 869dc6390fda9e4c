"""Makes an adjustment, or asks a second person to."""

from clearday.core.errors import CleardayError
from clearday.ledger import adjustments, audit, chains, following, loads
from clearday.pipeline.adjusting.proposals import Proposal, in_force_in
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
