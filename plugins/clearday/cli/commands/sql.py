"""`clearday sql`."""

import sys
from enum import StrEnum
from typing import Annotated

import typer

from clearday.cli.options import Output
from clearday.cli.output_file import output_stream
from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.saved_text import decoded

# A query may start with a comment, which looks like an option.
CONTEXT_SETTINGS = {"ignore_unknown_options": True}

_LIST_OF_MARTS = r"""
    select relname as mart, substring(obj_description(oid, 'pg_class') from '^[^.:\n]*') as holds
    from pg_class
    where relnamespace = to_regnamespace('marts') and relkind in ('r', 'v', 'm')
    order by relname
"""


class Form(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    XLSX = "xlsx"


def sql(
    query: Annotated[
        str | None,
        typer.Argument(help="One SELECT, or - for standard input. Without it, lists the marts."),
    ] = None,
    to: Annotated[
        Form | None,
        typer.Option(case_sensitive=False, help="Default: by the output's suffix, else table."),
    ] = None,
    output: Output = None,
) -> None:
    """Run a read-only query on the marts."""
    from clearday.cli.display.query_result import WRITERS
    from clearday.reports.query import read_only_query
    from clearday.warehouse import open_warehouse

    suffix = output.suffix[1:].lower() if output else ""
    form = to or (suffix if suffix in WRITERS else Form.TABLE)
    if form == Form.XLSX and not output and sys.stdout.isatty():
        raise UsageError("A workbook is not text. Name a file for it with -o.")
    if query == "-":
        query = decoded(sys.stdin.buffer.read())
    with (
        progress.listening(note),
        read_only_query(open_warehouse(), _LIST_OF_MARTS if query is None else query) as result,
        output_stream(output) as out,
    ):
        WRITERS[form](result, out)
