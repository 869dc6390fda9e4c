"""`clearday rejects`."""

from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.output_file import output_stream
from clearday.cli.terminal import note
from clearday.core.errors import UsageError
from clearday.core.people import real_user
from clearday.core.text import counted


def rejects(
    file: Annotated[str, typer.Argument(help="A loaded file of ours: its name, id or SHA-256.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", dir_okay=False, help="The workbook, as NAME.xlsx.")
    ],
) -> None:
    """Write a file's rejected records as a workbook, to mend and give to `write`."""
    from clearday.ledger.lookup import find_file
    from clearday.pipeline.rejects import LEFT_OUT, write_rejects
    from clearday.warehouse import open_warehouse

    if output.suffix.lower() != ".xlsx":
        raise UsageError("The output's name should end in .xlsx.")
    warehouse = open_warehouse()
    with warehouse.connect() as connection:
        found = find_file(connection, file)
    with output_stream(output) as out:
        count, left_out = write_rejects(warehouse, found, out, real_user())
    note(f"Wrote {output}: {counted(count, 'record')}. Any account numbers in it are whole.")
    if count > found.records_rejected:
        note("A file of this format replaces the last, so the accepted records are there too.")
    if left_out:
        note(
            f"Left out {counted(left_out, 'record')} that the clearing house has accepted, which "
            f"must not be sent again. The sheet '{LEFT_OUT}' says where."
        )
    if count:
        note(f"Mend it, then: clearday write {found.format} {output} -o FILE")
    else:
        note("There is nothing to send.")
