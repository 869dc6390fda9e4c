"""`clearday verify`."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import note, print_json
from clearday.core import progress
from clearday.core.text import counted, visible

_MOST_LISTED = 20


def verify(
    backup: Annotated[
        Path | None, typer.Option(metavar="FOLDER", exists=True, help="Check this backup too.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check the originals, the staged records, the logs and the marts. Exits 1 on any fault."""
    from clearday.cli.connections import pgp_key_source
    from clearday.ledger import chains
    from clearday.ledger.backup import faults_of_backup
    from clearday.pipeline import verify as checking
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with progress.listening(note), warehouse.connect() as connection:
        parts = checking.verify(warehouse, pgp_keys=partial(pgp_key_source, warehouse.home))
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
            _print_some(f"FAULT {part.part}:", part.faults)
            _print_some(f"-     {part.part}: not checked:", part.passed_over)
            if not part.total:
                print(f"-     {part.part}: nothing to check yet")
            elif part.checked and not part.faults:
                print(f"ok    {part.part}: {counted(part.checked, 'check')}")
        for name, head in heads.items():
            print(f"{name} ends at entry {head.length}{f': {head.hash}' * bool(head.length)}")
    at_fault = {part.part for part in parts if part.faults}
    if at_fault & {"originals", "backup"}:
        note("`clearday backup FOLDER` mends an original, on either side, from the other's copy.")
    if at_fault:
        raise typer.Exit(1)


def _print_some(label: str, lines: list[str]) -> None:
    for line in lines[:_MOST_LISTED]:
        print(visible(f"{label} {line}"))
    if (rest := len(lines) - _MOST_LISTED) > 0:
        print(f"{label} and {rest:,} more, which --json lists.")
