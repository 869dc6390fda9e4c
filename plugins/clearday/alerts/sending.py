"""Sends to a route of the settings. Apprise is slow to import, and most polls send nothing."""

from collections.abc import Callable

from clearday.alerts.delivery import Mailing
from clearday.alerts.wording import Message
from clearday.core.errors import CleardayError
from clearday.settings import Route

ResolveRoute = Callable[[Route], str | Mailing]
"""Gives a route's URL or mail server, which holds a secret, or raises `CleardayError`."""


def try_to_send(resolve_route: ResolveRoute, route: Route, message: Message) -> str | None:
    """Gives the cause if it could not be sent."""
    from clearday.alerts.routes import send

    try:
        send(resolve_route(route), message)
    except CleardayError as error:
        return str(error)
    return None


def try_to_ping(resolve_route: ResolveRoute, connection_id: str) -> str | None:
    """Gives the cause if the monitor did not answer."""
    from clearday.alerts.routes import ping

    try:
        ping(resolve_route(Route(connection=connection_id)))
    except CleardayError as error:
        return str(error)
    return None
