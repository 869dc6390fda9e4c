from typing import Annotated

import typer

from clearday.core.errors import UsageError


def replay(
    files: Annotated[
        list[str] | None, typer.Argument(help="Names, ids or SHA-256s. Else all files.")
    ] = None,
    file_format: Annotated[
        str | None,
        typer.Option("--format", metavar="FORMAT", help="Only the files of this format."),
    ] = None,
    why: Annotated[str | None, typer.Option(help="A reason to record.")] = None,
) -> None:
    """Load files again from the archive, with today's rules and settings."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.ledger import actions
    from clearday.ledger.files import get
    from clearday.ledger.lookup import find_file

    warehouse = open_for_run()
    with warehouse.connect() as connection:
        named = [find_file(connection, file) for file in files or ()]
        chosen = named or get(connection, actions.replayable(connection))
        if file_format:
            wanted = warehouse.catalogue.get(file_format.lower()).name
            chosen = [file for file in chosen if file.format == wanted]
        elif not named:  # a file of a format that the firm has removed cannot be read again
            known = (None, *warehouse.catalogue.formats)
            chosen = [file for file in chosen if file.format in known]
        file_ids = [file.file_id for file in chosen]
        for file in named:
            if file.is_withdrawn:
                raise UsageError(
                    f"{file.file_name} is withdrawn. To put it back: "
                    f"clearday withdraw {file.file_id} --undo --why REASON"
                )
        actions.replay(connection, file_ids, why)
    run_and_summarise(warehouse, {"paths": []}, file_ids)
