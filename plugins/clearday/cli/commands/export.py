"""`clearday export`."""

from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import ShownDate
from clearday.cli.output_file import output_stream
from clearday.cli.terminal import note
from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home
from clearday.core.text import counted


def export(
    output: Annotated[
        Path, typer.Option("--output", "-o", dir_okay=False, help="The workbook, as NAME.xlsx.")
    ],
    day: ShownDate = None,
    contra: Annotated[
        str | None, typer.Option(metavar="ID", help="Only what this counterparty may be sent.")
    ] = None,
    service: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="With --contra: a service where that is its number."),
    ] = None,
    internal: Annotated[
        bool,
        typer.Option(
            "--internal", help="With --contra: all its items, with our notes. Not to send."
        ),
    ] = False,
) -> None:
    """Write the open action items and breaks as a workbook, to work from or to send."""
    from clearday.layouts.services import service_named, services
    from clearday.reports.export import export_sheets
    from clearday.reports.freshness import freshness
    from clearday.reports.workbook import write_workbook
    from clearday.warehouse import open_warehouse

    if output.suffix.lower() != ".xlsx":
        raise UsageError("The output's name should end in .xlsx. For CSV, use `clearday sql`.")
    if contra is not None and not (contra := contra.strip()).isalnum():
        raise UsageError("--contra takes one counterparty's number, such as 9520.")
    if service and contra is None:
        raise UsageError("--service goes with --contra.")
    known = services(Home.from_environment())
    named = [found for name in service or () if (found := service_named(name, known))]
    if len(named) < len(service or ()):
        raise UsageError(f"--service takes one of {', '.join(known)}.")
    with open_warehouse().one_look() as connection:
        state = freshness(connection)
        if not state.can_be_shown:
            raise CleardayError(" ".join(state.notices))
        with output_stream(output) as out:
            wanted = export_sheets(connection, day, contra, services=named, internal=internal)
            row_counts = write_workbook(wanted, out)
    for notice in state.notices:
        note(notice)
    sheets = ", ".join(f"{title} ({counted(rows, 'row')})" for title, rows in row_counts.items())
    note(f"Wrote {output}: {sheets}")
    if contra and internal:
        note("It has our own notes and items. Leave out --internal for a workbook to send.")
