"""`clearday run`, `withdraw` and `replay`, through the real DAG."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from clearday.warehouse import open_warehouse
from clearday.warehouse.embedded import EmbeddedServer
from tests.support.files import make_file
from tests.support.pipeline import rows, run, spoil_original, stage
from tests.support.processes import eventually, kill_tree, stalling_loads
from tests.support.samples import DAYS, PASSWORD, assert_marts_are_as_expected
from tests.support.servers import http_server


def red_tasks(warehouse):
    """Of the last run by hand."""
    failed = "select task_id from clearday_airflow.task_instance where state = 'failed'"
    return {task["task_id"] for task in rows(warehouse, failed)}


@pytest.mark.usefixtures("parsed_home")
def test_a_killed_run_is_finished_by_the_next_two_at_once(clearday, home):
    warehouse = open_warehouse(home)
    command = [sys.executable, "-m", "clearday", "run", DAYS / "first"]
    with stalling_loads(warehouse) as until_stalled, subprocess.Popen(command) as killed:
        try:
            until_stalled()
        finally:
            kill_tree(killed.pid)
    EmbeddedServer(home).stop()

    with ThreadPoolExecutor() as pool:
        plain = pool.submit(clearday, "run")
        late = pool.submit(clearday, "run", DAYS / "late")

    assert "fct_trades" in plain.result().stdout
    assert "8 files: 7 loaded, 1 duplicate" in late.result().stdout
    assert_marts_are_as_expected(warehouse)
    assert (home.root / "reports" / "latest.html").exists()
    assert "gsd_137_9501_20261215.dat" in (home.root / "data_docs" / "index.html").read_text()
    EmbeddedServer(home).stop()
    outside_archive = [
        path for path in home.root.rglob("*") if path.is_file() and "archive" not in path.parts
    ]
    assert not [path for path in outside_archive if PASSWORD.encode() in path.read_bytes()]


def test_a_refused_file_and_a_failed_step_are_told_and_a_withdrawal_goes_on(
    clearday, warehouse, tmp_path
):
    make_file(tmp_path / "{{ good }}.dat", "nscc-03701", {"xref": "A"})
    (tmp_path / "notes.txt").write_text("Dear all,\n")
    [wrong] = stage(warehouse, make_file(tmp_path / ".wrong", "nscc-03701", {"xref": "B"}))
    with warehouse.connect() as connection:
        connection.execute("alter table staging.gsd_137__07 rename xref to broken")

        failed = clearday("run", tmp_path, "--date", "12/14/2026", exit_code=1)

        connection.execute("alter table staging.gsd_137__07 rename broken to xref")
    assert "Refused notes.txt: " in failed.stdout
    [log] = warehouse.home.folder("logs").glob("run-*.log")
    assert "Refused notes.txt: " in log.read_text()
    assert "[great_expectations" not in log.read_text()
    assert red_tasks(warehouse) == {"load", "build", "notify"}
    assert "the build step failed" in failed.stderr
    assert rows(warehouse, "select state from clearday_airflow.dag_run") == [{"state": "failed"}]

    warehouse.home.settings_file.write_text('alerts.routes.chat = {connection = "hook"}')
    with http_server() as hook:
        hook.status = 503
        (warehouse.home.folder("secrets") / "connections.yaml").write_text(f"hook: {hook.url}")
        withdrawn = clearday("withdraw", wrong, "--why", "sent in error")

    assert red_tasks(warehouse) == {"notify"}  # for the route, and not again for the refusal
    assert "Could not alert chat" in withdrawn.stderr
    assert "1 file: 1 withdrawn" in withdrawn.stdout
    trades = "select xref, business_date::text, file_name from marts.fct_correspondent_trades"
    assert rows(warehouse, trades) == [
        {"xref": "A", "business_date": "2026-12-14", "file_name": "{{ good }}.dat"}
    ]
    assert "--undo" in clearday("replay", ".wrong", exit_code=2).stderr


@pytest.mark.with_marts
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_a_run_and_a_second_run_collects_without_waiting(
    clearday, warehouse, tmp_path, number
):
    command = [sys.executable, "-m", "clearday", "run"]
    late = make_file(tmp_path / "late_20261214.dat", "nscc-03701", {"xref": "LATE"})
    has_come = "select from ledger.receipts where file_name = 'late_20261214.dat'"
    with stalling_loads(warehouse) as until_stalled:
        # Tests in the background inherit a deaf ear to Ctrl-C.
        heeding = ["env", "--default-signal=INT", *command]
        first = subprocess.Popen([*heeding, DAYS / "first"], stderr=subprocess.PIPE, text=True)
        try:
            until_stalled()
            second = subprocess.Popen([*command, late], stdout=subprocess.PIPE, text=True)
            eventually(lambda: rows(warehouse, has_come))
            first.send_signal(number)
            assert "Stopped." in first.communicate(timeout=300)[1]
        finally:
            first.kill()

    assert first.returncode == 128 + number
    assert "1 file: 1 loaded\n" in second.communicate()[0]
    assert len(rows(warehouse, "select from marts.fct_files where status = 'loaded'")) == 15


@pytest.mark.with_marts
def test_a_replay_of_a_damaged_original_fails_until_the_good_file_is_run(
    clearday, warehouse, tmp_path
):
    good = make_file(tmp_path / "a_20261214.dat", "nscc-03701", {"quantity": 100})
    run(warehouse, good)
    spoil_original(warehouse, good.name)
    quantities = "select quantity from marts.fct_correspondent_trades"

    failed = clearday("replay", exit_code=1)

    assert "no longer has its hash" in failed.stderr
    assert "What was loaded before still counts" in failed.stderr
    assert rows(warehouse, quantities) == [{"quantity": 100}]
    assert "a_20261214.dat could not be loaded" in clearday("status").stdout

    assert "1 file: 1 loaded" in clearday("run", good).stdout
    assert "could not be loaded" not in clearday("status").stdout


def test_wrong_calls_get_one_line(clearday, warehouse):
    for arguments, cause in [
        (["run", "nope.dat"], "nope.dat: no such file or folder."),
        (["withdraw", "nope.dat", "--why", "x"], "No file nope.dat has been received."),
    ]:
        [line] = clearday(*arguments, exit_code=2).stderr.splitlines()
        assert cause in line
