"""`clearday status`."""

from dataclasses import asdict

from clearday.cli.options import AsJson, ShownDate
from clearday.cli.terminal import print_json


def status(day: ShownDate = None, as_json: AsJson = False) -> None:
    """The morning view: did every file come, what money moves, and what needs action."""
    from clearday.alerts.listing import open_alerts
    from clearday.cli.display.morning import print_alerts, print_morning
    from clearday.reports.freshness import freshness
    from clearday.reports.morning import read_morning
    from clearday.warehouse import open_warehouse

    with open_warehouse().one_look() as connection:
        state = freshness(connection)
        morning = read_morning(connection, state, day)
        alerts = open_alerts(connection)
    if as_json:
        print_json(
            {
                "notices": state.notices,
                "day": asdict(morning) if morning else None,
                "alerts": [asdict(alert) for alert in alerts],
            }
        )
        return
    if state.notices:
        print(*state.notices, sep="\n", end="\n\n" if morning else "\n")
    if morning:
        print_morning(morning)
    print_alerts(alerts)
