"""The users of the home's own pages."""

from fastapi import APIRouter, HTTPException, Response

from clearday.core.errors import UsageError
from clearday.core.people import Role
from clearday.desk.host import UserDirectory
from clearday.desk.visit import Admin, Viewer, Visit

router = APIRouter()


@router.get("/people")
def people(visit: Admin) -> Response:
    return visit.page("people.html", people=_users(visit).people(), roles=list(Role))


@router.post("/people")
def change_person(visit: Admin) -> Response:
    return visit.done(visit.once(lambda _: _change(visit)), "/people")


@router.get("/password")
def password(visit: Viewer) -> Response:
    _users(visit)
    return visit.page("password.html")


@router.post("/password")
def change_own_password(visit: Viewer) -> Response:
    users, name = _users(visit), visit.person.name
    if not users.has_password(name, visit.typed("old")):
        raise UsageError("That is not your password now.")
    if visit.typed("password") != visit.typed("again"):
        raise UsageError("The two new passwords differ.")
    users.set_password(name, visit.typed("password"), name)
    return visit.done("Your password is changed.", "/")


def _change(visit: Visit) -> str:
    users, name, by = _users(visit), visit.text("name") or "", visit.person.name
    match visit.text("act"):
        case "add":
            users.add(name, _role(visit), visit.typed("password"), by)
            return f"Added {name}."
        case "password":
            users.set_password(name, visit.typed("password"), by)
            return f"{name} has a new password, and is signed out."
        case "role" | "remove" if name.lower() == by.lower():
            raise UsageError("Ask another admin, so that there is always one.")
        case "role":
            users.set_role(name, _role(visit), by)
            return f"{name} is now {_role(visit)}."
        case "remove":
            users.remove(name, by)
            return f"Removed {name}. Any items of theirs need a new owner."
    raise UsageError("Choose what to do.")


def _role(visit: Visit) -> Role:
    if not (role := Role.named(visit.typed("role"))):
        raise UsageError("Choose a role.")
    return role


def _users(visit: Visit) -> UserDirectory:
    if users := visit.host.users():
        return users
    raise HTTPException(404, "Your firm's Airflow has the users and their roles.")
