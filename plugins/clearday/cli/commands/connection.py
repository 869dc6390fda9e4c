"""`clearday connection`."""

from typing import TYPE_CHECKING, Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import note, print_json
from clearday.core import progress
from clearday.core.text import visible

if TYPE_CHECKING:
    from clearday.warehouse import Warehouse


def connection(
    show_password: Annotated[
        bool, typer.Option("--show-password", help="Print the password too.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Print the read-only connection for BI tools. The embedded server opens a loopback port."""
    from clearday.warehouse import open_warehouse

    with progress.listening(note):
        details = _details(open_warehouse())
    if not show_password:
        details["password"] = None
    if as_json:
        print_json(details)
        return
    for name, value in details.items():
        print(f"{name:9} {visible(str(value or '(add --show-password)'))}")


def _details(warehouse: "Warehouse") -> dict[str, str | int | None]:
    from clearday.warehouse.access import reader_parameters, server_address

    reader = reader_parameters(warehouse)
    host, port = server_address(warehouse)
    return {
        "host": host,
        "port": port,
        "database": reader["dbname"],
        "schema": "marts",
        "user": reader["user"],
        "password": reader["password"],
    }
