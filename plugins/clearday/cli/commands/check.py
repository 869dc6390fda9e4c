"""`clearday check`."""

from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import AsJson, EditionName, FileDate, FormatName


def check(
    files: Annotated[list[Path], typer.Argument(help="Files or folders, of any of the formats.")],
    date: FileDate = None,
    format: FormatName = None,
    edition: EditionName = None,
    as_json: AsJson = False,
) -> None:
    """Apply every edit and load nothing. Exits 1 if anything would be rejected or refused."""
    from clearday.cli.checking import checking
    from clearday.cli.display.findings import print_checked
    from clearday.cli.display.findings_json import print_checked_json

    with checking(files, date, format, edition) as checked:
        (print_checked_json if as_json else print_checked)(checked)
    if not checked.passed:
        raise typer.Exit(1)
