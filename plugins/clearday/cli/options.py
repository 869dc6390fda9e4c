"""Options that several commands share."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from clearday.core.home import Home
from clearday.layouts import Catalogue
from clearday.layouts.model import DateOrder


def _parse_date(typed: str) -> date:
    from clearday.settings.spellings import (
        parse_date,  # brings pydantic, which quick commands do without
    )

    try:
        return parse_date(typed)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def _parse_moment(typed: str) -> datetime:
    from clearday.settings.business_days import parse_moment

    try:
        return parse_moment(typed)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def _parse_format(typed: str) -> str:
    name = typed.strip().lower()
    Catalogue.of_home(Home.from_environment()).get(name)
    return name


def date_order(month_first: bool | None) -> DateOrder | None:
    return None if month_first is None else "mdy" if month_first else "dmy"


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
SnoozedUntil = Annotated[
    date, typer.Option(parser=_parse_date, metavar="DATE", help="The day on which it comes back.")
]
_TIME = "ISO, New York's if it has no zone. A date alone is that day's end."
AsOf = Annotated[
    datetime | None,
    typer.Option(parser=_parse_moment, metavar="TIME", help=f"As it was shown then. {_TIME}"),
]
Until = Annotated[
    datetime | None,
    typer.Option(parser=_parse_moment, metavar="TIME", help=f"As it was known then. {_TIME}"),
]
FormatName = Annotated[
    str | None,
    typer.Option(
        "--format", parser=_parse_format, metavar="FORMAT", help="Overrides recognition by content."
    ),
]
EditionName = Annotated[
    str | None, typer.Option("--edition", help="Overrides the edition that the date would pick.")
]
MonthFirst = Annotated[
    bool | None,
    typer.Option(
        "--month-first/--day-first",
        help="How to read 01/02/2026, if no other date in the table shows it.",
    ),
]
SheetName = Annotated[
    str | None, typer.Option("--sheet", help="Which sheet, if several hold such a table.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", dir_okay=False, help="Write to this file.")
]
