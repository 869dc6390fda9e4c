"""Overruling a record: first what that would do, then doing it."""

from fastapi import APIRouter, Response

from clearday.core.errors import CleardayError, UsageError
from clearday.core.text import typed_text
from clearday.desk.pages.files import find
from clearday.desk.visit import Analyst, Visit
from clearday.ledger import approvals
from clearday.ledger.adjustments import ACTIONS
from clearday.pipeline import working
from clearday.pipeline.adjusting.acts import carry_out_or_ask
from clearday.pipeline.adjusting.proposals import RefusedAdjustmentError, Wish, propose
from clearday.quality.privacy import MASK
from clearday.warehouse import Connection

router = APIRouter()


# Not a GET, as a value may be an account, and addresses are logged.
@router.post("/files/{file_id}/records/{number}/preview")
def preview(visit: Analyst, file_id: int, number: int) -> Response:
    wish = _wish(visit, file_id, number)
    try:
        proposal = propose(visit.warehouse, wish)
    except RefusedAdjustmentError as refusal:
        return visit.page("adjusting.html", 409, wish=wish, refusal=refusal, proposal=None)
    is_asking = approvals.is_needed(proposal.at_stake, working.approval_amount(visit.warehouse))
    return visit.page("adjusting.html", wish=wish, proposal=proposal, is_asking=is_asking)


@router.post("/files/{file_id}/records/{number}")
def adjust(visit: Analyst, file_id: int, number: int) -> Response:
    wish, limit = _wish(visit, file_id, number), working.approval_amount(visit.warehouse)

    def act(connection: Connection) -> str:
        proposal = propose(visit.warehouse, wish)
        if visit.typed("shown") != proposal.digest:
            raise CleardayError("That is no longer what you were shown. Look at the record again.")
        if not carry_out_or_ask(visit.warehouse, connection, proposal, limit):
            return "An approver must agree. Until then the record stays as it is."
        return "That is recorded. The figures follow in about a minute."

    said = visit.once(act)
    visit.host.run_soon(wish.by)
    return visit.done(said, f"/files/{file_id}/records/{number}")


def _wish(visit: Visit, file_id: int, number: int) -> Wish:
    action = next((one for one in ACTIONS if one == visit.text("act")), None)
    if not action:
        raise UsageError("Choose what to do.")
    reason = typed_text(visit.typed("text"), "a reason")
    typed = _changed_fields(visit) if action == "set" else {}
    with visit.look() as connection:
        return Wish(find(connection, file_id), number, action, visit.person.name, reason, typed)


def _changed_fields(visit: Visit) -> dict[str, str]:
    """The form has each field as `set.NAME`, and what it showed there as `was.NAME`."""
    changed = {}
    for name in (key.removeprefix("set.") for key in visit.given if key.startswith("set.")):
        typed, shown = visit.typed(f"set.{name}"), visit.given.get(f"was.{name}")
        if shown is None or typed.split() != str(shown).split():
            if MASK in typed and MASK in str(shown):
                raise UsageError(f"Type all of {name}: the asterisks only hide what it holds.")
            changed[name] = typed
    if not changed:
        raise UsageError("Change a field first.")
    return changed
