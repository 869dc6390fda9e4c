import re
from dataclasses import replace
from datetime import date
from random import Random

import pytest

from clearday.core.errors import CleardayError
from clearday.layouts import formats
from clearday.ledger import loads
from clearday.pipeline.load import load_pending
from clearday.pipeline.validate import validate_pending
from clearday.quality import validation
from clearday.quality.batch import Batch
from clearday.quality.edits.rulebook import Rulebook
from clearday.quality.lists.outside_data import OutsideData
from clearday.settings import Settings
from clearday.settings.business_days import today_in_new_york
from clearday.simulation import simulate
from clearday.warehouse.areas import LIVE
from tests.quality.cases.transfers import asset, lot_of
from tests.support.files import DAY, OF_BYTES, Verbatim, file_bytes, make_file
from tests.support.pipeline import collect, rows, run_without_marts, stage


def load(warehouse, *paths):
    collect(warehouse, *paths, fallback_date=DAY)
    load_pending(warehouse, Settings())


def test_simulated_days_without_faults_have_no_finding(findings, tmp_path):
    paths = simulate(tmp_path, days=1, records=400, seed=3, last_day=DAY, faults=False)
    assert [f for file in findings(*paths) for f in file if f.outcome != "normalise"] == []


def test_a_finding_locates_its_bytes_and_every_fault_is_listed(findings, tmp_path):
    bad = {"quantity": Verbatim("00000O100"), "market": None}
    [found] = findings(make_file(tmp_path / "a", "nscc-03701", {}, *[bad] * 300))
    assert len(found) == 600
    assert [(f.record, f.record_type, f.positions, f.found) for f in found[:2]] == [
        (2, "detail", ((41, 49),), "00000O100"),
        (2, "detail", ((156, 156),), "(blank)"),
    ]


def test_today_is_each_files_own_business_date(findings, tmp_path):
    names = "a_20261213", "a_20261214"
    early, on_time = findings(*(make_file(tmp_path / name, "nscc-03701", {}) for name in names))
    assert ([f.rule for f in early], on_time) == (["FILE-DATE", "NSCC-019"], [])


def test_an_assumed_date_does_not_make_old_trades_late(findings, tmp_path):
    path = make_file(tmp_path / "a", "nscc-03701", {"trade_date": date(2020, 1, 2)})
    assert findings(path, day=None) == [[]]
    assert [f.rule for f in findings(path, day=today_in_new_york())[0]] == ["NSCC-020"]


def test_an_asset_and_its_lots_stand_or_fall_together(warehouse, tmp_path):
    first, second = asset(quantity=200), asset(control_number="20263480000002")
    stray = lot_of(second, control_number="20263480000003")
    records = first, lot_of(first), lot_of(first, currency=None), second, lot_of(second), stray
    stage(warehouse, make_file(tmp_path / "a", "cbrs-asset", *records), fallback_date=DAY)
    rejected = rows(
        warehouse,
        "select record_number from staging.cbrs_asset__a where is_rejected union all "
        "select record_number from staging.cbrs_asset__t where is_rejected order by 1",
    )
    assert [row["record_number"] for row in rejected] == [1, 2, 3, 6]


def test_records_read_are_accepted_rejected_or_dropped(warehouse, tmp_path):
    """Random bytes of every format's detail records are spoilt, their types' included."""
    random = Random(7)
    for path in simulate(tmp_path, days=1, records=800, seed=5, last_day=DAY, formats=OF_BYTES):
        content = bytearray(path.read_bytes())
        is_mro = content[6:10] in (b"IONS", b"GCF ")
        size = int(content[1:6]) if is_mro else content.index(b"\n") + 1
        for start in range(size, len(content) - size, size):
            is_type_spoilt = random.random() < 0.1 and "loanet" not in path.name
            byte = 16 * is_mro if is_type_spoilt else random.randrange(16, min(size - 2, 240))
            content[start + byte] = random.choice(b"X 09,")
        path.write_bytes(content)
    run_without_marts(warehouse, tmp_path)

    files = rows(warehouse, "select * from ledger.files where status = 'loaded'")
    assert {file["format"] for file in files} == set(OF_BYTES)
    for file in files:
        staged = " union all ".join(
            f"select load_id, record_number, is_rejected, '{x.name}' = 'unknown' as is_dropped "
            f"from staging.{x.table_name}"
            for x in formats()[file["format"]].staged_layouts
        )
        records = rows(warehouse, f"select * from ({staged}) s where load_id = %s", file["load_id"])
        found = rows(warehouse, "select * from ledger.findings where load_id = %s", file["load_id"])
        rejected, dropped = (
            {r["record_number"] for r in records if r[flag]}
            for flag in ("is_rejected", "is_dropped")
        )
        assert rejected == {f["record_number"] for f in found if f["outcome"] == "reject"}
        assert dropped == {f["record_number"] for f in found if f["outcome"] == "drop"}
        assert not rejected & dropped
        counts = file["records_read"], file["records_rejected"], file["records_dropped"]
        assert counts == (len(records), len(rejected), len(dropped))
    assert all(sum(file[key] for file in files) for key in ("records_rejected", "records_dropped"))


def test_a_suite_that_errors_fails_the_step(warehouse, tmp_path, monkeypatch):
    def with_broken_sql(*arguments, plan=validation.plan):
        first, *rest = plan(*arguments)
        return [replace(first, faults=(replace(first.faults[0], condition="no_such"),)), *rest]

    load(warehouse, make_file(tmp_path / "a", "nscc-03701", {}))
    monkeypatch.setattr(validation, "plan", with_broken_sql)
    with pytest.raises(CleardayError, match=r'could not run: .*"no_such" does not exist') as error:
        validate_pending(warehouse, Settings())
    assert "\n" not in str(error.value)
    assert rows(warehouse, "select state from ledger.loads") == [{"state": "failed"}]


@pytest.mark.parametrize("kept", [0, 1])
def test_a_suite_that_sees_too_few_records_fails_the_step(warehouse, tmp_path, kept):
    load(warehouse, make_file(tmp_path / "a", "nscc-03701", {}, {}))
    with warehouse.connect() as connection:
        connection.execute(f"delete from staging.nscc_03701__detail where record_number > {kept}")
    with pytest.raises(CleardayError, match=f"saw {kept} records, but 2 were loaded"):
        validate_pending(warehouse, Settings())


def test_no_join_compares_every_lot_with_every_asset(warehouse, tmp_path):
    """With no statistics, the planner's own choice takes time by the square of the records."""
    path = tmp_path / "a"
    path.write_bytes(file_bytes("cbrs-asset", "A", "T") * 300)
    load(warehouse, path)
    with warehouse.connect() as connection, validation.planning_for_new_rows(connection):
        edition = formats()["cbrs-asset"].latest
        batch = Batch(
            LIVE,
            edition,
            Rulebook.built_in().of(edition),
            loads.in_state(connection, "staged"),
            OutsideData(),
        )
        for layout in edition.details.values():
            steps = connection.execute(f"explain (analyze, costs off) {batch.query(layout)}")
            plan = "\n".join(step for (step,) in steps)
            handled = re.findall(r"(?:rows=|loops=|Filter: )(\d+)", plan)
            assert max(map(int, handled)) <= 600, plan
