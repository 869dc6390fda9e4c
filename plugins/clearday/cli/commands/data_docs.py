"""`clearday data-docs`."""

from typing import Annotated

import typer

from clearday.cli.options import Output
from clearday.cli.output_file import output_stream


def data_docs(
    file: Annotated[
        str | None, typer.Argument(help="A name, id or hash. Else all of the recent files.")
    ] = None,
    output: Output = None,
) -> None:
    """Write what the edits found in each file as HTML. Without -o, in the home; prints its path."""
    from clearday.ledger.lookup import find_file
    from clearday.pipeline.data_docs import keep_asked_for
    from clearday.reports.data_docs import data_docs_page
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with warehouse.one_look() as connection:
        file_id = find_file(connection, file).file_id if file else None
        page = data_docs_page(connection, file_id).encode()
    if output:
        with output_stream(output) as out:
            out.write(page)
    else:
        print(keep_asked_for(warehouse, page, file_id))
