from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.text import counted


def backup(
    folder: Annotated[Path, typer.Argument(file_okay=False, help="New, or an earlier backup.")],
) -> None:
    """Copy the originals, the ledger, people's work, settings and lists: all `restore` needs."""
    from clearday.ledger.backup import back_up
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with progress.listening(note):
        count = back_up(warehouse, folder)
    print(f"Backed up {counted(count, 'file')} to {folder}.")
