"""Alerts for when the warehouse or the settings cannot be read. Files in the home keep track."""

from pathlib import Path
from urllib.parse import quote, unquote

from clearday.alerts.model import Alert
from clearday.alerts.sending import ResolveRoute, try_to_send
from clearday.alerts.wording import message_about
from clearday.core import progress
from clearday.core.errors import UsageError
from clearday.core.home import Home, write_atomically
from clearday.settings import Alerts, load_settings

_TOLD = "outage-told-"


def notify_outage(home: Home, resolve_route: ResolveRoute, cause: str) -> None:
    """Tells each route once, however often it is called. The next `notify` sends the all-clear."""
    with home.lock("outage"):
        for name, route in _best_known_settings(home).destinations().items():
            # An empty file, since that can be made on a full disk.
            told = home.folder("alerts") / f"{_TOLD}{quote(name, safe='')}"
            if told.exists() or route.owner:
                continue
            if problem := try_to_send(resolve_route, route, message_about([_outage(cause)])):
                progress.report(f"Could not alert {name}: {problem}")
            else:
                told.touch()


def end_outage(home: Home, settings: Alerts, resolve_route: ResolveRoute) -> None:
    """Also keeps a copy of the routes, for the day on which the settings file has a mistake."""
    with home.lock("outage"):
        copy, content = _routes_file(home), settings.model_dump_json(include={"routes"}).encode()
        if not copy.exists() or copy.read_bytes() != content:
            write_atomically(copy, content)
        all_clear = message_about([_outage("")], is_all_clear=True)
        for told in sorted(home.folder("alerts").glob(f"{_TOLD}*")):
            name = unquote(told.name.removeprefix(_TOLD))
            route = settings.destinations().get(name)
            if route is None or not try_to_send(resolve_route, route, all_clear):
                told.unlink()


def _outage(cause: str) -> Alert:
    return Alert(
        kind="failed_step",
        cause="outage",
        title="Clearday cannot run, and checks no deadline",
        detail=cause,
        command="clearday doctor",
    )


def _best_known_settings(home: Home) -> Alerts:
    try:
        return load_settings(home).alerts
    except (UsageError, OSError):
        copy = _routes_file(home)
        return Alerts.model_validate_json(copy.read_bytes()) if copy.exists() else Alerts()


def _routes_file(home: Home) -> Path:
    return home.folder("alerts") / "routes.json"
