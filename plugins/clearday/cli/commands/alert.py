"""`clearday alert`."""

from dataclasses import asdict
from typing import Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import print_json, print_table
from clearday.core.people import real_user

alert = typer.Typer(help="List the open alerts, or say that you have one in hand.")


@alert.command("list")
def list_alerts(as_json: AsJson = False) -> None:
    """The open alerts, with their numbers."""
    from clearday.alerts.listing import MOST_OF_A_KIND, open_alerts
    from clearday.warehouse import open_warehouse

    with open_warehouse().one_look() as connection:
        alerts = open_alerts(connection, MOST_OF_A_KIND)
    if as_json:
        print_json([asdict(one) for one in alerts])
    elif alerts:
        rows = ([str(one.alert_id or ""), one.title, one.acknowledged_by or ""] for one in alerts)
        print_table(["Number", "Alert", "Seen by"], rows, right=["Number"])
    else:
        print("No alert is open.")


@alert.command()
def acknowledge(numbers: Annotated[list[int], typer.Argument(metavar="NUMBER...")]) -> None:
    """Mark alerts as seen. Each stays open until its cause goes."""
    from clearday.alerts import book
    from clearday.pipeline import morning_view
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with warehouse.connect() as connection, connection.transaction():
        for number in numbers:
            book.acknowledge(connection, number, real_user())
    morning_view.remember(warehouse)
    print("Acknowledged.")
