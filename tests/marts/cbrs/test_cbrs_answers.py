"""A week of CBRS input and output, with one transfer for each thing that can happen."""

import random
from datetime import date, timedelta

import pytest

from clearday.cli.display.run_summary import print_files
from clearday.cli.display.story import print_story
from clearday.ledger import files
from clearday.reports.story import read_story
from clearday.warehouse.dbt import invoke_dbt
from tests.support.files import DAY, Verbatim, make_file
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import rows, run, withdraw

pytestmark = pytest.mark.with_marts

MON, TUE, WED, THU = (DAY + timedelta(days=offset) for offset in range(4))
CBRS_TABLES = "source:cbrs_output+,config.materialized:stable_table"
THEIRS = {"submitter_id": "00000777", "contra_id": "00000501"}
REJECTED = {"system_action": "3", "system_reject_reason": "01"}
CHANGED = {"system_action": "2"}
REJECT = {"record_content": "03", "reject_reason": "01"}
REQUEST = {"record_content": "04"}
CORRECTION = {"record_content": "02"}
DUE_TUESDAY = {"initiated_date": "2026-11-30", "settlement_date": "2026-11-30"}
PRESENTED = {"transaction_type": "41", "control_number": "34800777ACCT987654"}
UNKNOWN_COST = {"zero_basis_code": "02", "current_cost": 0, "original_cost": 0, "exchange_rate": 0}
IBM = {"cusip": "459200101"}
ON_LOTS = {"record_content", "transaction_type", "control_number", "submitter_id", "contra_id"}
ON_LOTS |= {"cusip", "system_action"}


def package(types, name, values, lot):
    asset = {"transaction_type": "10", "control_number": name, "acats_sequence": None} | values
    if asset.get("record_content") in ("03", "04"):
        return [(types[0], asset)]
    return [(types[0], asset), (types[1], {k: asset[k] for k in ON_LOTS & asset.keys()} | lot)]


def sent(name, values=None, **lot):
    return package(("A", "T"), name, values or {}, lot)


def back(name, values=None, **lot):
    return package(("AO", "TO"), name, values or {}, lot)


INPUT = {
    MON: [
        *sent("DELIVERED"),
        *sent("CHANGED"),
        *sent("RENUMBERED", IBM),
        *sent("REJECTED", DUE_TUESDAY),
        *sent("BAD LOT"),
        *sent("LOST", DUE_TUESDAY),
        *sent("RESENT", DUE_TUESDAY),
        *sent("MENDED"),
        *sent("NEXT DAY"),
        *sent("TWICE") * 2,
        *sent("FAILED TWICE", currency="???"),
        *sent("FAILED HERE", currency="???"),
        *sent("PADDED"),
        *sent("RETYPED"),
        *sent("ASKED", REQUEST),
        *sent("ASKED IN VAIN", REQUEST),
    ],
    TUE: [*sent("MENDED"), *sent("REFUSED", REJECT), *sent("CORRECTED", REJECT)],
    WED: sent("RESENT", DUE_TUESDAY),
    THU: sent("TOO SOON"),
}
OUTPUT = {
    MON: [
        *back("DELIVERED", DUE_TUESDAY),
        ("TO", {"system_action": "3", "system_reject_reason": "04", "control_number": "STRAY"}),
        *back("CHANGED", CHANGED | IBM | {"cusip_status": "1"}),
        *back("OTHER", CHANGED | IBM | {"control_number_status": "1"}),
        *back("REJECTED", REJECTED | {"cusip": "*********", "cusip_status": "2"}),
        *back(
            "BAD LOT",
            REJECTED | {"system_reject_reason": "02"},
            system_reject_reason="01",
            acquisition_date=Verbatim("********"),
            acquisition_date_status="2",
        ),
        *back("MENDED", REJECTED, system_reject_reason="02"),
        *back("TWICE"),
        *back("TWICE", REJECTED, system_reject_reason="02"),
        *back("FAILED TWICE", REJECTED, system_reject_reason="02"),
        *back("FAILED HERE"),
        *back("PADDED"),
        *back("RETYPED"),
        *back("NO INPUT"),
        *back("ASKED", REQUEST),
        *back("RECEIVED", THEIRS, **UNKNOWN_COST),
        *back("REFUSED", THEIRS),
        *back("CORRECTED", THEIRS),
        *back("OTHER TYPE", {"contra_id": "00000501", "submitter_firm_type": "DTCPRT"}),
        *back("", THEIRS | PRESENTED),
    ],
    TUE: [
        *back("MENDED"),
        *back("NEXT DAY"),
        *back("REFUSED", REJECT),
        *back("CORRECTED", REJECT),
        *back("PADDED".ljust(30, "0"), THEIRS | REJECT),
        *back("RETYPED", THEIRS | REQUEST | {"transaction_type": "07"}),
        *back("ASKED IN VAIN", THEIRS),
    ],
    WED: [*back("RESENT", DUE_TUESDAY), *back("CORRECTED", THEIRS | CORRECTION)],
    THU: [],
}
TRANSFERS = {
    "DELIVERED": ("outbound", "sent", "delivered", None),
    "CHANGED": ("outbound", "sent", "changed", "cusip"),
    "RENUMBERED": ("outbound", "sent", "changed", "control_number"),
    "REJECTED": ("outbound", "sent", "rejected", "invalid field: cusip"),
    "BAD LOT": ("outbound", "sent", "rejected", "invalid field: lot acquisition_date"),
    "LOST": ("outbound", "sent", "not_returned", None),
    "RESENT": ("outbound", "sent", "delivered", None),
    "MENDED": ("outbound", "sent", "delivered", None),
    "NEXT DAY": ("outbound", "sent", "delivered", None),
    "TWICE": ("outbound", "sent", "rejected", "invalid field"),
    "FAILED HERE": ("outbound", "sent", "delivered", None),
    "NO INPUT": ("outbound", "sent", "delivered", None),
    "TOO SOON": ("outbound", "sent", None, None),
    "PADDED": ("outbound", "firm_rejected", "delivered", None),
    "RETYPED": ("outbound", "requested", "delivered", None),
    "ASKED": ("inbound", "requested", "delivered", None),
    "ASKED IN VAIN": ("inbound", "sent", "not_returned", None),
    "RECEIVED": ("inbound", "sent", None, None),
    "REFUSED": ("inbound", "firm_rejected", "delivered", None),
    "CORRECTED": ("inbound", "corrected", "delivered", None),
    "OTHER TYPE": ("inbound", "sent", None, None),
    "34800777****7654": ("inbound", "sent", None, None),
}


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cbrs")
    return [
        make_file(folder / f"{name}_{day}.dat", name, *records, day=day)
        for name, days in (("cbrs-asset", INPUT), ("cbrs-output", OUTPUT))
        for day, records in days.items()
    ]


@pytest.fixture(scope="module")
def week(new_warehouse, paths):
    with new_warehouse(with_marts=True) as warehouse:
        run(warehouse, *paths)
        yield warehouse


def by_first(warehouse, query):
    found = [tuple(row.values()) for row in rows(warehouse, query)]
    assert len({row[0] for row in found}) == len(found)
    return {row[0]: row[1:] for row in found}


def test_each_transfer_has_its_direction_and_fate(week):
    query = """select control_number, direction, status, house_status, house_reason
        from marts.fct_cost_basis_transfers"""
    assert by_first(week, query) == TRANSFERS


def test_what_was_rejected_or_lost_was_not_sent_in_time(week):
    query = "select control_number, first_sent_on from marts.fct_cost_basis_transfers where is_late"
    assert by_first(week, query) == {"REJECTED": (None,), "LOST": (None,), "RESENT": (WED,)}


def test_lots_count_once_and_stay_as_we_sent_them(week):
    query = "select control_number, cusip, current_cost, exchange_rate from marts.fct_tax_lots"
    lots = by_first(week, query)
    assert lots.keys() == TRANSFERS.keys() - {"ASKED"}
    assert lots["CHANGED"][0] == lots["REJECTED"][0] == "037833100"
    assert lots["RECEIVED"][1:] == (None, None)


def test_items_and_their_advice_follow_our_side(week):
    query = "select reference, kind, what_to_do, deadline from marts.fct_action_items"
    items = by_first(week, query)
    assert {name: item[0].removeprefix("cost_basis_") for name, item in items.items()} == {
        **dict.fromkeys(["REJECTED", "BAD LOT", "TWICE"], "house_rejected"),
        **dict.fromkeys(["RECEIVED", "CORRECTED", "ASKED IN VAIN", "OTHER TYPE"], "received"),
        "34800777****7654": "received",
        "LOST": "not_returned",
        "FAILED TWICE": "rejected_record",
        **dict.fromkeys(["PADDED", "REFUSED"], "rejected"),
        **dict.fromkeys(["RETYPED", "ASKED"], "requested"),
    }
    assert all("Send" in items[name][1] for name in ("PADDED", "RETYPED"))
    assert all("Chase" in items[name][1] for name in ("REFUSED", "ASKED"))
    assert (items["RECEIVED"][2], items["CORRECTED"][2]) == (WED, date(2026, 12, 18))


def test_sending_again_what_did_not_get_through_is_no_repeat(week, capsys):
    assert rows(week, "select * from marts.fct_findings where rule = 'FILE-REPEAT'") == []
    assert rows(week, "table ledger.repeats")
    with week.connect() as connection:
        print_files(connection, files.get(connection, range(100)), 0, ())
    assert "count twice" not in capsys.readouterr().out


def test_a_record_that_failed_here_and_there_says_so(week):
    query = "select what_to_do from marts.fct_action_items where reference = 'FAILED TWICE'"
    assert "CBRS rejected it too" in rows(week, query)[0]["what_to_do"]


def test_no_mart_shows_an_account(week):
    shown = str(mart_contents(week))
    assert "****0172" in shown
    assert [each for each in ("RCV4400172", "DLV9100458", "ACCT987654") if each in shown] == []


def test_trade_tells_the_fate_of_a_control_number(week, capsys):
    with week.connect() as connection:
        print_story(read_story(connection, "rejected"))
    shown = capsys.readouterr().out
    assert "CBRS on our last valid record: rejected (invalid field: cusip)" in shown
    assert f"cbrs-output_{MON}.dat, record 9" in shown
    assert "Rejected by CBRS" in shown


def test_files_that_come_late_and_go_give_what_a_rebuild_does(week, warehouse, paths):
    dealt = random.Random(3).sample(paths, len(paths))
    for turn in (dealt[:3], dealt[3:5], dealt[5:7], dealt[7:]):
        run(warehouse, *turn)
    expected, found = (mart_contents(each, "file_id$") for each in (week, warehouse))
    assert differences(found, expected).keys() <= {"fct_files", "fct_feed_arrivals"}

    names = "select file_name, file_id from marts.fct_files"
    for gone in ([paths[-1], paths[-2], paths[-3]], [paths[0]]):
        withdraw(warehouse, [by_first(warehouse, names)[path.name][0] for path in gone])
        run(warehouse)
        before = mart_contents(warehouse)
        invoke_dbt(warehouse, "run", "--full-refresh", "--select", CBRS_TABLES)
        assert differences(before, mart_contents(warehouse)) == {}


def test_a_package_that_stands_in_several_files_of_a_day_counts_once(warehouse, tmp_path):
    def output(name, *packages):
        return make_file(tmp_path / name, "cbrs-output", *(one for p in packages for one in p))

    ours = make_file(tmp_path / f"in_{MON}", "cbrs-asset", *sent("ONCE"), *sent("TWICE") * 2)
    theirs, twice = back("THEIRS", THEIRS), back("TWICE")
    query = "select control_number, version_count from marts.fct_cost_basis_transfers"

    run(warehouse, ours, output("b", back("ONCE"), theirs, twice, twice))
    first = run(warehouse, output("a", twice, theirs, back("ONCE"), back("NEW", THEIRS)))

    assert by_first(warehouse, query) == {"ONCE": (1,), "TWICE": (2,), "THEIRS": (1,), "NEW": (1,)}
    assert not rows(warehouse, "select from marts.fct_findings where rule = 'FILE-REPEAT'")

    withdraw(warehouse, first)
    run(warehouse)
    assert by_first(warehouse, query) == {"ONCE": (1,), "TWICE": (2,), "THEIRS": (1,)}
