from pathlib import Path
from typing import Annotated

import typer

from clearday.core.text import counted


def backup(
    folder: Annotated[Path, typer.Argument(file_okay=False, help="New, or an earlier backup.")],
) -> None:
    """Copy the originals, the record of files and the settings: all that `restore` needs."""
    from clearday.ledger.backup import back_up
    from clearday.warehouse import open_warehouse

    count = back_up(open_warehouse(), folder)
    print(f"Backed up {counted(count, 'file')} to {folder}.")
