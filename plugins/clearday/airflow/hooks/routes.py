"""Turns the Airflow connection of an alert route into its URL or mail server."""

import json
from urllib.parse import quote, urlencode

from airflow.sdk import Connection

from clearday.airflow.hooks.connections import get_connection
from clearday.alerts.delivery import Mailing
from clearday.core.errors import UsageError
from clearday.settings import Route

_IMPLICIT_TLS_PORT, _SUBMISSION_PORT = 465, 587


def resolve_route(route: Route) -> str | Mailing:
    """The URL is a secret: it holds the password or the webhook's token."""
    connection = get_connection(route.connection)
    if connection.conn_type in ("smtp", "smtps", "email"):
        return _mailing(connection, route.to)
    if route.to:
        raise UsageError(f"The route has `to`, so {route.connection} must have the type smtp.")
    if connection.password and "://" in connection.password:
        return connection.password.strip()
    if connection.conn_type == "slackwebhook" and connection.password:
        return f"https://hooks.slack.com/services/{connection.password.strip('/ ')}"
    if connection.conn_type in ("http", "https") and connection.host:
        return _web_url(connection)
    raise UsageError(
        f"The connection {route.connection} should be an smtp:// or https:// URL, "
        "or have a URL as its password."
    )


def _mailing(connection: Connection, to: list[str]) -> Mailing:
    """Reads the extras that Airflow's SMTP provider defines."""
    extra = connection.extra_dejson
    typed = str(extra.get("from_email") or connection.login or "").strip()
    name, _, sender = typed.removesuffix(">").rpartition("<")
    if not to:
        raise UsageError('An e-mail route needs its addresses: to = ["operations@example.com"].')
    if not connection.host or "@" not in sender:
        raise UsageError(
            f"The connection {connection.conn_id} needs a host, and the sender's address "
            "in its extra from_email."
        )
    is_implicit = connection.conn_type == "smtps" or connection.port == _IMPLICIT_TLS_PORT
    is_plain = str(extra.get("disable_tls")).lower() == "true"
    return Mailing(
        host=connection.host,
        port=connection.port or (_IMPLICIT_TLS_PORT if is_implicit else _SUBMISSION_PORT),
        tls="implicit" if is_implicit else "none" if is_plain else "starttls",
        login=connection.login and str(connection.login),
        password=connection.password and str(connection.password),
        sender=sender.strip().replace(" ", "+"),  # a URL has made a space of each
        sender_name=" ".join(name.strip(' "').split()),
        to=to,
    )


def _web_url(connection: Connection) -> str:
    """Puts together again the URL that Airflow took apart."""
    scheme, _, host = str(connection.host).rpartition("://")
    path = connection.schema or ""
    if path in ("http", "https"):  # the HTTP provider keeps the scheme there
        scheme, path = scheme or path, ""
    port = f":{connection.port}" if connection.port else ""
    url = f"{scheme or connection.conn_type}://{_credentials(connection)}{host}{port}"
    if path:
        url += "/" + quote(path, safe="/:@=+,")
    if extra := connection.extra_dejson:
        # Airflow has read each value as JSON, and `true` must not come back as `True`.
        query = {k: v if isinstance(v, str) else json.dumps(v) for k, v in extra.items()}
        url += "?" + urlencode(query, quote_via=quote)
    return url


def _credentials(connection: Connection) -> str:
    if not connection.login:
        return ""
    return f"{quote(connection.login, safe='')}:{quote(connection.password or '', safe='')}@"
