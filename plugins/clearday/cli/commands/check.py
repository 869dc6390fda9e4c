"""`clearday check`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.connections import pgp_key_source
from clearday.cli.options import AsJson, EditionName, FileDate, FormatName
from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.home import Home


def check(
    files: Annotated[list[Path], typer.Argument(help="Files or folders, of any of the formats.")],
    date: FileDate = None,
    format: FormatName = None,
    edition: EditionName = None,
    as_json: AsJson = False,
) -> None:
    """Apply every edit and load nothing. Exits 1 if anything would be rejected or refused."""
    from clearday.cli.display.findings import print_checked
    from clearday.cli.display.findings_json import print_checked_json
    from clearday.pipeline.check import check_files
    from clearday.pipeline.paths import files_in
    from clearday.settings import load_settings
    from clearday.warehouse import open_warehouse

    home = Home.from_environment()
    settings, paths = load_settings(home), files_in(files)  # a mistake need not wait for a database
    with (
        progress.listening(note),
        check_files(
            open_warehouse(home),
            settings,
            paths,
            fallback_date=date,
            stated_format=format,
            stated_edition=edition,
            pgp_keys=partial(pgp_key_source, home),
        ) as checked,
    ):
        (print_checked_json if as_json else print_checked)(checked)
    if not checked.passed:
        raise typer.Exit(1)
