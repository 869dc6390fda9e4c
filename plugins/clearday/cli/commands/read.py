"""`clearday read`."""

import sys
from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from clearday.cli.connections import pgp_key_source
from clearday.cli.options import MonthFirst, Output, SheetName, date_order
from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.layouts import Catalogue

if TYPE_CHECKING:
    from clearday.reading.model import ReadOptions


class Form(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    PARQUET = "parquet"


class CodePage(StrEnum):
    CP037 = "cp037"
    CP500 = "cp500"
    CP1047 = "cp1047"


def read(
    file: Annotated[Path, typer.Argument(help="A file of any of the formats.")],
    to: Annotated[
        Form | None,
        typer.Option(case_sensitive=False, help="Default: by the output's suffix, else table."),
    ] = None,
    output: Output = None,
    format: Annotated[
        str | None,
        typer.Option("--format", metavar="FORMAT", help="Overrides recognition by content."),
    ] = None,
    edition: Annotated[
        str | None, typer.Option(metavar="YEAR", help="Pins the format's edition.")
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD=HEADING", help="Of a table: a field's heading. Repeat it."),
    ] = None,
    month_first: MonthFirst = None,
    sheet: SheetName = None,
    code_page: Annotated[
        CodePage | None,
        typer.Option(case_sensitive=False, help="Of an EBCDIC file. Default: as in the settings."),
    ] = None,
    member: Annotated[
        str | None,
        typer.Option(metavar="PATTERN", help="Of a file of several: only those of this name."),
    ] = None,
) -> None:
    """Decode a file. Needs no database and applies no record edits."""
    from clearday.cli.display.file_records import WRITERS
    from clearday.cli.file_reading import write_records

    suffix = output.suffix[1:].lower() if output else ""
    form = to or (suffix if suffix in WRITERS else Form.TABLE)
    _check_call(file, output, form)
    of_feed = _options_by_name(file, format and format.strip().lower())
    columns = dict(map(_field_and_heading, column or ()))

    def options_for(name: str) -> "ReadOptions":
        options = of_feed(name)
        options.catalogue.check_names(options.format, edition)
        return replace(
            options,
            edition=edition or options.edition,
            columns={**options.columns, **columns},
            date_order=date_order(month_first) or options.date_order,
            sheet=sheet or options.sheet,
            code_page=code_page.value if code_page else options.code_page,
        )

    write_records(file, options_for, member, form, output)


def _field_and_heading(typed: str) -> tuple[str, str]:
    field, _, heading = (part.strip() for part in typed.partition("="))
    if not field or not heading:
        raise UsageError(f'--column takes FIELD=HEADING, such as "amount=Net Money", not {typed}.')
    return field, heading


def _check_call(file: Path, output: Path | None, form: str) -> None:
    if not file.is_file():
        fault = "is not a regular file" if file.exists() else "does not exist"
        raise UsageError(f"{file} {fault}.")
    if output and output.exists() and output.samefile(file):
        raise UsageError(f"{output} is the file being read. Choose another output.")
    if form == Form.PARQUET and not output and sys.stdout.isatty():
        raise UsageError("Parquet is not text. Name a file for it with -o.")


def _options_by_name(file: Path, format: str | None) -> Callable[[str], "ReadOptions"]:
    """For the file or one of its members, which is of the file's feed unless it has its own."""
    from clearday.reading.model import ReadOptions

    home = Home.from_environment()
    plain = ReadOptions(catalogue=Catalogue.of_home(home), format=format)
    # Checking settings takes a fifth of a second to import, and most homes have none.
    if not home.settings_file.exists():
        return lambda _: plain
    from clearday.reading.from_settings import read_options
    from clearday.settings import load_settings

    settings, keys = load_settings(home), partial(pgp_key_source, home)

    def options_for(name: str) -> ReadOptions:
        feed = settings.feed_for(name, format) or settings.feed_for(file.name, format)
        return replace(read_options(plain.catalogue, settings, feed, keys), format=format)

    return options_for
