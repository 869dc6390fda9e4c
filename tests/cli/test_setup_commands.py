"""`init`, `doctor` and `test-alert`."""

import re

import pytest

from clearday.core.ports import free_port
from clearday.settings import Alerts, Settings, load_settings
from tests.support import servers


def test_the_starter_only_asks_for_approval_and_loads_when_uncommented(clearday, home):
    assert clearday("init").stdout.strip() == str(home.settings_file)
    assert load_settings(home) == Settings(desk={"approval_amount": 10_000_000})

    uncommented = re.sub(r"(?m)^# ", "", home.settings_file.read_text())
    home.settings_file.write_text(uncommented)
    settings = load_settings(home)
    assert [feed.kind for feed in settings.feeds.values()] == ["folder", "sftp", "s3", "folder"]
    assert settings.alerts.model_copy(update={"routes": {}, "heartbeat": None}) == Alerts()

    assert "left as it is" in clearday("init").stderr
    assert home.settings_file.read_text() == uncommented


def test_doctor_finds_a_new_home_well(clearday, warehouse):
    assert [line[:2] for line in clearday("doctor").stdout.splitlines()] == ["ok"] * 4


def test_doctor_names_each_broken_part_and_no_secret(clearday, home, monkeypatch):
    monkeypatch.setenv("CLEARDAY_DATABASE_URL", f"postgresql://a:hush@127.0.0.1:{free_port()}/b")
    home.settings_file.write_text("[feeds.a]\nsorce = 'in'")
    (home.folder("secrets") / "connections.yaml").write_text("a: b\nmail: [smtp://a:hush@b\n")
    report = clearday("doctor", exit_code=2).stdout
    for words in ["did you mean source?", "Cannot reach the database", "is not valid YAML"]:
        assert words in report
    assert "hush" not in report


@pytest.mark.services
def test_doctor_names_the_entries_that_airflow_cannot_read(clearday, warehouse, home):
    connections = home.folder("secrets") / "connections.yaml"
    connections.touch(mode=0o600)
    connections.write_text("""
        good: smtp://firm:hush@example.com
        slash: smtp://firm:hush/1@example.com:25
        digits: {conn_type: sftp, host: example.com, password: 123456}
    """)
    done = clearday("doctor", exit_code=2)
    assert "cannot read slash, digits." in done.stdout
    assert "hush" not in done.stdout + done.stderr


@pytest.mark.services
def test_doctor_sees_a_connection_that_is_kept_in_airflows_database(clearday, warehouse, home):
    home.settings_file.write_text("alerts.routes.chat.connection = 'hook'")
    with servers.http_server() as hook:
        clearday("airflow", "connections", "add", "hook", "--conn-uri", hook.url)
        assert re.search("ok +route chat", clearday("doctor").stdout)


def test_a_test_alert_needs_a_route(clearday):
    assert "There is no alert route" in clearday("test-alert", exit_code=2).stderr


@pytest.mark.services
def test_doctor_and_test_alert_try_the_connections_of_the_home(clearday, warehouse, home, tmp_path):
    (tmp_path / "gsd.dat").touch()
    home.settings_file.write_text(f"""
        feeds.gsd = {{connection = "ficc", source = "{tmp_path}", pattern = "gsd*"}}
        alerts.routes.ops = {{connection = "mail", to = "ops@example.com"}}
        alerts.routes.chat = {{connection = "forgotten"}}
    """)
    connections = home.folder("secrets") / "connections.yaml"
    connections.touch(mode=0o600)
    with servers.sftp_server(tmp_path / "sshd") as sftp, servers.smtp_server() as mailbox:
        connections.write_text(f"ficc: {sftp.connection()}\nmail: {mailbox.connection}\n")
        report = clearday("doctor", exit_code=2).stdout
        assert mailbox.messages == []
        sent = clearday("test-alert", exit_code=1).stdout
    assert re.search("ok +feed gsd: .* 1 for gsd", report)
    assert re.search("ok +route ops", report)
    assert re.search("FIX +route chat: .*AIRFLOW_CONN_FORGOTTEN", report)
    assert sent.startswith("ops (ops@example.com): sent\nchat: NOT SENT.")
    assert [mail["Subject"] for mail in mailbox.messages] == ["[Clearday] Test alert"]
