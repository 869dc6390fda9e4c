from typing import Annotated

import typer

from clearday.core.errors import UsageError


def replay(
    files: Annotated[
        list[str] | None, typer.Argument(help="Names, ids or SHA-256s. Else all files.")
    ] = None,
    why: Annotated[str | None, typer.Option(help="A reason to record.")] = None,
) -> None:
    """Load files again from the archive, with today's rules and settings."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.ledger import actions
    from clearday.ledger.lookup import find_file

    warehouse = open_for_run()
    with warehouse.connect() as connection:
        named = [find_file(connection, file) for file in files or ()]
        file_ids = [file.file_id for file in named] or actions.replayable(connection)
        for file in named:
            if file.is_withdrawn:
                raise UsageError(
                    f"{file.file_name} is withdrawn. To put it back: "
                    f"clearday withdraw {file.file_id} --undo --why REASON"
                )
        actions.replay(connection, file_ids, why)
    run_and_summarise(warehouse, {"paths": []}, file_ids)
