from pathlib import Path
from typing import Annotated

import typer


def restore(
    folder: Annotated[Path, typer.Argument(exists=True, file_okay=False, help="A backup.")],
) -> None:
    """Rebuild an empty warehouse from a backup, withdrawals included."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.ledger.backup import restore_ledger

    warehouse = open_for_run()
    file_ids = restore_ledger(warehouse, folder)
    # Files that were refused before the backup are no fault of the restore.
    run_and_summarise(warehouse, {"paths": []}, file_ids, refusals_fail=False)
