from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.options import EditionName, FileDate, FormatName
from clearday.cli.terminal import note
from clearday.core.errors import UsageError


def run(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(help="Files and folders, which are left untouched. Else the feeds."),
    ] = None,
    date: FileDate = None,
    file_format: FormatName = None,
    edition: EditionName = None,
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Build every mart from scratch.")
    ] = False,
) -> None:
    """Load files, apply the edits and build the marts, by running the Airflow DAG once."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.pipeline.paths import search

    for path in paths or ():
        if not path.exists():
            raise UsageError(f"{path}: no such file or folder.")
    if paths and not any(search(paths)):
        note(f"There are no files in {', '.join(map(str, paths))}.")
    parameters = {
        "paths": [path.absolute().as_uri() for path in paths] if paths else None,
        "business_date": date and date.isoformat(),
        "file_format": file_format,
        "edition": edition,
        "rebuild": rebuild,
    }
    warehouse = open_for_run()
    warehouse.catalogue.check_names(file_format, edition)
    run_and_summarise(warehouse, parameters)
    print("\nNext: clearday status")
