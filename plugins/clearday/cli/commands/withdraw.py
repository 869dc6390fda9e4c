from typing import Annotated

import typer

from clearday.core.errors import UsageError
from clearday.core.text import typed_text, visible


def withdraw(
    file: Annotated[str, typer.Argument(help="A file's name, id or SHA-256.")],
    why: Annotated[str, typer.Option(help="The reason, which is recorded.")],
    undo: Annotated[bool, typer.Option("--undo", help="Put a withdrawn file back.")] = False,
) -> None:
    """Take a file out of the marts. Its original and its records are kept."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.ledger import actions, files
    from clearday.ledger.lookup import find_file

    why = typed_text(why, "a reason")
    warehouse = open_for_run()
    with warehouse.connect() as connection:
        found = find_file(connection, file)
        if undo and not found.is_withdrawn:
            raise UsageError(f"{found.file_name} is not withdrawn.")
        if undo:
            actions.reinstate(connection, [found.file_id], why)
        elif not found.is_withdrawn:
            actions.withdraw(connection, [found.file_id], why)
    run_and_summarise(warehouse, {"paths": []}, [found.file_id])
    with warehouse.connect() as connection:
        taken_out = [] if undo else actions.with_members(connection, [found.file_id])
        copies = files.duplicates_of(connection, taken_out)
    for copy in copies:
        print(
            f"\nIts duplicate {visible(copy.file_name)} stays out too. "
            f"To load that instead: clearday replay {copy.file_id}"
        )
