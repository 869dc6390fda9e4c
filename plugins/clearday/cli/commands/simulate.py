from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.text import counted, visible


def simulate(
    folder: Annotated[Path, typer.Argument(file_okay=False, help="Where to put the files.")],
    days: Annotated[int, typer.Option(help="How many settlement days.")] = 10,
    records: Annotated[int, typer.Option(help="About how many records a day, in all.")] = 1000,
    seed: Annotated[int, typer.Option(help="Another seed gives another firm.")] = 1,
    last_day: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], help="The last day; else yesterday in New York."),
    ] = None,
    faults: Annotated[bool, typer.Option(help="Plant a few bad records and repeats.")] = True,
    current: Annotated[
        bool, typer.Option("--current", help="Today's editions, and the services' answers.")
    ] = False,
) -> None:
    """Write a made-up firm's files."""
    from clearday import simulation

    with progress.listening(note):
        paths = simulation.simulate(
            folder,
            days=days,
            records=records,
            seed=seed,
            last_day=last_day and last_day.date(),
            formats=simulation.CURRENT_FORMATS if current else None,
            faults=faults,
        )
    print(f"Wrote {counted(len(paths), 'file')} to {visible(str(folder))}.")
