"""`clearday summary`."""

from dataclasses import asdict
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.connections import pgp_key_source
from clearday.cli.options import AsJson, EditionName, FileDate, FormatName
from clearday.cli.terminal import note, print_json
from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home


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
    from clearday.cli.display.summary import print_summary
    from clearday.pipeline.check import check_files
    from clearday.pipeline.paths import files_in
    from clearday.pipeline.summary import summarise_checked, summarise_loaded
    from clearday.settings import load_settings
    from clearday.warehouse import open_warehouse

    home = Home.from_environment()
    if files:
        settings, paths = load_settings(home), files_in(files)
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
            found = summarise_checked(checked)
    elif date or format or edition:
        raise UsageError("--date, --format and --edition apply only to files that you name.")
    else:
        found = summarise_loaded(open_warehouse(home))
    if as_json:
        print_json({"version": version("clearday"), "formats": [asdict(one) for one in found]})
    else:
        print_summary(version("clearday"), found)
