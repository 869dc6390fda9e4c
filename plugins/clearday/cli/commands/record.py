"""`clearday record`."""

from dataclasses import asdict
from typing import Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import print_json


def record(
    file: Annotated[str, typer.Argument(help="The file's name, id, or the start of its SHA-256.")],
    number: Annotated[int, typer.Argument(min=1, help="The record_number, as the marts give it.")],
    as_json: AsJson = False,
) -> None:
    """Show one record of a received file, raw and decoded, with its findings."""
    from clearday.cli.display.staged_record import print_record
    from clearday.ledger.lookup import find_file
    from clearday.reports.staged_record import read_record
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with warehouse.one_look() as connection:
        staged = read_record(connection, warehouse.catalogue, find_file(connection, file), number)
    if as_json:
        print_json(asdict(staged))
    else:
        print_record(staged)
