"""The examples, as a user meets them: through `run`, `dbt` and a firm's own Airflow."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from clearday.pipeline.extend import extend
from tests.support.extensions import EXAMPLES, put, put_examples, values
from tests.support.pipeline import run
from tests.support.samples import DAYS

pytestmark = pytest.mark.with_marts

_EVENTS = """
    select name, count(*) from clearday_airflow.asset_event
    inner join clearday_airflow.asset on asset.id = asset_id group by name
"""


def test_run_builds_the_examples_and_exits_1_until_a_mistake_is_mended(warehouse, clearday):
    put_examples(warehouse.home)
    put(warehouse, {"models/fct_broken.sql": "select\nnothing"})

    failed = clearday("run", DAYS / "first", exit_code=1)

    assert 'fct_broken.sql, line 2: Column "nothing" does not exist.' in failed.stderr
    assert "fct_daily_commissions" in failed.stdout
    assert dict(values(warehouse, _EVENTS))["clearday.fct_daily_commissions"] == 1
    assert values(warehouse, "select state from clearday_airflow.dag_run") == [("failed",)]
    assert "One row per trade date and submitter" in clearday("sql", "--to", "csv").stdout
    assert "Firm large payment" in clearday("status").stdout
    assert "Firm large payment" in Path(warehouse.home.root / "reports/latest.html").read_text()

    assert values(warehouse, "table marts.fct_fees") == []  # its format has had no file yet

    put(warehouse, {"models/fct_broken.sql": "select 1 as something"})
    mended = clearday("run", EXAMPLES.parent / "files" / "fees.dat")

    assert values(warehouse, "table marts.fct_fees")
    assert "failed" not in mended.stderr
    events = dict(values(warehouse, _EVENTS))
    assert (events["clearday.fct_daily_commissions"], events["clearday.fct_broken"]) == (1, 1)


_POLL = """
import sys
from types import SimpleNamespace
from clearday.airflow.dag import clearday_dag, mart_asset

events = set()
task = clearday_dag(home=sys.argv[1], asset_prefix="trial").get_task("extend")
task.execute({
    "params": {},
    "dag_run": SimpleNamespace(run_type="scheduled"),
    "outlet_events": {task.outlets[0]: SimpleNamespace(add=lambda asset: events.add(asset.uri))},
})
is_told = mart_asset("fct_daily_commissions", "trial").uri in events
print(is_told, "dbt" in sys.modules, "great_expectations" in sys.modules)
"""


def test_a_firms_airflow_needs_no_clearday_home_and_an_idle_poll_imports_nothing(
    warehouse, tmp_path
):
    run(warehouse, DAYS / "first")
    put_examples(warehouse.home)
    elsewhere = {
        "CLEARDAY_HOME": str(tmp_path / "unused"),
        "AIRFLOW_HOME": str(tmp_path / "airflow"),
    }

    def poll():
        command = [sys.executable, "-c", _POLL, warehouse.home.root]
        printed = subprocess.check_output(command, env=os.environ | elsewhere, text=True)
        return printed.splitlines()[-1]

    assert [poll(), poll()] == ["True True True", "False False False"]
    assert not (tmp_path / "unused").exists()


def test_dbt_by_hand_builds_the_firms_models_and_never_ours(own_demo, clearday):
    put_examples(own_demo.home)
    ours = "select xmin::text, ctid::text from marts.fct_correspondent_trades"
    before = values(own_demo, ours)

    clearday("dbt", "build", "--full-refresh", "-s", "+fct_daily_commissions")

    assert values(own_demo, "table marts.fct_daily_commissions")
    assert values(own_demo, ours) == before
    inline = "select 6 * 7 as answer from {{ accepted('gsd-137', '01') }}"
    assert " 42 |" in clearday("dbt", "show", "--inline", inline).stdout
    clearday("dbt", "docs", "generate")
    manifest = (own_demo.home.root / "dbt/by-hand/target/manifest.json").read_text()
    assert '"send_anonymous_usage_stats": false' in manifest  # else its page loads a tracker
    assert {"model.clearday.int_trades", "model.firm.fct_daily_commissions"} <= {
        *json.loads(manifest)["nodes"]
    }
    tested = clearday("dbt", "test", "-s", "fct_net_positions", "int_trades").stdout
    assert "PASS int_trades::" in tested
    assert "PASS unique_key_fct_net_positions" in tested
    assert "fct_daily_commissions" in extend(own_demo, wait=False).changed

    put(own_demo, {"models/bad.sql": "select *\nfrom {{ ref('nothing') }}"})

    assert "bad.sql, line 2: " in clearday("dbt", "run", exit_code=1).stderr


@pytest.mark.parametrize("arguments", [[], ["deps"], ["run", "--project-dir=."]])
def test_dbt_by_hand_stays_in_the_homes_project(clearday, arguments):
    assert "clearday: " in clearday("dbt", *arguments, exit_code=2).stderr
