"""`clearday extensions`."""

from dataclasses import asdict

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import print_json, print_table
from clearday.core.text import visible


def extensions(as_json: AsJson = False) -> None:
    """List your own formats, edits, models and suites. Exits 1 if any has a mistake."""
    from clearday.preflight.survey import survey
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    folder, found = warehouse.home.extensions, survey(warehouse)
    if as_json:
        print_json(asdict(found))
    elif not (found.extensions or found.problems):
        print(f"There are none in {folder}. The manual's page on extending shows what goes there.")
    else:
        rows = [
            [one.kind, one.name, str(one.path.relative_to(folder)), one.summary]
            for one in found.extensions
        ]
        if rows:
            print_table(["Kind", "Name", "File", "Holds"], rows)
        for problem in found.problems:
            print(visible(f"FIX  {problem}"))
    raise typer.Exit(1 if found.problems else 0)
