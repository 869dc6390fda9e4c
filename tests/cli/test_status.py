import json
from decimal import Decimal

from clearday.core.text import dollars
from tests.support.demo import LAST_DAY
from tests.support.files import make_file
from tests.support.pipeline import execute, rows, run_without_marts, stage


def test_the_figures_are_the_marts(demo, clearday):
    status = json.loads(clearday("status", "--json").stdout)
    day, actions = status["day"], status["day"]["actions"]
    assert (status["notices"], day["business_date"]) == ([], "2026-12-18")
    assert [feed["status"] for feed in day["feeds"]] == ["on_time"] * 7
    assert day["settlement_dates"] == ["2026-12-18", "2026-12-21"]

    monday = {
        p["source"]: p["amount"] for p in day["payments"] if p["settlement_date"][-2:] == "21"
    }
    [funds] = rows(
        demo, "select * from marts.fct_funds_settlement where business_date = %s", LAST_DAY
    )
    positions = rows(
        demo, "select * from marts.fct_net_positions where settlement_date = '2026-12-21'"
    )
    assert Decimal(monday["GCF funds"]) == funds["total_funds_obligation"]
    assert Decimal(monday["GSD trades"]) == sum(
        position["net_amount"] or 0 for position in positions if position["service"] == "GSD"
    )

    items = rows(demo, "select * from marts.fct_action_items")
    amounts = sorted((item["amount_at_stake"] or 0 for item in items), reverse=True)
    assert (actions["count"], Decimal(actions["amount_at_stake"])) == (len(items), sum(amounts))
    assert [Decimal(item["amount_at_stake"]) for item in actions["largest"]] == amounts[:12]


def test_an_earlier_day_has_only_the_items_opened_by_then(demo, clearday):
    day = json.loads(clearday("status", "--date", "12/15/2026", "--json").stdout)["day"]
    items = rows(demo, "select from marts.fct_action_items where opened_on <= '2026-12-15'")
    assert (day["business_date"], day["actions"]["count"]) == ("2026-12-15", len(items))


def test_a_bad_morning_fits_one_screen(own_demo, clearday, tmp_path):
    (junk := tmp_path / f"\x1b[2J[red]{'x' * 150}_20261218.dat").write_text("junk\n")
    run_without_marts(own_demo, junk)
    stage(own_demo, make_file(tmp_path / "late_20261218.dat", "nscc-03701", {}))
    [largest] = rows(own_demo, "select max(amount_at_stake) from marts.fct_action_items")
    screen = clearday("status").stdout
    lines = screen.splitlines()
    assert "1 file waiting for the next build" in screen
    assert "Refused \\x1b[2J[red]xx" in screen
    assert "\x1b" not in screen
    assert dollars(largest["max"]) in screen
    assert max(map(len, lines)) <= 100
    assert len(lines) <= 50


def test_a_silent_feed_is_not_hidden_by_the_last_good_day(own_demo, clearday):
    execute(
        own_demo,
        "update ledger.loads set business_date = business_date - 700; "
        "update ledger.standings set feed = 'gsd'; "
        "insert into ledger.feeds values ('gsd', 'gsd-137', 'settlement_days', '18:00', 0, "
        "'2025-01-01'); "
        "insert into ledger.alerts (kind, cause, title, detail, command, opened_at) "
        "values ('missing_file', '', E'gsd is \\x07missing', '', '', now())",
    )
    screen = clearday("status").stdout
    assert "Files of Friday 2025-01-17: 1 of 1 feed in, 1 late" in screen
    assert "Missing since this day: gsd for 2025-01-21, and" in screen
    assert "Open alerts\ngsd is \\x07missing" in screen


def test_the_alerts_that_are_left_out_are_all_counted(warehouse, clearday):
    execute(
        warehouse,
        "insert into ledger.alerts (kind, cause, title, detail, command, opened_at) "
        "select 'missing_file', n, 'A file', '', '', now() from generate_series(1, 30) as n",
    )
    assert "A file\n" * 4 + "... and 26 more" in clearday("status").stdout


def test_an_empty_warehouse_says_what_to_do(warehouse, clearday):
    assert "clearday demo" in clearday("status").stdout
    assert "clearday demo" in clearday("trade", "ANY", exit_code=1).stderr
