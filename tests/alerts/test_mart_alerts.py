"""Alerts that are read from the marts, from files that went through the whole pipeline."""

from datetime import date

import pytest

from clearday.alerts.causes import marts
from clearday.pipeline.build import build
from clearday.reports.file_list import file_facts
from clearday.settings import Settings
from tests.support.files import Verbatim, make_file
from tests.support.pipeline import rows, run, withdraw

pytestmark = pytest.mark.with_marts


def make_files(folder):
    trades = [{"xref": "GOOD"}, {"xref": "BAD", "settlement_date": Verbatim("junk")}]
    make_file(folder / "nscc 20261214", "nscc-03701", *trades)
    make_file(folder / "gsd", "gsd-137", ("07", {"amount": "25000000.00"}))
    funds = {"total_funds_obligation": "12.34", "total_funds_obligation_sign": "C"}
    make_file(folder / "gcf", "gcf-754", ("21", funds))
    request = {"record_content": "04", "settlement_date": "2026-12-17"}  # due on January 1
    make_file(folder / "cbrs_20261217", "cbrs-asset", request)
    breaks = [{"xref": f"L{n}", "comparison_result": "W", "quantity": n + 1} for n in range(500)]
    make_file(folder / "loans", "loanet-output", *breaks, day=date(2026, 12, 14))


def test_each_kind_is_raised_once_with_its_money_and_command_and_cleared(
    watch, tmp_path, monkeypatch
):
    make_files(tmp_path)
    run(watch.warehouse, tmp_path)
    watch.execute("update ledger.receipts set received_at = '2026-12-17 09:00'")
    assert watch.at("2026-12-17 12:00") == [
        "nscc 20261214: 1 of 2 records rejected ($18,725.00)",
        "GCF does not reconcile for 9501 on 2026-12-14 ($12.34)",
        "GSD: Uncompared trade 000001-1214, open since 2026-12-14 ($25,000,000.00)",
    ]
    rejects, gcf, trade = (body.rpartition("Look closer: ")[2] for body in watch.bodies)
    assert rejects == "clearday record 'nscc 20261214' 2"
    assert trade == "clearday trade 000001-1214"
    [reconciliation_break] = rows(watch.warehouse, gcf.split('"')[1])
    assert reconciliation_break["check_name"] == "total_funds"

    with monkeypatch.context() as patch:
        patch.delattr(marts, "find")  # a poll with nothing new reads no mart
        assert watch.at("2026-12-17 12:05") == []

    assert watch.at("2026-12-28 12:00") == []
    assert watch.at("2026-12-29 12:00") == ["Cost basis for 20263480000001 is due by 2027-01-01"]

    aged = {"action_age_days": 1}
    assert watch.at("2026-12-29 12:05", **aged) == [
        "501 large or ageing action items ($95,518,725.00)"
    ]

    files = rows(watch.warehouse, "select file_id from ledger.files where file_name = 'gcf'")
    withdraw(watch.warehouse, [files[0]["file_id"]], "Sent by mistake")
    assert watch.at("2026-12-29 12:10", **aged) == []  # the marts do not show it yet
    build(watch.warehouse, Settings())
    assert watch.at("2026-12-29 12:15", **aged) == [
        "Cleared: GCF does not reconcile for 9501 on 2026-12-14 ($12.34)"
    ]


def test_reversed_gcf_signs_are_one_alert_and_one_item_until_the_setting_changes(watch, tmp_path):
    long = {"next_day_position_sign": "L"}
    for day in (date(2026, 12, 14), date(2026, 12, 15)):
        repos = [
            record
            for number, cusip in enumerate(["371487AL3", "371487AH2"])
            for record in (
                ("17", {"cusip": cusip, "transaction_id": f"{number:06}-{day:%m%d}"}),
                ("20", {"cusip": cusip} | long),
                ("18", {"cusip": cusip, "amount": "100000000.00", "amount_sign": "L"}),
            )
        ]
        make_file(tmp_path / f"gcf {day}", "gcf-754", *repos, "21", day=day)
    items = "select what_to_do from marts.fct_action_items where kind = 'gcf_break'"
    title = "GCF positions of 9501 have the opposite sign ($400,000,000.00)"

    run(watch.warehouse, tmp_path)
    [item] = rows(watch.warehouse, items)
    assert watch.at("2026-12-15 20:00") == [title]
    assert "gcf_long_side" in item["what_to_do"]
    assert "gcf_long_side" in watch.bodies[0]

    watch.settings = {"gcf_long_side": "repo"}
    build(watch.warehouse, Settings(**watch.settings))
    assert rows(watch.warehouse, items) == []
    assert watch.at("2026-12-15 20:05") == [f"Cleared: {title}"]


def test_a_files_alert_clears_with_the_last_of_its_rejects_to_be_made_good(watch, tmp_path):
    def send(name, *trades):
        run(watch.warehouse, make_file(tmp_path / name, "nscc-03701", *trades))
        watch.execute("update ledger.receipts set received_at = '2026-12-14 09:00'")
        return watch.at("2026-12-14 12:00")

    def page_says_so():
        with watch.warehouse.one_look() as look:
            return file_facts(look, 1)["are_rejects_mended"]

    spoilt = [{"xref": xref, "settlement_date": Verbatim("junk")} for xref in "AB"]
    title = "first_20261214: 2 of 2 records rejected"
    assert send("first_20261214", *spoilt) == [f"{title} ($37,450.00)"]
    assert (send("second_20261214", {"xref": "A"}), page_says_so()) == ([], False)
    assert send("third_20261214", {"xref": "B"}) == [f"Cleared: {title} ($18,725.00)"]
    assert page_says_so()
