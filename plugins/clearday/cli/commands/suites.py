"""`clearday suites`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.output_file import output_stream
from clearday.cli.terminal import note
from clearday.core.text import counted


def suites(
    output: Annotated[
        Path, typer.Option("--output", "-o", file_okay=False, help="The folder to write them to.")
    ],
) -> None:
    """Write Clearday's edits as Great Expectations suites, one for each record type."""
    from clearday.quality.suites.suite_export import exported_suites

    exported = exported_suites()
    output.mkdir(parents=True, exist_ok=True)
    for name, suite in exported.items():
        with output_stream(output / f"{name}.json") as out:
            out.write(json.dumps(suite, indent=2).encode() + b"\n")
    note(f"Wrote {counted(len(exported), 'suite')} to {output}")
