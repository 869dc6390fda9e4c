"""`clearday verify`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import note, print_json
from clearday.core import progress
from clearday.core.text import counted, visible

_FAULTS_LISTED = 20


def verify(
    backup: Annotated[
        Path | None, typer.Option(metavar="FOLDER", exists=True, help="Check this backup too.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check every original, the counts, the logs and the marts' tests. Exits 1 on any fault."""
    from clearday.ledger import chains
    from clearday.ledger.backup import faults_of_backup
    from clearday.pipeline import verify as checking
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with progress.listening(note), warehouse.connect() as connection:
        parts = checking.verify(warehouse)
        if backup:
            progress.report("Verifying the backup")
            parts.append(
                checking.Verified("backup", 1, 1, list(faults_of_backup(connection, backup)))
            )
        heads = {f"ledger.{log}": chains.head(connection, log) for log in chains.LOGS}
    if as_json:
        ends = {name: head._asdict() for name, head in heads.items()}
        print_json({"parts": [asdict(part) for part in parts], "chains": ends})
    else:
        for part in parts:
            for fault in part.faults[:_FAULTS_LISTED]:
                print(visible(f"FAULT {part.part}: {fault}"))
            if (rest := len(part.faults) - _FAULTS_LISTED) > 0:
                print(f"FAULT {part.part}: and {rest:,} more, which --json lists.")
            if not part.checked:
                print(f"-     {part.part}: nothing to check yet")
            elif not part.faults:
                print(f"ok    {part.part}: {counted(part.checked, 'check')}")
        for name, head in heads.items():
            print(f"{name} ends at entry {head.length}{f': {head.hash}' * bool(head.length)}")
    if any(part.faults for part in parts):
        note("`clearday backup FOLDER` mends an original, on either side, from the other's copy.")
        raise typer.Exit(1)
