"""The marts depend only on which files are loaded, whatever way they came."""

import random
import shutil
from datetime import date, timedelta
from itertools import groupby

import pytest

from clearday.layouts import get_format
from clearday.pipeline.build import build
from clearday.settings import Settings
from clearday.simulation import CURRENT_FORMATS, simulate
from clearday.warehouse.dbt import invoke_dbt
from tests.support.files import DAY, make_file
from tests.support.marts import assert_equals_full_rebuild, differences, mart_contents
from tests.support.pipeline import reinstate, replay, rows, run, stage, withdraw

pytestmark = pytest.mark.with_marts

# These tell of every file received, and not only of the loaded ones.
ABOUT_ARRIVALS = ("fct_files", "fct_findings", "fct_feed_arrivals", "fct_action_items")
RECORD_TYPES = {
    "gsd-137": "01 01 02 03 06 07 07 09 13 22 22 22 24 32 33",
    "gcf-752": "01 03 07 09 22",
    "gcf-754": "17 20 21 26 26 27 28 39",
}
TRADE_TABLES = "source:gsd_137+,config.materialized:stable_table"


def test_simulated_days_dealt_into_runs_in_any_order(warehouse, new_warehouse, tmp_path):
    chance = random.Random(4)
    arguments = {"seed": 4, "last_day": date(2026, 12, 1), "formats": CURRENT_FORMATS}
    paths = simulate(tmp_path / "days", days=6, records=500, **arguments)
    dealt = paths + chance.sample(paths, 4)
    dealt += [shutil.copy(path, f"{path}.again") for path in chance.sample(paths, 3)]
    chance.shuffle(dealt)

    withdrawn = []
    for turn in range(5):
        staged = stage(warehouse, *dealt[turn::5])
        withdrawn.append(chance.choice(list(loaded_files(warehouse)) or staged))
        withdraw(warehouse, withdrawn[-1:], "dealt out")
        build(warehouse, Settings())
        if turn == 2:
            assert_equals_full_rebuild(warehouse)
    reinstate(warehouse, withdrawn[:2])
    replay(warehouse, chance.sample(list(loaded_files(warehouse)), 3))
    run(warehouse)

    statuses = {row["status"] for row in rows(warehouse, "select status from marts.fct_files")}
    assert statuses >= {"loaded", "duplicate", "superseded", "withdrawn"}
    assert_equals_full_rebuild(warehouse)
    with new_warehouse() as in_one_run:
        run(in_one_run, *(tmp_path / "days" / name for name in loaded_files(warehouse).values()))
        expected = business_marts(in_one_run)
    assert [mart for mart in expected if not expected[mart]] == [
        "fct_adjustments",
        "fct_mended_files",
    ]
    assert differences(business_marts(warehouse), expected) == {}


def test_tangled_trades_as_their_files_come_and_go(warehouse, tmp_path):
    """Few ids and references in random records, so that nearly every file bears on the others."""
    chance = random.Random(1)
    days = [DAY + timedelta(days=offset) for offset in (-800, -400, 0, 1, 2, 3, 4)]
    paths = [
        tangled_file(tmp_path, format_name, day, chance)
        for format_name in RECORD_TYPES
        for day in days
    ]
    chance.shuffle(paths)
    run(warehouse, *paths[6:])

    for path in paths[:6]:
        withdraw(warehouse, [chance.choice(list(loaded_files(warehouse)))], "dealt out")
        run(warehouse, path)
        before = mart_contents(warehouse)
        invoke_dbt(warehouse, "run", "--full-refresh", "--select", TRADE_TABLES)
        assert differences(before, mart_contents(warehouse)) == {}

    assert_statuses_follow_the_lifecycle(warehouse)


def assert_statuses_follow_the_lifecycle(warehouse):
    """The SQL takes short cuts, so step through each trade as the manual tells it."""
    events = rows(warehouse, "select * from marts.fct_trade_events order by trade_id, event_number")
    assert len({event["status_after"] for event in events}) == 9
    for _, history in groupby(events, key=lambda event: event["trade_id"]):
        status = "unknown"
        for event in history:
            status = next_status(status, event["record_type"], event["event"])
            assert event["status_after"] == status, event


def next_status(status, record_type, event):
    has_ended = status in ("cancelled", "replaced", "deleted")
    match record_type:
        case "22" if status == "unknown":
            return "advisory"
        case "07" if has_ended or status in ("unknown", "advisory"):
            return "uncompared"
        case "01" | "02" if status in ("unknown", "advisory", "uncompared"):
            return "compared"
        case "26" | "27" | "17" if not has_ended:
            return {"26": "forward_pending", "27": "compared", "17": "netted"}[record_type]
        case "03" | "24":
            return event
    return status


def tangled_file(folder, format_name, day, chance):
    records = []
    for record_type in chance.choices(RECORD_TYPES[format_name].split(), k=40):
        layout = get_format(format_name).details[record_type]
        fields = {"xref"} if record_type == "09" else layout.fields.keys()
        values = {
            "transaction_id": f"{chance.randrange(50):06}-1214",
            "xref": f"R{chance.randrange(25)}",
            "contra_xref": f"R{chance.randrange(25)}",
            "additional_contra_xref": f"R{chance.randrange(25)}",
            "command": chance.choice(["REPL", "CAN" if record_type == "03" else "INST"]),
            "cusip": chance.choice(["371487AL3", "371487AH2"]),
            "settlement_date": DAY + timedelta(days=chance.randrange(1, 9)),
            "deleted_tonight": chance.random() < 0.5,
            "total_funds_obligation": chance.randrange(1, 100),
            "total_funds_obligation_sign": "C",
        }
        records.append((record_type, {name: values[name] for name in values.keys() & fields}))
    return make_file(folder / f"{format_name}_{day}", format_name, *records, day=day)


def loaded_files(warehouse):
    query = "select file_id, file_name from ledger.files where status = 'loaded' order by 1"
    return {row["file_id"]: row["file_name"] for row in rows(warehouse, query)}


def business_marts(warehouse):
    contents = mart_contents(warehouse, without_columns="file_id$")
    return {mart: found for mart, found in contents.items() if mart not in ABOUT_ARRIVALS}
