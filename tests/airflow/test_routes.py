"""From an Airflow connection to a real mail or web server."""

import json
import logging
import re

import pytest
from aiosmtpd.smtp import AuthResult
from apprise.plugins.slack import NotifySlack

from clearday.alerts import notify
from clearday.alerts.model import Alert
from clearday.alerts.sending import try_to_send
from clearday.alerts.wording import message_about
from clearday.core.ports import free_port
from clearday.settings import Route, Settings
from tests.support import servers
from tests.support.connections import airflow_hooks  # noqa: F401

NAME = "é\r\nBcc: x@example.com <!channel> <at>all</at> <b>[a](b) *c* =?utf-8?q?d?="
SHOWN = NAME.replace("\r\n", "\\r\\n")
MESSAGE = message_about([Alert(kind="refused_file", cause="1", title=NAME, detail="", command="")])


@pytest.fixture
def resolve_route(airflow_hooks):  # noqa: F811
    from clearday.airflow.hooks.routes import resolve_route

    return resolve_route


@pytest.fixture
def send(resolve_route, monkeypatch):
    def run(connection, to=()):
        monkeypatch.setenv("AIRFLOW_CONN_ROUTE", connection)
        return try_to_send(resolve_route, Route(connection="route", to=to), MESSAGE)

    return run


def test_mail_goes_over_tls_with_a_login_and_a_files_text_stays_text(send, tmp_path, monkeypatch):
    context, certificate = servers.self_signed(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))

    def log_in(server, session, envelope, mechanism, given):
        return AuthResult(success=given == (b"me@example.com", b"p@ss/w+rd%41"), handled=False)

    with servers.smtp_server(tls_context=context, auth_required=True, authenticator=log_in) as box:
        url = f"smtp://me%40example.com:{{}}@{servers.HOST}:{box.port}"
        assert send(url.format("p%40ss%2Fw%2Brd%2541"), to="ops+night@example.com") is None
        assert "535" in send(url.format("wrong"), to="ops@example.com")
    [mail] = box.messages
    assert (mail["From"].addresses[0].addr_spec, mail["To"], mail["Bcc"]) == (
        "me@example.com",
        "ops+night@example.com",
        None,
    )
    assert mail["Subject"] == f"[Clearday] {SHOWN}".replace("=?", "= ?")
    assert mail.get_content_type() == "text/plain"
    assert SHOWN in mail.get_content()


def test_every_legal_address_is_the_mailbox_that_gets_the_mail(send):
    signs = "!#$%&'*+-/=?^_`{|}~"
    names = [name for sign in signs for name in (f"o{sign}neil", f"{sign}o.neil{sign}")]
    addresses = [f"{name}@example.com" for name in (*names, "a%41b", '"o neil, jr"', "zoë")]
    addresses += ["ops@relay", "Ops@bücher.example"]
    pasted = [
        "Pat O'Neil <o'neil@example.com>",
        "'o'neil@example.com'",
        "mailto:o'neil@example.com",
    ]
    with servers.smtp_server() as box:
        connection = box.connection.replace("clearday@", "d'arcy+night@")
        assert send(connection, to=addresses + pasted) is None
        for wrong in ("a(b)c@example.com", "ops:a@example.com", 'a"b@example.com'):
            assert "is not an e-mail address" in send(connection, to=[wrong])
    addresses += ["o'neil@example.com"] * len(pasted)
    assert box.envelopes == [("d'arcy+night@example.com", to) for to in addresses]


@pytest.mark.parametrize("tls", ["tls_context", "ssl_context"], ids=["STARTTLS", "implicit"])
@pytest.mark.parametrize(
    ("name", "is_trusted", "words"),
    [
        (f"IP:{servers.HOST}", True, None),
        (f"IP:{servers.HOST}", False, "certificate is refused: self"),
        ("DNS:other.example", True, "certificate is refused: IP address mismatch"),
    ],
)
def test_only_a_trusted_mail_server_gets_the_password_and_the_mail(
    send, tmp_path, monkeypatch, tls, name, is_trusted, words
):
    context, certificate = servers.self_signed(tmp_path, name)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate if is_trusted else tmp_path / "none"))
    logins = []

    def log_in(server, session, envelope, mechanism, given):
        logins.append(given)
        return AuthResult(success=True)

    # The server does not count implicit TLS as TLS.
    options = {tls: context, "authenticator": log_in, "auth_require_tls": tls == "tls_context"}
    with servers.smtp_server(**options) as box:
        scheme = "smtp" if tls == "tls_context" else "smtps"
        url = f"{scheme}://me:hush@{servers.HOST}:{box.port}?from_email=Zoë, Ops <me@example.com>"
        problem = send(url, to="ops@example.com")
    if words:
        assert words in problem
        assert (logins, box.messages) == ([], [])
    else:
        assert (problem, logins) == (None, [(b"me", b"hush")])
        assert [mail["From"] for mail in box.messages] == ['"Zoë, Ops" <me@example.com>']


def test_port_465_is_implicit_tls(resolve_route, monkeypatch):
    for start in ("smtp://example.com:465", "smtps://example.com"):
        monkeypatch.setenv("AIRFLOW_CONN_ROUTE", f"{start}?from_email=me@example.com")
        mailing = resolve_route(Route(connection="route", to="ops@example.com"))
        assert (mailing.port, mailing.tls) == (465, "implicit")


def test_a_refused_address_is_named_with_the_servers_words(send):
    with servers.smtp_server() as box:
        box.unknown_addresses.add("gone@example.com")
        problem = send(box.connection, to="gone@example.com")
    assert "refuses gone@example.com: 550 No such mailbox" in problem


def test_mail_is_not_sent_in_the_clear_unless_the_connection_says_so(send):
    with servers.smtp_server() as box:
        problem = send(box.connection.replace("&disable_tls=true", ""), to="ops@example.com")
    assert "add disable_tls=true" in problem
    assert box.messages == []


def test_one_bad_address_does_not_make_the_good_one_hear_twice(
    warehouse, resolve_route, monkeypatch
):
    route = {"connection": "mail", "to": "gone@example.com; Ops <ops@example.com>"}
    with servers.smtp_server() as box:
        box.unknown_addresses.add("gone@example.com")
        monkeypatch.setenv("AIRFLOW_CONN_MAIL", box.connection)
        for _ in range(2):
            notify(warehouse, Settings(alerts={"routes": {"r": route}}), resolve_route, {"a": "b"})
    assert [mail["To"] for mail in box.messages] == ["ops@example.com"]


def test_slack_gets_no_mention_or_markup(send, monkeypatch):
    with servers.http_server() as slack:
        monkeypatch.setattr(NotifySlack, "webhook_url", slack.url)
        assert send("https://hooks.slack.com/services/T1/B2/abcDEF") is None
    [request] = slack.requests
    assert request.path == "/T1/B2/abcDEF"
    assert request.json["mrkdwn"] is False
    assert "&lt;!channel&gt;" in request.json["attachments"][0]["text"]
    assert not re.search("<|http", json.dumps(request.json))


def test_teams_gets_no_mention_or_markup(send, tmp_path, monkeypatch):
    context, certificate = servers.self_signed(tmp_path)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    with servers.http_server(context) as teams:
        url = f"workflows://{servers.HOST}:{teams.port}/flow1/signature"
        assert send(json.dumps({"conn_type": "generic", "password": url})) is None
    card = teams.requests[0].json["attachments"][0]["content"]
    assert "entities" not in card["msteams"]
    for block in card["body"]:
        assert not re.search(r"(?<!\\)[<*\[]", block["text"])


@pytest.mark.parametrize(
    "spelling",
    [
        "{url}",
        '{{"conn_type": "http", "host": "{url}"}}',
        '{{"conn_type": "generic", "password": "{url}"}}',
    ],
)
def test_a_plain_webhook_gets_json_at_its_exact_url(send, spelling):
    path = "/a/b?token=x%2By%2541%2F&wait=true"
    with servers.http_server() as hook:
        assert send(spelling.format(url=hook.url + path)) is None
    [request] = hook.requests
    assert (request.method, request.path) == ("POST", path)
    assert (request.json["title"], request.json["type"]) == (f"[Clearday] {SHOWN}", "failure")


def test_a_webhook_in_the_connections_file_keeps_its_parameters(resolve_route, monkeypatch):
    from airflow.models import Connection

    url = "https://example.com/a?wait=true&thread=null&sv=1.0"
    parsed = Connection("route", uri=url)  # as the file's backend does it
    monkeypatch.setattr("clearday.airflow.hooks.routes.get_connection", lambda _: parsed)
    assert resolve_route(Route(connection="route")) == url


def test_a_failure_is_named_and_its_secret_is_not(send, caplog, capfd):
    caplog.set_level(logging.INFO)
    with servers.http_server() as hook:
        hook.status = 302
        problems = [
            send(f"{hook.url}/hush?token=hush"),
            send(f"http://me:hush@{servers.HOST}:{free_port()}/hush"),
            send(f"smtp://me%40example.com:hush@{servers.HOST}:{free_port()}", to="a@example.com"),
            send(json.dumps({"conn_type": "generic", "password": "nothing://hush"})),
            send(f"postgres://me:hush@{servers.HOST}"),
        ]
    assert "302" in problems[0]
    assert all(problems)
    assert "hush" not in f"{problems} {caplog.text} {capfd.readouterr()}"
