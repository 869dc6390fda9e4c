"""The answer to a request about a file or a record."""

from fastapi import APIRouter, Response

from clearday.core.errors import UsageError
from clearday.core.people import Role
from clearday.desk.visit import Analyst, Visit, require
from clearday.pipeline import requests
from clearday.warehouse import Connection

router = APIRouter()


@router.post("/requests/{request_id}")
def answer(visit: Analyst, request_id: int) -> Response:
    by, words = visit.person.name, visit.typed("text")

    def approve(connection: Connection) -> str:
        _, approval = requests.approve(visit.warehouse, connection, request_id, by, words)
        return f"Approved. The figures follow in about a minute. {approval.approval_mark or ''}"

    def turn_down(connection: Connection) -> str:
        requests.turn_down(connection, request_id, by, words)
        return "Turned down."

    match visit.text("act"):
        case "approve":
            admit_approver(visit)
            said = visit.once(approve)
            visit.host.run_soon(by)
        case "turn_down":
            said = visit.once(turn_down)
        case _:
            raise UsageError("Choose what to do.")
    return visit.done(said.strip(), "/")


def admit_approver(visit: Visit) -> None:
    """An approval is marked from the audit log, so that must know every login by now."""
    require(visit, Role.APPROVER)
    if users := visit.host.users():
        users.catch_up()
