"""A night under `clearday up`, with nobody's help."""

import json
import re
import shutil
import urllib.request

import psutil
import pytest

from clearday.core.services import Services
from clearday.settings.business_days import today_in_new_york
from clearday.warehouse import open_warehouse
from tests.support.files import make_file
from tests.support.pipeline import rows
from tests.support.processes import eventually
from tests.support.servers import sftp_server, smtp_server

pytestmark = pytest.mark.services

SETTINGS = """
calendar.add_settlement_days = [{today}]
alerts.routes.desk = {{connection = "mail", to = "desk@example.com"}}

[feeds.nscc]
connection = "clearing"
source = "{outbox}"
deadline = "00:00"
quiet_seconds = 0
"""
USERS_DAG = """
from airflow.sdk import DAG, task
from clearday.airflow.dag import mart_asset

with DAG("ours", schedule=[mart_asset("fct_net_positions")], is_paused_upon_creation=False):
    task(task_id="go")(lambda: None)()
"""


@pytest.fixture
def night(home, tmp_path, monkeypatch, clearday):
    outbox = tmp_path / "outbox"
    outbox.mkdir()
    (outbox / "next.dat.part").touch()
    home.settings_file.write_text(SETTINGS.format(today=today_in_new_york(), outbox=outbox))
    (home.folder("dags") / "ours.py").write_text(USERS_DAG)
    monkeypatch.setenv("CLEARDAY_POLL_SECONDS", "20")
    with sftp_server(tmp_path / "ssh") as sftp, smtp_server() as mailbox:
        connections = {"clearing": json.loads(sftp.connection()), "mail": mailbox.connection}
        (home.folder("secrets") / "connections.yaml").write_text(json.dumps(connections))
        try:
            yield outbox, mailbox, clearday("up", "--no-dashboards").stdout
        finally:
            clearday("down")


@pytest.mark.usefixtures("parsed_home")
def test_a_missing_file_sends_one_mail_and_its_arrival_the_all_clear(
    night, home, tmp_path, clearday
):
    outbox, mailbox, printed = night
    assert (home.root / "inbox").is_dir()
    warehouse = open_warehouse(home)

    def finished(dag_id):
        query = "select from clearday_airflow.dag_run where dag_id = %s and state = 'success'"
        return len(rows(warehouse, query, dag_id))

    # Runs overlap, so later ones may end before the first has made the marts.
    built = (
        "select from clearday_airflow.task_instance where task_id = 'build' and state = 'success'"
    )
    eventually(lambda: rows(warehouse, built) and finished("clearday") >= 2 and mailbox.messages)
    [missing] = mailbox.messages
    assert "nscc" in missing["Subject"]
    triggered_before = finished("ours")
    events = "select from clearday_airflow.asset_event inner join clearday_airflow.asset on "
    loan_events = f"{events} asset.id = asset_id where name = 'clearday.fct_loan_breaks'"
    loan_events_before = len(rows(warehouse, loan_events))

    def deliver(name, xref, to=outbox):
        shutil.move(make_file(tmp_path / name, "nscc-03701", {"xref": xref}), to)

    started_by_inbox = "select from clearday_airflow.dag_run where triggering_user_name = 'inbox'"
    assert not rows(warehouse, started_by_inbox)

    with warehouse.connect() as blocker, blocker.transaction():
        blocker.execute("lock marts.fct_correspondent_trades in share mode")
        deliver("trades_20261214.dat", "OLD", to=home.folder("inbox"))
        eventually(lambda: rows(warehouse, "select from pg_locks where not granted"))

        # The build is stuck, yet today's file is collected and its all-clear sent.
        deliver(f"trades_{today_in_new_york()}.dat", "A")
        eventually(lambda: len(mailbox.messages) > 1)
        assert not rows(warehouse, "table marts.fct_correspondent_trades")
    assert "Cleared: The nscc file" in mailbox.messages[1]["Subject"]

    trades = "select xref from marts.fct_correspondent_trades order by 1"
    eventually(lambda: rows(warehouse, trades) == [{"xref": "A"}, {"xref": "OLD"}])
    eventually(lambda: finished("ours") > triggered_before)
    assert len(rows(warehouse, loan_events)) == loan_events_before

    address = re.search(r"http://127\.0\.0\.1:\d+", printed)[0]
    login = {"username": "admin", "password": re.search(r"password (\w+)", printed)[1]}
    headers = {"Content-Type": "application/json"}
    request = urllib.request.Request(f"{address}/auth/token", json.dumps(login).encode(), headers)
    assert "access_token" in json.load(urllib.request.urlopen(request))

    health = json.load(urllib.request.urlopen(f"{address}/api/v2/monitor/health"))
    assert {part["status"] for part in health.values()} == {"healthy"}
    lines = [
        json.loads(line)
        for log in home.folder("airflow").glob("logs/dag_id=clearday/*/*/*.log")
        for line in log.read_text().split("\n")[:-1]  # a task may be writing the last
    ]
    assert [one for one in lines if one["level"] == "error" or "category" in one] == []
    said = "\n".join(line["event"] for line in lines)
    for words in ("Took trades_20261214.dat", "Skipped next.dat.part", "Sent to desk"):
        assert words in said
    assert "trades_20261214.dat is loaded: 1 read" in said

    clearday("airflow", "dags", "trigger", "clearday_housekeeping")
    eventually(lambda: finished("clearday_housekeeping"))
    assert rows(warehouse, "select from ledger.state where name = 'verified marts'")
    assert finished("clearday") >= 3
    assert (
        len(eventually(lambda: rows(warehouse, f"{started_by_inbox} and state = 'success'"))) == 1
    )

    processes = Services(home)._processes()
    sockets = [one for one in psutil.net_connections() if one.pid in {p.pid for p in processes}]
    assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}
    clearday("down")
    assert not Services(home)._processes()
