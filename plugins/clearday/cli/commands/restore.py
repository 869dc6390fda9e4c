from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import Until
from clearday.cli.terminal import note
from clearday.core import progress


def restore(
    folder: Annotated[Path, typer.Argument(exists=True, file_okay=False, help="A backup.")],
    until: Until = None,
) -> None:
    """Rebuild an empty warehouse from a backup, withdrawals and people's work included."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.ledger.restoring import restore_ledger

    warehouse = open_for_run()
    with progress.listening(note):
        file_ids = restore_ledger(warehouse, folder, until)
    # Files that were refused before the backup are no fault of the restore.
    run_and_summarise(warehouse, {"paths": []}, file_ids, refusals_fail=False)
