"""A release or a setting rebuilds only what it touches, and leaves what a full rebuild would."""

import shutil
from datetime import date
from decimal import Decimal

import pytest

from clearday.core.errors import CleardayError
from clearday.pipeline.build import build
from clearday.settings import Settings
from clearday.warehouse import marts
from tests.support.marts import (
    assert_equals_full_rebuild,
    differences,
    edit,
    editable_project,
    mart_contents,
)
from tests.support.pipeline import execute, replay, rows, run, withdraw

pytestmark = pytest.mark.with_marts

LOADED_FILES = "{{ ref('stg_ledger__loaded_files') }}"
TABLES = """
    select relname, oid::regclass::text from pg_class
    where relkind = 'r' and relnamespace::regnamespace::text in ('intermediate', 'marts')
"""


def row_versions(warehouse):
    """By table. A row that is written again has a new version, even if it is the same."""
    with warehouse.connect() as connection:
        return {
            name: set(connection.execute(f"select xmin, ctid from {table}"))
            for name, table in connection.execute(TABLES).fetchall()
        }


def rewritten_by_a_build(warehouse, settings=None):
    """The tables that had rows and kept none, and those that it wrote to at all."""
    before = row_versions(warehouse)
    build(warehouse, settings or Settings())
    after = row_versions(warehouse)
    written = {name for name in before if before[name] != after[name]}
    assert rows(warehouse, "select is_full from marts.fct_builds where is_current") == [
        {"is_full": False}
    ]
    return {name for name in written if not before[name] & after[name]}, written


def withdraw_the_last(warehouse, format_name):
    query = "select max(file_id) from ledger.files where format = %s and status = 'loaded'"
    withdraw(warehouse, [rows(warehouse, query, format_name)[0]["max"]])


def test_a_setting_rebuilds_the_tables_that_read_it(own_demo):
    stated = {"tolerances": {"gcf_reconciliation": Decimal(10**12)}}
    before = mart_contents(own_demo)
    whole, written = rewritten_by_a_build(own_demo, Settings(**stated))
    assert whole == written == {"fct_gcf_reconciliation"}
    assert "fct_gcf_reconciliation" in differences(before, mart_contents(own_demo))

    stated["calendar"] = {"remove_settlement_days": [date(2026, 12, 17)]}
    withdraw_the_last(own_demo, "gsd-137")  # in the same build
    whole, written = rewritten_by_a_build(own_demo, Settings(**stated))
    assert {"fct_loan_contracts", "int_trades", "fct_net_positions"} <= whole
    assert "int_trade_events" in written - whole
    named = "select from ledger.builds where 'dim_dates' = any(marts_changed)"
    assert len(rows(own_demo, named)) == 2  # the first build, and this
    assert not written & {"fct_correspondent_trades", "int_cbrs_transfers", "int_loan_pairs"}

    assert_equals_full_rebuild(own_demo, Settings(**stated))
    assert rows(own_demo, "select from marts.fct_builds where is_current and is_full")


def test_a_dropped_or_altered_model_is_rebuilt_with_what_reads_it(own_demo):
    before = mart_contents(own_demo)
    execute(
        own_demo,
        """
        drop view marts.fct_funds_settlement cascade;
        drop table intermediate.int_loan_pairs;
        alter table marts.fct_net_positions alter net_amount type numeric(30, -3)
        """,
    )
    untouched = row_versions(own_demo)

    assert "fct_funds_settlement" in build(own_demo, Settings())

    after = row_versions(own_demo)
    assert {name for name in untouched if untouched[name] != after[name]} == {
        "fct_loan_breaks",
        "fct_net_positions",
    }
    assert differences(before, mart_contents(own_demo)) == {}


def test_a_release_rebuilds_what_it_changes_even_after_a_failure(own_demo, tmp_path, monkeypatch):
    project = editable_project(tmp_path, monkeypatch)
    edit(project / "macros/nscc/nscc_settlement_amount.sql", "    case", "    1 + case")
    edit(project / "models/loanet/marts/fct_loan_contracts.yml", "One row", "Just one row")
    # A table that is new, and reads an old one through a view that is new too.
    add_model(project, "int_seen", "view", "select cusip from {{ ref('int_trades') }}")
    add_model(project, "int_counted", "table", "select count(*) from {{ ref('int_seen') }}")
    add_model(project, "int_file_count", "table", f"select count(*) from {LOADED_FILES}")
    withdraw_the_last(own_demo, "gsd-137")

    before, versions = mart_contents(own_demo), row_versions(own_demo)
    spoiled = "constraint spoiled check (current_setting('no.spoiled') = '') not valid"
    execute(own_demo, f"alter table marts.fct_net_positions add {spoiled}")
    with pytest.raises(CleardayError, match="spoiled"):
        build(own_demo, Settings())
    execute(own_demo, "alter table marts.fct_net_positions drop constraint spoiled")
    assert row_versions(own_demo) == versions
    with own_demo.connect() as connection:
        assert not marts.are_current(connection)

    # As on another machine: the home has nothing of the builds before.
    shutil.rmtree(own_demo.home.folder("dbt"))
    whole, written = rewritten_by_a_build(own_demo)

    assert {"fct_correspondent_trades", "fct_net_positions", "fct_loan_contracts"} <= whole
    assert "int_trades" in written - whole
    assert not written & {"int_loan_pairs", "int_cbrs_transfers", "fct_nscc_trades"}
    assert "fct_correspondent_trades" in differences(before, mart_contents(own_demo))
    [described] = rows(own_demo, "select obj_description('marts.fct_loan_contracts'::regclass)")
    assert described["obj_description"].startswith("Just one row")

    # The builds that follow run the new SQL, and a table that reads no format follows each file.
    withdraw_the_last(own_demo, "gsd-137")
    withdraw_the_last(own_demo, "loanet-input")
    query = "select min(file_id) from marts.fct_correspondent_trades"
    replay(own_demo, [rows(own_demo, query)[0]["min"]])
    run(own_demo)
    for table, counted in {
        "int_counted": "intermediate.int_trades",
        "int_file_count": "ledger.files where status = 'loaded'",
    }.items():
        wanted = rows(own_demo, f"select count(*) from {counted}")
        assert rows(own_demo, f"table intermediate.{table}") == wanted
    assert_equals_full_rebuild(own_demo)


def test_private_models_change_freely_and_former_ones_go_unless_a_person_reads_them(
    own_demo, tmp_path, monkeypatch
):
    project = editable_project(tmp_path, monkeypatch)
    add_model(project, "int_a", "view", "select 1 as kept, 2 as lost")
    add_model(project, "int_b", "table", "select kept from {{ ref('int_a') }}")
    add_model(project, "int_c", "view", "select kept from {{ ref('int_b') }}")
    add_model(project, "int_top", "view", "select kept from {{ ref('int_c') }}")
    gone = [
        add_model(project, "int_gone", "table", "select 1 as one"),
        add_model(project, "int_gone_too", "view", "select * from {{ ref('int_gone') }}"),
        add_model(project, "int_read", "table", "select 1 as one"),
    ]
    before = relations(own_demo)
    build(own_demo, Settings())
    execute(
        own_demo,
        """
        create view public.own as select * from intermediate.int_read, intermediate.int_top;
        create table intermediate.int_made_by_hand ()
        """,
    )

    for path in gone:
        path.unlink()
    add_model(project, "int_a", "view", "select 7 as kept")
    add_model(project, "int_b", "view", "select kept from {{ ref('int_a') }}")
    add_model(project, "int_c", "table", "select kept from {{ ref('int_b') }}")
    build(own_demo, Settings())

    assert relations(own_demo) - before == {
        *((name, "v") for name in ("int_a", "int_b", "int_top")),
        *((name, "r") for name in ("int_c", "int_read", "int_made_by_hand")),
    }
    assert rows(own_demo, "table public.own") == [{"one": 1, "kept": 7}]


def test_a_macro_that_dbt_ties_to_no_model_rebuilds_everything(warehouse, tmp_path, monkeypatch):
    project = editable_project(tmp_path, monkeypatch)
    edit(project / "macros/ficc/create_id_use_aggregate.sql", "> 300", "> 200")  # a hook's

    build(warehouse, Settings())

    assert rows(warehouse, "select from marts.fct_builds where is_current and is_full")


def add_model(project, name, kind, query):
    path = project / f"models/shared/intermediate/{name}.sql"
    path.write_text(f"{{{{ config(materialized='stable_{kind}') }}}} {query}")
    return path


def relations(warehouse):
    query = (
        "select relname, relkind from pg_class where relnamespace = 'intermediate'::regnamespace"
    )
    return {(row["relname"], row["relkind"]) for row in rows(warehouse, query)}
