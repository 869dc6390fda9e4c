from datetime import date

from clearday.simulation import simulate
from tests.support.pipeline import rows, run_without_marts


def test_without_faults_every_kind_of_answer_comes_and_none_has_a_finding(warehouse, tmp_path):
    days = {"days": 4, "last_day": date(2026, 12, 1), "formats": ["cbrs-asset", "cbrs-output"]}
    simulate(tmp_path, records=200, seed=1, faults=False, **days)
    run_without_marts(warehouse, tmp_path)

    query = """select distinct submitter_id = distribution_firm_id as is_ours, record_content,
        system_action from staging.cbrs_output__ao"""
    assert {tuple(row.values()) for row in rows(warehouse, query)} >= {
        *((True, "01", action) for action in "123"),
        *((is_ours, content, "1") for is_ours in (True, False) for content in ("01", "03", "04")),
    }
    assert rows(warehouse, "select * from ledger.findings") == []
    senders = rows(warehouse, "select distinct submitter_id from staging.cbrs_asset__a")
    assert len(senders) == 1
