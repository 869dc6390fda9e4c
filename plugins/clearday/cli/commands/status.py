"""`clearday status`."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from clearday.cli.options import AsJson, AsOf, ShownDate
from clearday.cli.terminal import print_json
from clearday.core.errors import UsageError

if TYPE_CHECKING:
    from clearday.reports.status_lines import Topic


def status(day: ShownDate = None, as_of: AsOf = None, as_json: AsJson = False) -> None:
    """The morning view: did every file come, what money moves, and what needs action."""
    from clearday.cli.display.morning import print_alerts, print_morning
    from clearday.pipeline.morning_view import MorningView, view_as_of, view_now
    from clearday.warehouse import open_warehouse

    if day and as_of:
        raise UsageError("Give --date for a day as it is known now, or --as-of, but not both.")
    with open_warehouse().one_look() as connection:
        view = view_as_of(connection, as_of) if as_of else view_now(connection, day)
    view = view or MorningView(["Nothing had been shown by then. Try --date."], None, [])
    if as_json:
        shown = asdict(view)
        if view.day:
            shown["day"] |= _figures_with_keys_of_their_own(view.day.topics)
        print_json(shown)
        return
    notices = [f"As shown at {as_of:%Y-%m-%d %H:%M:%S %Z}."] if as_of else []
    if notices := notices + view.notices:
        print(*notices, sep="\n", end="\n\n" if view.day else "\n")
    if view.day:
        print_morning(view.day)
    print_alerts(view.alerts)


def _figures_with_keys_of_their_own(topics: "list[Topic]") -> dict[str, object]:
    counts = {topic.name: topic.count for topic in topics}
    figures = {topic.name: [one.figures for one in topic.lines if one.figures] for topic in topics}
    return {
        "fails": {"count": counts.get("fails", 0), "largest": figures.get("fails", [])[:12]},
        "books": [one for some in figures.get("books", []) if type(some) is list for one in some],
    }
