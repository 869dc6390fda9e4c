"""`clearday read`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from clearday.cli.connections import pgp_key_source
from clearday.cli.options import FormatName, Output
from clearday.core.errors import UsageError
from clearday.core.home import Home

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
    format: FormatName = None,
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
    write_records(file, _options(file, format, code_page), member, form, output)


def _check_call(file: Path, output: Path | None, form: str) -> None:
    if not file.is_file():
        fault = "is not a regular file" if file.exists() else "does not exist"
        raise UsageError(f"{file} {fault}.")
    if output and output.exists() and output.samefile(file):
        raise UsageError(f"{output} is the file being read. Choose another output.")
    if form == Form.PARQUET and not output and sys.stdout.isatty():
        raise UsageError("Parquet is not text. Name a file for it with -o.")


def _options(file: Path, format: str | None, code_page: CodePage | None) -> "ReadOptions":
    from dataclasses import replace

    from clearday.reading.model import ReadOptions

    options = ReadOptions(format=format)
    # Checking settings takes a fifth of a second to import, and most homes have none.
    if (home := Home.from_environment()).settings_file.exists():
        from clearday.settings import load_settings

        settings = load_settings(home)
        reading = settings.reading(settings.feed_for(file.name))
        options = replace(
            options,
            code_page=reading.code_page,
            trailer_extra=reading.trailer_extra,
            pgp_key=pgp_key_source(home, reading.pgp_connection),
        )
    return replace(options, code_page=code_page.value) if code_page else options
