"""How the marts are built: only what is needed, in place, and to the end after a failure."""

import os
import shutil
import subprocess
import sys
from decimal import Decimal

import pytest
from psycopg.conninfo import make_conninfo
from tenacity import retry, stop_after_delay, wait_fixed

from clearday.core.errors import CleardayError
from clearday.core.resources import DBT_PROJECT
from clearday.pipeline import corrections
from clearday.pipeline.build import build
from clearday.settings import Settings, Tolerances
from clearday.warehouse import Warehouse
from clearday.warehouse.dbt import invoke_dbt
from tests.support.files import make_file
from tests.support.pipeline import rows, run, stage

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
    with new_warehouse() as warehouse:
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


def test_with_nothing_new_dbt_is_not_even_imported(built):
    assert start_build(built).communicate()[0] == "[] False\n"


def test_only_the_marts_downstream_of_the_changed_formats_are_built(built, tmp_path, capfd):
    stage(built, make_file(tmp_path / "nscc", "nscc-03701", {}))

    marts = build(built, Settings())

    assert {"fct_correspondent_trades", "fct_net_positions"} <= set(marts)
    assert not {"fct_trade_rejects", "fct_gcf_reconciliation", "fct_loan_breaks"} & set(marts)
    assert capfd.readouterr().out == ""


def test_a_killed_build_shows_no_half_mart_and_the_next_removes_its_vanished_keys(built, tmp_path):
    file_ids = run(built, compared_trade(tmp_path, "9128283Q1"))
    corrections.withdraw(built, file_ids, "sent in error")

    with built.connect() as blocker, blocker.transaction():
        blocker.execute("select from marts.fct_net_positions for share")
        process = start_build(built)
        try:
            wait_until_blocked(built)
            assert positions(built, "9128283Q1") == [1_000_000]
        finally:
            process.kill()
            process.communicate()
    assert rows(built, "select from marts.fct_trades where cusip = '9128283Q1'") == []
    assert positions(built, "9128283Q1") == [1_000_000]

    build(built, Settings())

    assert positions(built, "9128283Q1") == []


def test_a_failure_names_the_model_and_cause_but_not_the_password(built, tmp_path):
    password = built.parameters.get("password", "not-{{ for }}-logs")
    with_password = Warehouse(built.home, {**built.parameters, "password": password})
    stage(built, compared_trade(tmp_path, "9128283X6"))
    with built.connect() as connection:
        connection.execute(
            "alter table marts.fct_net_positions add constraint spoiled check (false) not valid"
        )
        with pytest.raises(CleardayError, match=r"(?s)fct_net_positions: .*spoiled"):
            build(with_password, Settings())
        connection.execute("alter table marts.fct_net_positions drop constraint spoiled")

    build(built, Settings())

    assert positions(built, "9128283X6") == [1_000_000]
    written = [path for path in built.home.folder("dbt").rglob("*") if path.is_file()]
    assert written
    assert not [path for path in written if password.encode() in path.read_bytes()]
    assert "DBT_ENV_SECRET_PASSWORD" not in os.environ


def test_dbt_connects_with_the_users_parameters_and_our_session_settings(built):
    options = {"options": "-c lock_timeout=77s"}
    # A failed cast is the simplest way to have dbt tell what its session sees.
    query = "select (current_setting('lock_timeout') || ' ' || current_setting('jit'))::int"

    with pytest.raises(CleardayError, match="77s off"):
        invoke_dbt(
            Warehouse(built.home, {**built.parameters, **options}), "show", "--inline", query
        )


def test_a_changed_tolerance_or_a_dropped_mart_rebuilds_everything(built):
    lenient = Settings(tolerances=Tolerances(gcf_reconciliation=Decimal(5)))
    assert "fct_gcf_reconciliation" in build(built, lenient)
    assert "fct_gcf_reconciliation" in build(built, Settings())
    with built.connect() as connection:
        connection.execute("drop view marts.fct_funds_settlement")

    assert "fct_funds_settlement" in build(built, Settings())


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
    project = shutil.copytree(DBT_PROJECT, tmp_path / "project")
    for mart in ("fct_net_positions", "fct_trades"):
        add_first_column(project, mart)
    for module in ("marts", "dbt"):
        monkeypatch.setattr(f"clearday.warehouse.{module}.DBT_PROJECT", project)

    build(built, Settings())

    assert positions(built, "9128283U2", "public.on_a_table") == [1_000_000]
    assert rows(built, "select status from public.on_a_view where cusip = '9128283U2'")
    assert rows(built, "select from pg_indexes where indexname = 'users_own'")
    for mart in ("marts.fct_net_positions", "marts.fct_trades"):
        assert rows(built, f"select distinct added from {mart}") == [{"added": 1}]
        assert rows(built, "select where has_table_privilege('pg_monitor', %s, 'select')", mart)


def add_first_column(project, mart):
    folder = project / "models/marts/trades"
    model, properties = folder / f"{mart}.sql", folder / "_trades.yml"
    model.write_text(f"select 1 as added, * from ({model.read_text()}) as before")
    before, name, rest = properties.read_text().partition(f"- name: {mart}\n")
    column = "\n    columns:\n      - {name: added, data_type: integer}"
    properties.write_text(before + name + rest.replace("\n    columns:", column, 1))
