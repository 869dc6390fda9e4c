"""Sends a message along one route, by mail or through Apprise. No error or log quotes its URL."""

import logging
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

import apprise
import requests
from apprise.conversion import text_to_markdown
from apprise.logger import quiet_logs
from apprise.plugins.email import NotifyEmail
from apprise.plugins.slack import NotifySlack
from apprise.plugins.workflows import NotifyWorkflows

from clearday.alerts import mail
from clearday.alerts.delivery import TIMEOUT_SECONDS, DeliveryError, Mailing
from clearday.alerts.wording import Message

# Apprise's debug lines hold whole URLs, and what it warns of is raised here.
logging.getLogger("apprise").propagate = False
# Without the masks, each chat message would show an image from Apprise's own site.
_ASSET = apprise.AppriseAsset(
    app_id="Clearday", app_desc="Clearday", app_url="", image_url_mask="", image_url_logo=""
)


def send(target: str | Mailing, message: Message) -> None:
    if isinstance(target, Mailing):
        mail.send(target, message)
    else:
        _notify(target, message)


def check(target: str | Mailing) -> str:
    """Goes as far as is possible without sending: logs in to a mail server, reaches a web one."""
    if isinstance(target, Mailing):
        return mail.check(target)
    _service(target)
    if target.startswith(("http://", "https://")):
        address = urlsplit(target)
        _request(requests.head, f"{address.scheme}://{address.netloc.rpartition('@')[2]}/")
        return f"{address.hostname} answers"
    return "the URL is well formed; only `clearday test-alert` can try it"


def ping(url: str | Mailing) -> None:
    assert isinstance(url, str), "a heartbeat has no addresses to mail"
    if not (response := _request(requests.get, url)).ok:
        raise DeliveryError(f"The server answered {response.status_code}.")


def _notify(url: str, message: Message) -> None:
    service = _service(url)
    with apprise.Apprise(service, asset=_ASSET).notify(
        title=_plain_subject(service, message.subject),
        body=message.body,
        notify_type=message.tone,
        body_format=apprise.NotifyFormat.TEXT,  # so Apprise escapes it for Slack and Teams
    ) as result:
        if result:
            return
        warning = next((entry.message for entry in result.logs()), "No answer.")
    raise DeliveryError(warning)


def _service(url: str) -> apprise.NotifyBase:
    spec: str | dict[str, Any] = url
    try:
        if url.startswith(("http://", "https://")):
            spec = (
                NotifySlack.parse_native_url(url)
                or NotifyWorkflows.parse_native_url(url)
                or _plain_webhook(url)
            )
        with quiet_logs():  # it would quote a malformed URL or token
            service = apprise.Apprise.instantiate(spec, asset=_ASSET)
    except ValueError:
        service = None
    if service is None:
        raise DeliveryError("The connection's URL is not one that alerts can be sent to.")
    service.socket_connect_timeout = service.socket_read_timeout = TIMEOUT_SECONDS
    # A redirect turns a POST into a GET, which would lose the alert and report success.
    service.redirects = False
    return service


def _plain_webhook(url: str) -> str:
    """Apprise takes a URL's parameters as its own options, but for those that start with `-`."""
    address = urlsplit(url)
    # It decodes each value twice.
    passed_on = [(f"-{name}", quote(value)) for name, value in parse_qsl(address.query, True)]
    return address._replace(
        scheme=address.scheme.replace("http", "json"), query=urlencode(passed_on, quote_via=quote)
    ).geturl()


def _plain_subject(service: apprise.NotifyBase, subject: str) -> str:
    """Apprise escapes a body, but leaves these two ways to put markup in a subject."""
    if isinstance(service, NotifyEmail):
        return mail.plain_subject(subject)
    if service.notify_format == apprise.NotifyFormat.MARKDOWN:
        return str(text_to_markdown(subject))
    return subject


def _request(method: Callable[..., requests.Response], url: str) -> requests.Response:
    try:
        return method(url, timeout=TIMEOUT_SECONDS)
    except requests.RequestException as error:
        # Only its kind: its text holds the URL.
        raise DeliveryError(f"Cannot reach the server ({type(error).__name__}).") from None
