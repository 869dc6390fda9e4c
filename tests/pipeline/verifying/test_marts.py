"""The marts against the dbt project. The tests share one warehouse, and each leaves it sound."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date

import pytest
from psycopg.conninfo import make_conninfo

from clearday.core.resources import DBT_PROJECT
from clearday.pipeline.build import build
from clearday.pipeline.verify import verify
from clearday.pipeline.verifying import marts
from clearday.settings import Settings
from clearday.simulation import CURRENT_FORMATS, simulate
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import execute, replay, rows, run, stage, withdraw


def lose_a_row(table, where="true"):
    return f"delete from {table} where ctid = (select min(ctid) from {table} where {where})"


def raise_positions(services):
    return f"update marts.fct_net_positions set net_amount = net_amount + 0.01 where {services}"


def filter_view(view, where):
    return f"""do $$ begin execute format(
        'create or replace view {view} as select * from (%s) as rows where %s',
        rtrim(pg_get_viewdef('{view}'), ';'), $where${where}$where$
    ); end $$"""


SPOILT_BY = {
    "book_breaks_add_up_to_the_match_rates": lose_a_row("marts.fct_book_breaks"),
    "every_book_break_with_our_side_leads_to_its_row": (
        "update marts.fct_book_breaks set record_number = -record_number"
    ),
    "every_row_of_a_book_is_compared_cancelled_or_out_of_scope": (
        "update marts.fct_book_match_rates set our_row_count = our_row_count - 1"
    ),
    "every_cbrs_asset_record_is_accounted_for": lose_a_row("intermediate.int_cbrs_assets"),
    "every_transfer_leads_to_an_asset_record": (
        "update intermediate.int_cbrs_transfers set record_number = -record_number"
    ),
    "tax_lots_add_up_to_their_transfers": (
        "update intermediate.int_cbrs_transfers set current_cost = current_cost + 0.01"
    ),
    "all_the_funds_that_ficc_states_are_in_the_payments": lose_a_row("marts.fct_gsd_funds"),
    "every_ficc_event_belongs_to_one_trade": lose_a_row("intermediate.int_trades"),
    "every_ficc_trade_record_is_an_event_or_a_repeat": lose_a_row("intermediate.int_trade_events"),
    "every_unread_ficc_record_is_accounted_for": (
        "update ledger.loads set records_dropped = 1; "
        "delete from intermediate.int_ficc_unread_records"
    ),
    "ficc_payments_add_up_to_the_positions": filter_view("marts.fct_payments", "service <> 'GCF'"),
    "ficc_positions_add_up_to_the_trades_that_settle": raise_positions("service = 'GCF'"),
    "every_loan_that_only_they_know_is_in_one_break": (
        lose_a_row("marts.fct_loan_breaks", "break_type = 'they_know'")
    ),
    "every_loan_that_only_we_know_is_in_a_break": (
        lose_a_row("marts.fct_loan_breaks", "break_type = 'mismatch'")
    ),
    "every_loan_that_we_sent_is_one_contract_of_its_value": (
        "update marts.fct_loan_contracts set amount = amount + 0.01"
    ),
    "every_accepted_output_record_is_one_nscc_trade": lose_a_row("marts.fct_nscc_trades"),
    "every_accepted_submission_is_one_correspondent_trade": (
        lose_a_row("marts.fct_correspondent_trades")
    ),
    "every_nscc_answer_leads_to_a_record_of_ours": (
        lose_a_row("marts.fct_correspondent_trades", "house_status = 'accepted'")
    ),
    "nscc_payments_add_up_to_the_positions": filter_view("marts.fct_payments", "service <> 'NSCC'"),
    "nscc_positions_add_up_to_the_trades_that_stand": raise_positions("service = 'NSCC'"),
    "nscc_trades_have_the_shares_and_money_of_their_files": (
        "update marts.fct_nscc_trades set principal_amount = principal_amount + 0.01"
    ),
    "parts_keep_their_checks": "update marts.fct_loan_breaks set break_type = 'No code'",
}
DATA_TESTS = {path.stem for path in DBT_PROJECT.glob("tests/[!g]*/*.sql")}
DATA_TESTS.remove("parts_have_only_their_columns")  # it judges the models' SQL, and no stored row
RELATIONS = """
    select oid::regclass::text as name from pg_class
    where relnamespace in ('marts'::regnamespace, 'intermediate'::regnamespace) and relkind = %s
        and relname !~ '^firm_'
"""


class Lab:
    def __init__(self, warehouse, connection, later_files):
        self.warehouse, self.connection, self.later_files = warehouse, connection, later_files
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(marts, "RECORDS_AT_ONCE", 1000)
            self.checks = marts.checks(warehouse, connection)

    def faults(self, name=None):
        wanted = (check for key, check in self.checks.items() if name in (None, key.split()[0]))
        return " ".join(filter(None, (check() for check in wanted)))

    @contextmanager
    def spoilt(self, statement):
        with self.connection.transaction(force_rollback=True):
            self.connection.execute("set transaction isolation level repeatable read")
            self.connection.execute(statement)
            yield

    def faults_after(self, statement, name):
        with self.spoilt(statement):
            return self.faults(name.rpartition(".")[2])


@pytest.fixture(scope="module")
def lab(new_warehouse, tmp_path_factory):
    folder = tmp_path_factory.mktemp("days")
    days = {"seed": 4, "last_day": date(2026, 12, 1), "formats": CURRENT_FORMATS}
    paths = simulate(folder, days=4, records=500, **days)
    later = [path for path in paths if "20261201" in path.name]
    with new_warehouse() as warehouse, warehouse.connect() as connection:
        run(warehouse, *(path for path in paths if path not in later))
        yield Lab(warehouse, connection, later)


def test_sound_marts_have_no_fault_in_any_portion(lab):
    assert {"fct_correspondent_trades 0001", "fct_net_positions 0001"} <= lab.checks.keys()
    assert lab.faults() == ""


@pytest.mark.parametrize("name", sorted(DATA_TESTS))
def test_each_data_test_fails_on_a_spoilt_mart(lab, name):
    assert f"The test {name} finds" in lab.faults_after(SPOILT_BY[name], name)


def test_any_table_that_has_lost_a_row_or_all_is_found(lab):
    tables = [row["name"] for row in rows(lab.warehouse, RELATIONS, "r")]
    filled = [table for table in tables if rows(lab.warehouse, f"select from {table} limit 1")]
    assert len(filled) > 30
    for table in filled:
        for statement in (lose_a_row(table), f"delete from {table}"):
            said = lab.faults_after(statement, table)
            assert f"In {table}, the row with " in said
            assert " is missing" in said


def test_any_view_that_was_replaced_is_found(lab):
    views = [row["name"] for row in rows(lab.warehouse, RELATIONS, "v")]
    assert len(views) > 20
    for view in views:
        assert f"{view} is not the view" in lab.faults_after(filter_view(view, "false"), view)


def test_a_fault_names_the_key_and_the_columns_but_no_value(lab):
    table = "marts.fct_nscc_trades"
    [row] = rows(
        lab.warehouse, f"select * from {table} order by file_id desc, record_number limit 1"
    )
    key = f"file_id {row['file_id']}, record_number {row['record_number']}"
    where = f"(file_id, record_number) = ({row['file_id']}, {row['record_number']})"
    change = f"update {table} set account_number = '8877665544', quantity = -quantity where {where}"
    double = "insert into marts.fct_net_positions table marts.fct_net_positions limit 1"

    assert lab.faults_after(change, table) == (
        f"In {table}, the row with {key} has another account_number, quantity. "
        "To mend it: clearday run --rebuild"
    )
    assert "should not be there" in lab.faults_after(double, "fct_net_positions")


def test_what_it_says_to_run_mends_every_fault(lab, clearday):
    warehouse, sound = lab.warehouse, mart_contents(lab.warehouse)
    for statement in (
        "update marts.fct_net_positions set net_amount = net_amount + 1000000",
        "delete from marts.fct_loan_breaks",
        "drop view marts.fct_item_closings",
        filter_view("marts.fct_trades", "service = 'GSD'"),
        "update staging.loanet_input__detail set amount = amount + 1 where record_number = 2",
    ):
        execute(warehouse, statement)
    place = {
        "CLEARDAY_HOME": str(warehouse.home.root),
        "CLEARDAY_DATABASE_URL": make_conninfo("", **warehouse.parameters),
    }

    printed = clearday("verify", exit_code=1, env=os.environ | place).stdout

    for said in ("another net_amount", "fct_loan_breaks, the row", "fct_trades is not the view"):
        assert said in printed
    assert "marts.fct_item_closings has been dropped" in printed
    assert printed.count("FAULT") == printed.count("To mend it: clearday ")
    assert "clearday run --rebuild" in printed
    build(warehouse, Settings(), full=True)  # which takes the staged damage into the marts
    replay(warehouse, [int(file_id) for file_id in re.findall(r"replay (\d+)", printed)])
    run(warehouse)
    assert differences(sound, mart_contents(warehouse)) == {}
    assert [fault for part in verify(warehouse) for fault in part.faults] == []
    assert rows(warehouse, "table ledger.faults") == []


def test_work_that_waits_or_runs_beside_it_gives_no_fault(lab):
    warehouse, settings = lab.warehouse, Settings(gcf_long_side="REPO")
    loaded = rows(warehouse, "select file_id from ledger.files where status = 'loaded' order by 1")
    withdraw(warehouse, [row["file_id"] for row in loaded[::7]])
    replay(warehouse, [row["file_id"] for row in loaded[1::7]])
    stage(warehouse, *lab.later_files)
    assert lab.faults() == ""

    with ThreadPoolExecutor() as thread:
        building = thread.submit(build, warehouse, settings)
        while not building.done():
            assert lab.faults() == ""

    assert "fct_trades" in building.result()
    assert lab.faults() == ""
