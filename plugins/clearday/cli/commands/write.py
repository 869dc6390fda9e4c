"""`clearday write`."""

from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import FileDate, MonthFirst, SheetName, date_order
from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.errors import CleardayError
from clearday.core.text import visible


def write(
    format: Annotated[str, typer.Argument(help="nscc-03701, cbrs-asset or loanet-input.")],
    table: Annotated[Path, typer.Argument(help="A CSV or xlsx file with the columns of `read`.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")],
    date: FileDate = None,
    zone: Annotated[
        int | None, typer.Option(help="Loanet's zone, 1 to 4. Default: the table's, else 3.")
    ] = None,
    participant: Annotated[
        str | None, typer.Option(help="Your Loanet number, if the table does not have it.")
    ] = None,
    month_first: MonthFirst = None,
    sheet: SheetName = None,
) -> None:
    """Turn a table into a file to send, and check it. Writes nothing unless it passes."""
    from clearday.cli.display.findings import print_checked
    from clearday.preflight.write import writing
    from clearday.tables.problems import TableError
    from clearday.writing.outbound import WriteOptions

    options = WriteOptions(
        file_date=date,
        zone=zone,
        participant_id=participant,
        date_order=date_order(month_first),
        sheet=sheet,
    )
    try:
        with (
            progress.listening(note),
            writing(format, table, output, options) as (written, checked),
        ):
            for line in written.notes:
                note(f"{table}: {line}")
            print_checked(checked, where=written.place_of)
    except TableError as error:
        stale = f" {output} is an earlier file: do not send it for this table." * output.exists()
        raise CleardayError(f"{error}\nNothing was written.{stale}") from None
    print(visible(f"Wrote {output}."))
