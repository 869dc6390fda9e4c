"""Results go to standard output and progress to standard error, always as plain text."""

import json
import sys
from collections.abc import Collection, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from clearday.core.text import as_json, visible


def console() -> Console:
    # A pipe has no width, and rows that wrap are hard to grep.
    width = None if sys.stdout.isatty() else 10_000
    return Console(markup=False, emoji=False, highlight=False, width=width)


def note(message: str) -> None:
    print(visible(message), file=sys.stderr, flush=True)


def print_json(value: object) -> None:
    print(json.dumps(value, default=as_json, indent=2))


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str | Text]], *, right: Collection[str] = ()
) -> None:
    """Prints cells as typed; the columns named in `right` are aligned as numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(
            visible(heading), justify="right" if heading in right else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*(cell if isinstance(cell, Text) else visible(cell) for cell in row))
    console().print(table)
