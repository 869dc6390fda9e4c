"""`clearday user`."""

import secrets
import subprocess
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import note, print_json, print_table
from clearday.core.errors import CleardayError
from clearday.core.people import Role, real_user
from clearday.core.text import visible

if TYPE_CHECKING:
    from clearday.airflow.users import Users

user = typer.Typer(help="The people on this home's desk, Airflow and dashboards.")


def _parse_role(typed: str) -> Role:
    if not (role := Role.named(typed)):
        raise typer.BadParameter(f"Choose from {', '.join(map(str, Role))}.")
    return role


Name = Annotated[str, typer.Argument(parser=lambda typed: visible(typed.strip()), metavar="NAME")]
RoleOption = Annotated[Role, typer.Option(parser=_parse_role, metavar="|".join(map(str, Role)))]
FromInput = Annotated[
    bool,
    typer.Option(
        "--password-stdin",
        help="Read the password from standard input. Else a terminal asks, or one is made up.",
    ),
]


@user.command()
def add(name: Name, role: RoleOption, from_input: FromInput = False) -> None:
    """Add a person."""
    given, made_up = _given_password(from_input), secrets.token_urlsafe(12)
    _users().add(name, role, made_up if given is None else given, real_user())
    print(f"Added {name} as {role}" + f", with the password {made_up}" * (given is None))


@user.command("list")
def list_users(as_json: AsJson = False) -> None:
    """List the people and their roles."""
    people = [{"name": name, "role": str(role)} for name, role in _users().people()]
    if as_json:
        print_json(people)
    else:
        print_table(["Name", "Role"], (list(person.values()) for person in people))


@user.command()
def remove(name: Name) -> None:
    """Remove a person, and end their sessions. What they did stays in the logs."""
    _users().remove(name, real_user())
    print(f"Removed {name}. Items that were theirs: clearday items --owner {name}")


@user.command("role")
def set_role(name: Name, role: RoleOption) -> None:
    """Change a person's role."""
    _users().set_role(name, role, real_user())
    print(f"{name} is now {role}.")


@user.command()
def password(name: Name, from_input: FromInput = False) -> None:
    """Change a person's password, and end their sessions."""
    given, made_up = _given_password(from_input), secrets.token_urlsafe(12)
    _users().set_password(name, made_up if given is None else given, real_user())
    print(f"Changed the password of {name}" + f" to {made_up}" * (given is None))


def _given_password(from_input: bool) -> str | None:
    if from_input:
        return sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n")
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True))
    return None


def _users() -> "Users":
    from clearday.airflow.metadata import is_migrated
    from clearday.airflow.users import Users
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    if not is_migrated(warehouse):
        note("Setting up Airflow")  # in a process of its own, as it writes to both streams
        command = [sys.executable, "-m", "clearday", "airflow", "version"]
        if (done := subprocess.run(command, capture_output=True, text=True)).returncode:
            raise CleardayError(f"Cannot set up Airflow: {done.stderr.strip().splitlines()[-1]}")
    return Users(warehouse)
