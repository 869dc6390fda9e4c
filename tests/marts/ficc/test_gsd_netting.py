"""GSD from comparison to settlement. Each test has a participant of its own in one warehouse."""

import json
import random
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from psycopg.conninfo import make_conninfo
from typer.testing import CliRunner

from clearday.cli.main import build_app
from clearday.layouts import get_format
from clearday.simulation import simulate
from clearday.warehouse.dbt import invoke_dbt
from tests.support.files import DAY, make_file
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import rows, run, withdraw

WORKED_SCENARIO = Path(__file__).parents[2] / "samples" / "dvp"
FORMATS = ("gsd-1017", "gsd-1018", "gsd-1019")
HOURS = {"gsd-1018": 14, "gsd-137": 17, "gsd-1017": 17, "gsd-1019": 22}
TABLES = "source:gsd_1019+,config.materialized:stable_table"


def send(folder, participant, format_name, day, *records):
    moment = datetime.combine(DAY + timedelta(days=day), time(HOURS[format_name]))
    header = {"participant_id": participant, "created_at": moment}
    path = folder / f"{participant}_{format_name}_{day}"
    return make_file(path, format_name, *records, header=header)


def obligation(record_type, number, **values):
    ids = {"transaction_id": f"B0000{number}-1214", "original_transaction_id": "B00001-1214"}
    return record_type, ids | {"quantity_sign": "S"} | values


def funds(record_type, total):
    return record_type, {"total_funds_obligation": total, "total_funds_obligation_sign": "D"}


@pytest.fixture(scope="module")
def built(new_warehouse, tmp_path_factory):
    folder = tmp_path_factory.mktemp("gsd")
    simulate(folder, days=6, records=200, seed=3, last_day=DAY, formats=FORMATS, faults=False)

    send(folder, "0001", "gsd-137", 0, "07")
    send(folder, "0001", "gsd-1017", 1, "01", ("29", {"amount": "995100"}))
    send(folder, "0001", "gsd-1019", 1, ("26", {"amount": "1"}), ("25", {"amount": "99520050"}))
    send(folder, "0001", "gsd-1019", 2, "27", ("29", {"amount": "995,300.5"}), "17", "38", "39")

    send(folder, "0002", "gsd-1017", 0, "07", "01", ("03", {"initiated_by": "SUB"}))
    send(folder, "0002", "gsd-1019", 0, ("27", {"initiated_by": "SUB"}), funds("21", "100"))
    send(folder, "0002", "gsd-1018", 1, funds("50", "7"))

    fail = {"clearance_type": "F", "settlement_date": "2026-12-16"}
    send(folder, "0003", "gsd-1019", 0, obligation("18", 1, settlement_date="2026-12-15"))
    failed = obligation("23", 1, clearance_method="N")
    send(folder, "0003", "gsd-1019", 1, failed, obligation("18", 2, **fail))

    send(folder, "0005", "gsd-1019", 0, obligation("18", 2, **fail))
    send(folder, "0005", "gsd-1019", 2, obligation("18", 4, **fail))
    with new_warehouse(with_marts=True) as warehouse:
        run(warehouse, folder)
        yield warehouse


def values(warehouse, columns, mart, participant, rest=""):
    query = f"select {columns} from marts.{mart} where participant_id = %s {rest}"
    return [tuple(row.values()) for row in rows(warehouse, query, participant)]


@pytest.fixture
def ask(built, monkeypatch):
    monkeypatch.setenv("CLEARDAY_HOME", str(built.home.root))
    monkeypatch.setenv("CLEARDAY_DATABASE_URL", make_conninfo("", **built.parameters))

    def output(*arguments):
        result = CliRunner().invoke(build_app(), list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    return output


def test_simulated_days_have_fails_but_no_finding_and_no_break(built):
    checks = values(built, "check_name, reported, difference", "fct_gsd_reconciliation", "9501")
    assert len({name for name, reported, _ in checks if reported}) == 7
    assert {difference for *_, difference in checks} == {0}
    statuses = values(built, "distinct status", "fct_gsd_obligations", "9501")
    assert {status for (status,) in statuses} >= {"open", "cleared", "failed"}
    assert rows(built, "table marts.fct_findings") == []


def test_a_trade_that_began_in_a_137_goes_on_through_the_1017_and_the_1019(built):
    columns = "event, status_after, amount::text"
    assert values(built, columns, "fct_trade_events", "0001", "order by event_number") == [
        ("accepted", "uncompared", "995000.00"),
        ("compared", "compared", "995000.00"),
        ("money_recalculated", "compared", "995100.00"),
        ("pended", "forward_pending", "995100.00"),
        ("rate_reset", "forward_pending", "995200.50"),
        ("unpended", "compared", "995200.50"),
        ("money_recalculated", "compared", "995300.50"),
        ("netted", "netted", "995300.50"),
        ("coupon_paid", "netted", "995300.50"),
        ("forward_margined", "netted", "995300.50"),
    ]


def test_a_collateral_substitution_needs_no_action(built):
    assert values(built, "status", "fct_trades", "0002") == [("cancelled",)]
    others = "and kind not in ('gsd_break', 'missing_file')"
    assert values(built, "kind", "fct_action_items", "0002", others) == []


def test_status_tells_the_mornings_funds_from_the_afternoons(ask):
    day = json.loads(ask("status", "--date", "2026-12-15", "--json"))["day"]
    assert [
        (payment["source"], payment["settlement_date"], payment["amount"])
        for payment in day["payments"]
        if payment["participant_id"] == "0002" and payment["settlement_date"] == "2026-12-15"
    ] == [("GSD funds AM", "2026-12-15", "-100.00"), ("GSD funds PM", "2026-12-15", "-7.00")]


def test_a_fail_stays_one_item_under_each_new_id_and_is_shown(built, ask, tmp_path):
    item = "action_item_id, reference, opened_on", "fct_action_items", "0003"
    [(item_id, *facts)] = values(built, *item, "and kind = 'gsd_fail'")
    assert facts == ["B00002-1214", date(2026, 12, 15)]

    part = obligation("23", 2, remaining_quantity="400000")
    rest = obligation("18", 3, clearance_type="F", quantity="400000", amount="99000000000")
    spoilt = obligation("23", 9, clearance_method="?")
    run(built, send(tmp_path, "0003", "gsd-1019", 2, part, rest, spoilt))

    assert values(built, *item, "and kind = 'gsd_fail'") == [(item_id, "B00003-1214", facts[1])]
    assert values(built, *item, "and kind = 'rejected_record'")[0][1] == "B00009-1214"
    assert "fail B00003-1214 of 0003: deliver 400,000 9128283Q1, since 2026-12-15" in ask("status")
    earlier = json.loads(ask("status", "--date", "2026-12-15", "--json"))["day"]["fails"]["largest"]
    ours = [fail["obligation_id"] for fail in earlier if fail["participant_id"] == "0003"]
    assert ours == ["B00002-1214"]
    story = ask("trade", "b00002-1214")
    for line in "B00001-1214 failed", "B00002-1214 partly cleared", "B00003-1214 open", "GSD: Fail":
        assert line in story
    ask("report", "-o", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "fail B00003-1214 of 0003" in page
    assert "GSD reconciliation: " in page


def test_a_fail_whose_end_is_in_a_missing_file_is_open_once(built):
    found = values(built, "reference", "fct_action_items", "0005", "and kind = 'gsd_fail'")
    assert found == [("B00004-1214",)]


def test_the_figures_of_dtccs_worked_scenario(built):
    run(built, WORKED_SCENARIO)
    then = "and business_date < '2022-01-01' order by 1, 2"
    assert values(built, "settles_on, total_funds_obligation", "fct_gsd_funds", "9501", then) == [
        (date(2021, 9, 23), 0),
        (date(2021, 9, 23), 1_696_800),
        (date(2021, 9, 24), Decimal("-80869.80")),
    ]
    checks = "check_name, computed, is_break", "fct_gsd_reconciliation", "9501"
    assert ("tap", 1_615_950, False) in values(built, *checks, then)
    assert values(built, *checks, f"and is_break {then}") == [("position", -10_000_000, True)]


def test_tangled_nights_as_their_files_come_and_go(built, tmp_path):
    """Few ids in random records, so that nearly every file bears on the others."""
    chance = random.Random(2)
    paths = [
        send(tmp_path, "0004", name, day, *tangled(name, chance))
        for name in FORMATS
        for day in (-400, -3, -2, 0, 1)
    ]
    chance.shuffle(paths)
    loaded = run(built, *paths[4:])

    for path in paths[:4]:
        withdraw(built, [loaded.pop(chance.randrange(len(loaded)))])
        loaded += run(built, path)
        before = mart_contents(built)
        invoke_dbt(built, "run", "--full-refresh", "--select", TABLES)
        assert differences(before, mart_contents(built)) == {}
    items = values(built, "action_item_id", "fct_action_items", "0004")
    assert len(set(items)) == len(items) > 0


def tangled(format_name, chance):
    kinds = {"gsd-1017": "07 07 07 29 33", "gsd-1018": "50", "gsd-1019": "17 18 18 20 21 23 25 49"}
    for record_type in chance.choices(kinds[format_name].split(), k=20):
        fields = {
            "transaction_id": f"{chance.randrange(12):06}-1214",
            "original_transaction_id": f"{chance.randrange(3):06}-1214",
            "clearance_type": chance.choice("NFH"),
            "clearance_method": chance.choice("CNP"),
            "cusip": chance.choice(["9128283Q1", "9128283R9", "9128283S7"]),
            "quantity": str(chance.randrange(1, 9000)),
            "amount": str(chance.randrange(1, 9000)),
            **funds(record_type, chance.randrange(1, 100))[1],
        }
        known = get_format(format_name).details[record_type].fields
        yield record_type, {name: fields[name] for name in fields if name in known}
