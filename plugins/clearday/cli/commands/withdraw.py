from typing import Annotated

import typer

from clearday.core.errors import UsageError
from clearday.core.text import visible


def withdraw(
    file: Annotated[str, typer.Argument(help="A file's name, id or SHA-256.")],
    why: Annotated[str, typer.Option(help="The reason, which is recorded.")],
    undo: Annotated[bool, typer.Option("--undo", help="Put a withdrawn file back.")] = False,
) -> None:
    """Take a file out of the marts. Its original and its records are kept."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.ledger import files as ledger
    from clearday.ledger.lookup import find_file
    from clearday.pipeline import corrections

    if not why.strip():
        raise UsageError("--why needs a reason.")
    warehouse = open_for_run()
    with warehouse.connect() as connection:
        found = find_file(connection, file)
        copies = ledger.duplicates_of(connection, found.file_id)
    if undo and not found.is_withdrawn:
        raise UsageError(f"{found.file_name} is not withdrawn.")
    if undo:
        corrections.reinstate(warehouse, [found.file_id], why)
    elif not found.is_withdrawn:
        corrections.withdraw(warehouse, [found.file_id], why)
    run_and_summarise(warehouse, {"paths": []}, [found.file_id])
    for copy in () if undo else copies:
        print(
            f"\nIts duplicate {visible(copy.file_name)} stays out too. "
            f"To load that instead: clearday replay {copy.file_id}"
        )
