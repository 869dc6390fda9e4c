"""How the marts are built: only what is needed, in place, and to the end after a failure."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from psycopg.conninfo import make_conninfo
from tenacity import retry, stop_after_delay, wait_fixed

from clearday.core.errors import BusyError, CleardayError
from clearday.core.resources import mart_names
from clearday.pipeline.build import build
from clearday.settings import Settings
from clearday.warehouse import Warehouse, blocking
from clearday.warehouse.dbt import invoke_dbt
from tests.support.files import make_file
from tests.support.marts import differences, editable_project, mart_contents
from tests.support.pipeline import execute, replay, rows, run, stage, withdraw

BUILD = """
import sys
from clearday.pipeline.build import build
from clearday.settings import Settings
from clearday.warehouse import open_warehouse
print(build(open_warehouse(), Settings()), "dbt" in sys.modules)
"""


@pytest.fixture(scope="module")
def built(new_warehouse):
    """Shared, since a first build is slow: each test uses a CUSIP of its own."""
    with new_warehouse(with_marts=True) as warehouse:
        build(warehouse, Settings())
        yield warehouse


def compared_trade(folder, cusip):
    trade = {"transaction_id": f"{cusip[-6:]}-1214", "xref": cusip}
    return make_file(folder / cusip, "gsd-137", ("07", trade | {"cusip": cusip}), ("01", trade))


def positions(warehouse, cusip, mart="marts.fct_net_positions"):
    found = rows(warehouse, f"select net_quantity from {mart} where cusip = %s", cusip)
    return [row["net_quantity"] for row in found]


def start_build(warehouse):
    environment = os.environ | {
        "CLEARDAY_HOME": str(warehouse.home.root),
        "CLEARDAY_DATABASE_URL": make_conninfo("", **warehouse.parameters),
    }
    command = [sys.executable, "-c", BUILD]
    return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)


@retry(stop=stop_after_delay(180), wait=wait_fixed(0.1), reraise=True)
def wait_until_blocked(warehouse):
    assert rows(
        warehouse,
        "select from pg_stat_activity "
        "where datname = current_database() and wait_event_type = 'Lock'",
    )


def test_only_the_marts_that_change_are_named(built, tmp_path, capfd):
    def changed():
        before = mart_contents(built)
        named = set(build(built, Settings(), full=full))
        named -= {"fct_audit_log", "fct_item_closings", "fct_item_events"}  # which are not compared
        assert named == {*differences(before, mart_contents(built)), "fct_builds"}
        return named - {"fct_builds"}

    full = False
    trade = {"cusip": "594918104", "xref": "N1"}
    [file_id] = stage(built, make_file(tmp_path / "nscc_20261214", "nscc-03701", trade))
    about_files = {"fct_files", "fct_feed_arrivals"}
    shared = {"dim_today", "fct_payments", "fct_references"}
    assert changed() == {"fct_correspondent_trades", "fct_net_positions", *about_files, *shared}

    replay(built, [file_id])
    stage(built)
    assert changed() == set()
    full = True
    assert changed() == set()
    full = False

    # Only the signs of a position change, which a hash of numbers would miss.
    other_side = trade | {"trade_type": "C", "submitter_side": "2"}
    stage(built, make_file(tmp_path / "turned_20261214", "nscc-03701", other_side))
    assert "fct_net_positions" in changed()

    advisory = "22", {"cusip": "9128283R9", "deleted_tonight": True}
    run(built, make_file(tmp_path / "advisory", "gsd-137", advisory))
    stage(built, make_file(tmp_path / "book", "loanet-input", {}, day=date(2026, 12, 15)))
    named = changed()  # a later day expires the advisory
    assert {"fct_trades", "fct_loan_contracts"} <= named
    assert not {"fct_trade_events", "fct_net_positions", "fct_tax_lots"} & named
    assert capfd.readouterr().out == ""


def test_dbt_runs_every_build_and_is_not_even_imported_for_none(built, tmp_path):
    assert start_build(built).communicate()[0] == "[] False\n"
    stage(built, compared_trade(tmp_path, "9128283P3"))

    assert start_build(built).communicate()[0].endswith("'fct_trades'] True\n")
    assert positions(built, "9128283P3") == [1_000_000]
    manifest, results = (
        json.loads((built.home.folder("dbt") / "target" / name).read_text())
        for name in ("manifest.json", "run_results.json")
    )
    statuses = {result["unique_id"]: result["status"] for result in results["results"]}
    assert statuses["model.clearday.int_trades"] == "success"
    assert "model.clearday.fct_trades" in manifest["nodes"].keys() - statuses.keys()  # a view


def test_a_killed_build_changes_no_mart_and_the_next_does_its_work(built, tmp_path):
    file_ids = run(built, compared_trade(tmp_path, "9128283Q1"))
    withdraw(built, file_ids, "sent in error")
    before = mart_contents(built)

    with built.connect() as blocker, blocker.transaction():
        blocker.execute("select from marts.fct_net_positions for share")
        process = start_build(built)
        try:
            wait_until_blocked(built)
            assert differences(before, mart_contents(built)) == {}
            assert last_build(built) == {"status": "running", "files_waiting": 1}
        finally:
            process.kill()
            process.communicate()
    assert differences(before, mart_contents(built)) == {}

    build(built, Settings())

    assert positions(built, "9128283Q1") == []
    assert last_build(built) == {"status": "succeeded", "files_waiting": 0}
    assert rows(built, "select from marts.fct_builds where status = 'interrupted'")


def last_build(warehouse):
    query = "select status, files_waiting from marts.fct_builds order by build_id desc limit 1"
    return rows(warehouse, query)[0]


def test_files_are_collected_loaded_and_validated_while_a_build_is_stuck(built, tmp_path):
    withdraw(built, run(built, compared_trade(tmp_path, "9128283S7")))

    with ThreadPoolExecutor() as pool:
        with built.connect() as blocker, blocker.transaction():
            blocker.execute("select from marts.fct_net_positions for share")
            building = pool.submit(build, built, Settings())
            wait_until_blocked(built)

            stage(built, compared_trade(tmp_path, "9128283T5"))
            with pytest.raises(BusyError):
                build(built, Settings(), wait=False)
        building.result()

    assert positions(built, "9128283T5") == [1_000_000]  # by the build that was given way to


def test_a_value_that_the_sql_cannot_take_fails_its_own_file_alone(built, tmp_path):
    cusips = ["9128283V0", "9128283W8", "9128283Y4"]
    _, bad, _ = stage(built, *(compared_trade(tmp_path, cusip) for cusip in cusips))
    trap = f"constraint trap check (1 / (cusip <> '{cusips[1]}')::int = 1)"
    execute(built, f"alter table marts.fct_net_positions add {trap}")
    try:
        build(built, Settings())
    finally:
        execute(built, "alter table marts.fct_net_positions drop constraint trap")

    assert [positions(built, cusip) for cusip in cusips] == [[1_000_000], [], [1_000_000]]
    [file] = rows(built, "select status, reason from marts.fct_files where file_id = %s", bad)
    assert file["status"] == "failed"
    assert "division by zero" in file["reason"]
    assert rows(built, "select kind from marts.fct_action_items where file_id = %s", bad) == [
        {"kind": "failed_file"}
    ]
    withdraw(built, [bad])


def test_an_idle_reader_holds_up_no_rebuild(built):
    with built.connect() as reader, reader.transaction():
        for mart in mart_names():
            reader.execute(f"select from marts.{mart}")

        assert "fct_builds" in build(built, Settings(), full=True)


def test_a_failure_names_the_model_and_cause_but_not_the_password(built, tmp_path):
    password = built.parameters.get("password", "not-{{ for }}-logs")
    with_password = Warehouse(built.home, {**built.parameters, "password": password})
    stage(built, compared_trade(tmp_path, "9128283X6"))
    spoiled = "constraint spoiled check (current_setting('no.spoiled') = '') not valid"
    execute(built, f"alter table intermediate.int_trades add {spoiled}")
    for full in False, True:
        with pytest.raises(CleardayError, match=r"(?s)int_trades: .*spoiled"):
            build(with_password, Settings(), full=full)
    execute(built, "alter table intermediate.int_trades drop constraint spoiled")
    assert last_build(built) == {"status": "failed", "files_waiting": 1}

    build(built, Settings())

    assert positions(built, "9128283X6") == [1_000_000]
    written = [path for path in built.home.folder("dbt").rglob("*") if path.is_file()]
    assert written
    assert not [path for path in written if password.encode() in path.read_bytes()]


def test_dbt_connects_with_the_users_parameters_and_our_session_settings(built):
    options = {"options": "-c temp_buffers=77MB"}
    # A failed cast is the simplest way to have dbt tell what its session sees.
    query = "select (current_setting('temp_buffers') || ' ' || current_setting('jit'))::int"

    with pytest.raises(CleardayError, match="77MB off"):
        invoke_dbt(
            Warehouse(built.home, {**built.parameters, **options}), "show", "--inline", query
        )


def test_users_views_grants_and_indexes_survive_a_release_that_adds_a_column(
    built, tmp_path, monkeypatch
):
    with built.connect() as connection:
        connection.execute("""
            create view public.on_a_table as select * from marts.fct_net_positions;
            create view public.on_a_view as select * from marts.fct_trades;
            create index users_own on marts.fct_net_positions (net_amount);
            grant select on marts.fct_net_positions, marts.fct_trades to pg_monitor;
        """)
    run(built, compared_trade(tmp_path, "9128283U2"))
    project = editable_project(tmp_path, monkeypatch)
    for mart in ("fct_net_positions", "fct_trades"):
        add_first_column(project, mart)
    monkeypatch.setattr(blocking, "PATIENCE_SECONDS", 1)
    for mart in ("fct_net_positions", "fct_trades"):  # a table, and a view
        with built.connect(application_name="idle BI tool") as reader, reader.transaction():
            reader.execute(f"select from marts.{mart}")
            with pytest.raises(CleardayError, match=f"{reader.info.backend_pid} .*idle BI tool"):
                build(built, Settings())
    assert "added" not in rows(built, "table marts.fct_trades")[0]

    build(built, Settings())

    assert positions(built, "9128283U2", "public.on_a_table") == [1_000_000]
    assert rows(built, "select status from public.on_a_view where cusip = '9128283U2'")
    assert rows(built, "select from pg_indexes where indexname = 'users_own'")
    for mart in ("marts.fct_net_positions", "marts.fct_trades"):
        assert rows(built, f"select distinct added from {mart}") == [{"added": 1}]
        assert rows(built, "select where has_table_privilege('pg_monitor', %s, 'select')", mart)


def add_first_column(project, mart):
    folder = project / "models/ficc/marts/trades"
    model, properties = folder / f"{mart}.sql", folder / "_trades.yml"
    model.write_text(f"select 1 as added, * from ({model.read_text()}) as before")
    before, name, rest = properties.read_text().partition(f"- name: {mart}\n")
    column = "\n    columns:\n      - {name: added, data_type: integer}"
    properties.write_text(before + name + rest.replace("\n    columns:", column, 1))
