"""`clearday report`."""

from clearday.cli.options import Output, ShownDate
from clearday.cli.output_file import output_stream
from clearday.core.home import write_atomically


def report(day: ShownDate = None, output: Output = None) -> None:
    """Write the day as one self-contained HTML page. Without -o, in the home; prints its path."""
    from clearday.alerts.listing import open_alerts
    from clearday.reports.daily import daily_page
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with warehouse.one_look() as connection:
        page = daily_page(connection, day, open_alerts(connection)).encode()
    if output:
        with output_stream(output) as out:
            out.write(page)
    else:
        path = warehouse.home.folder("reports") / f"{day or 'latest'}.html"
        write_atomically(path, page)
        print(path)
