"""Options that several commands share."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from clearday.layouts import formats


def _parse_date(typed: str) -> date:
    from clearday.settings.spellings import (
        parse_date,  # brings pydantic, which quick commands do without
    )

    try:
        return parse_date(typed)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def _parse_format(typed: str) -> str:
    if (name := typed.strip().lower()) not in formats():
        raise typer.BadParameter(f"choose from {', '.join(formats())}.")
    return name


FileDate = Annotated[
    date | None,
    typer.Option(
        "--date",
        parser=_parse_date,
        metavar="DATE",
        help="The business date of files that have none in their header or name.",
    ),
]
ShownDate = Annotated[
    date | None,
    typer.Option(
        "--date", parser=_parse_date, metavar="DATE", help="The business date; else the latest."
    ),
]
FormatName = Annotated[
    str | None,
    typer.Option(
        "--format", parser=_parse_format, metavar="FORMAT", help="Overrides recognition by content."
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", dir_okay=False, help="Write to this file.")
]
