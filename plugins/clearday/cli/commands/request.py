"""`clearday request`."""

from typing import Annotated

import typer

from clearday.cli.options import AsJson
from clearday.cli.terminal import print_json, print_table
from clearday.core.people import real_user
from clearday.core.text import visible

request = typer.Typer(help="List or answer the acts on files and records that await approval.")

Number = Annotated[int, typer.Argument(help="As `clearday request list` gives it.")]


@request.command("list")
def list_requests(as_json: AsJson = False) -> None:
    """The requests that wait. Those about items are under `items --state awaiting_approval`."""
    from clearday.ledger import approvals
    from clearday.reports import wording
    from clearday.warehouse import open_warehouse

    with open_warehouse().one_look() as connection:
        waiting = approvals.waiting(connection)
    if as_json:
        # The details are for carrying it out, and may hold a customer's account.
        print_json([{k: v for k, v in vars(one).items() if k != "details"} for one in waiting])
    elif waiting:
        rows = (
            [
                str(one.request_id),
                one.requested_by,
                f"{wording.requested(one.act)} {one.subject}",
                wording.money_if_known(one.amount_at_stake),
                one.reason,
            ]
            for one in waiting
        )
        headings = ["Number", "Who", "Asks to", "At stake", "Why"]
        print_table(headings, rows, right=["Number", "At stake"])
    else:
        print("No request awaits approval.")


@request.command()
def approve(
    number: Number, why: Annotated[str, typer.Option(help="Your own words, if any.")] = ""
) -> None:
    """Do what another person has asked for, and build."""
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.pipeline import requests

    warehouse = open_for_run()
    with warehouse.connect() as connection:
        asked, approval = requests.approve(warehouse, connection, number, real_user(), why)
    print(visible(f"Approved. {approval.approval_mark or ''}".strip()))
    run_and_summarise(warehouse, {"paths": []}, [asked.file_id])


@request.command("turn-down")
def turn_down(
    number: Number, why: Annotated[str, typer.Option(help="The reason, which is recorded.")]
) -> None:
    """Refuse a request, or take back your own."""
    from clearday.pipeline import requests
    from clearday.warehouse import open_warehouse

    with open_warehouse().connect() as connection:
        requests.turn_down(connection, number, real_user(), why)
    print("Turned down.")
