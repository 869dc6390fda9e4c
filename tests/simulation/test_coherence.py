"""The edits and the marts, which know nothing of the simulator, judge its days."""

from datetime import date

import pytest

from clearday.simulation import simulate
from tests.support.pipeline import rows, run


@pytest.fixture(scope="module")
def clean(new_warehouse, tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    simulate(folder, days=8, records=400, seed=7, last_day=date(2026, 12, 2), faults=False)
    with new_warehouse(with_marts=True) as warehouse:
        run(warehouse, folder)
        yield warehouse


def distinct(warehouse, column, mart, condition="true"):
    query = f"select distinct {column} as value from marts.{mart} where {condition}"
    return {row["value"] for row in rows(warehouse, query)}


def test_without_faults_every_file_loads_with_no_finding(clean):
    assert distinct(clean, "status", "fct_files") == {"loaded"}
    assert distinct(clean, "rule", "fct_findings") == set()


def test_all_six_reconciliations_agree(clean):
    assert len(distinct(clean, "check_name", "fct_gcf_reconciliation", "reported <> 0")) == 6
    assert distinct(clean, "check_name", "fct_gcf_reconciliation", "is_break") == set()


def test_trades_reach_every_status(clean):
    assert distinct(clean, "status", "fct_trades") == {
        *("advisory", "matched", "expired", "uncompared", "compared", "forward_pending"),
        *("netted", "cancelled", "replaced", "deleted"),
    }
    assert distinct(clean, "is_resubmitted", "fct_trade_rejects") == {True, False}
    nscc = distinct(clean, "status", "fct_correspondent_trades")
    assert nscc == {"live", "superseded", "reversed", "reversal"}


def test_every_amendment_finds_its_trade(clean):
    assert distinct(clean, "is_unmatched", "fct_correspondent_trades") == {False}


def test_repos_pay_back_their_interest(clean):
    gap = "amount - start_amount - repo_interest"
    assert distinct(clean, gap, "fct_trades", "transaction_type in ('REPO', 'REVR')") == {0}


def test_transfers_reach_every_status_and_some_are_late(clean):
    statuses = distinct(clean, "status", "fct_cost_basis_transfers")
    assert statuses == {"requested", "sent", "firm_rejected", "corrected"}
    assert distinct(clean, "is_late", "fct_cost_basis_transfers") == {True, False}


def test_loans_break_in_all_four_ways_and_the_breaks_age(clean):
    kinds = distinct(clean, "break_type", "fct_loan_breaks", "age_days = 8")
    assert kinds == {"mismatch", "we_know", "they_know", "not_returned"}


def test_faults_show_but_no_file_is_refused(demo_warehouse):
    statuses = distinct(demo_warehouse, "status", "fct_files")
    assert statuses == {"loaded", "duplicate", "superseded"}
    assert len(distinct(demo_warehouse, "format", "fct_files", "records_rejected > 0")) == 6
    assert "lock_up" in distinct(demo_warehouse, "check_name", "fct_gcf_reconciliation", "is_break")
