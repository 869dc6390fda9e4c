"""`clearday summary`."""

from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import AsJson, EditionName, FileDate, FormatName
from clearday.cli.terminal import print_json
from clearday.core.errors import UsageError


def summary(
    files: Annotated[
        list[Path] | None,
        typer.Argument(help="Files or folders to check. With none: all that has been run."),
    ] = None,
    date: FileDate = None,
    format: FormatName = None,
    edition: EditionName = None,
    as_json: AsJson = False,
) -> None:
    """Formats, counts and the rules that fired, with no value or name from any file."""
    from clearday.cli.checking import checking
    from clearday.cli.display.summary import print_summary
    from clearday.preflight.summary import summarise_checked, summarise_loaded
    from clearday.warehouse import open_warehouse

    if files:
        with checking(files, date, format, edition) as checked:
            found = summarise_checked(checked)
    elif date or format or edition:
        raise UsageError("--date, --format and --edition apply only to files that you name.")
    else:
        found = summarise_loaded(open_warehouse())
    if as_json:
        print_json({"version": version("clearday"), "formats": [asdict(one) for one in found]})
    else:
        print_summary(version("clearday"), found)
