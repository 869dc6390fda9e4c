"""The first and last dates that a file can hold stop no run, and no reader of the marts."""

from datetime import date

from tests.support.files import Verbatim, make_file
from tests.support.pipeline import rows

REQUEST = {"record_content": "04", "submitter_id": "00000777", "contra_id": "00000501"}


def test_a_request_that_settles_on_the_last_day_has_no_deadline(warehouse, clearday, tmp_path):
    requests = [
        {"control_number": "20263480000001", "settlement_date": date.max},
        {"control_number": "20263480000002", "settlement_date": date.max}
        | {"quantity": Verbatim("junk")},
        {"control_number": "20263480000003", "settlement_date": date(9999, 12, 16)},
    ]
    make_file(tmp_path / "cbrs_20261214.dat", "cbrs-asset", *(REQUEST | r for r in requests))
    make_file(tmp_path / "loans.dat", "loanet-input", {"term_date": date.max}, day=date(2001, 1, 2))

    clearday("run", tmp_path)
    for command in "run", "status", "report":
        clearday(command)

    query = "select deadline from marts.fct_action_items order by reference"
    assert [item["deadline"] for item in rows(warehouse, query)] == [None, None, date.max]
    query = "select is_late from marts.fct_cost_basis_transfers"
    assert rows(warehouse, query) == [{"is_late": False}] * 2
    query = "select rebate_accrual from marts.fct_loan_contracts"
    assert rows(warehouse, query) == [{"rebate_accrual": None}]
