"""NSCC's answers, from files to marts and commands."""

import random
from collections import Counter
from datetime import date, time, timedelta

from clearday.cli.display.story import print_story
from clearday.reports.actions import open_actions
from clearday.reports.export import export_sheets
from clearday.reports.story import read_story
from clearday.reports.wording import not_through_notes
from clearday.simulation import simulate
from clearday.warehouse.dbt import invoke_dbt
from tests.support.files import DAY, Verbatim, make_file
from tests.support.forms import autorouted
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import rows, run, withdraw

FORMATS = ("nscc-03701", "nscc-utc", "nscc-cts")
CUSIPS = ("037833100", "594918104")
TABLES = "source:nscc_utc+,config.materialized:stable_table"


def pairs(warehouse, query):
    return dict(tuple(row.values()) for row in rows(warehouse, query))


def items(warehouse):
    query = "select kind, reference from marts.fct_action_items where service = 'NSCC'"
    return sorted(tuple(row.values()) for row in rows(warehouse, query))


def sent(xref, quantity, **others):
    return {"xref": xref, "quantity": quantity, "price": "1"} | others


def answer(xref, quantity, code="00", **others):
    terms = {"quantity": quantity, "price": "1", "principal_amount": quantity}
    return {"client_order_id": xref, "reject_code": code} | terms | others


def test_a_day_as_its_files_come(empty, tmp_path, capsys):
    def position():
        [row] = rows(empty, "select net_quantity, net_amount from marts.fct_net_positions")
        assert row["net_amount"] == -row["net_quantity"]
        return row["net_quantity"]

    ours = [sent("KEPT", 1), sent("KEPT", 2, trade_type="C"), sent("HELD", 4), sent("LOST", 8)]
    run(empty, make_file(tmp_path / "ours_20261214", "nscc-03701", *ours))
    assert (position(), items(empty)) == (2 + 4 + 8, [])

    answers = [answer("KEPT", 1), answer("KEPT", 2, "4", trade_report_type="2")]
    answers += [answer("HELD", 4, "30"), answer("STREET", 16, market="010")]
    answers += [answer("EXCLUDED", 32, market="010", netting="3")]
    answers += [answer("ETMF", 64, market="010", security_type="19")]
    answers += [answer("GARBLED", 128, market="010", net_amount=Verbatim("?"))]
    run(empty, make_file(tmp_path / "utc_20261214", "nscc-utc", *answers))
    always = [("nscc_house_rejected", "KEPT"), ("rejected_record", "utc_20261214")]
    assert position() == 1 + 4 + 8 + 16 + 32 + 64
    assert items(empty) == sorted([*always, ("nscc_pended", "HELD")])

    nothing = tmp_path / "next_day"
    nothing.write_text(autorouted([], day="20261215")[0])
    run(empty, nothing)
    always += [("nscc_not_returned", "LOST")]
    assert items(empty) == sorted([*always, ("nscc_pended", "HELD")])

    totals = [
        {"market": market, "purchase_quantity": size, "purchase_amount": size}
        for market, size in [("100", 1), ("100", 4), ("010", 16)]
    ]
    run(
        empty,
        make_file(tmp_path / "cts_20261214", "nscc-cts", *totals, "BO"),
        make_file(tmp_path / "utc_late_20261214", "nscc-utc", answer("HELD", 4)),
    )
    assert (position(), items(empty)) == (1 + 4 + 8 + 16 + 32 + 64, sorted(always))
    query = "select market, computed_quantity from marts.fct_nscc_reconciliation"
    assert pairs(empty, query) == {"100": 5, "010": 16}
    assert pairs(empty, "select quantity, amount from marts.fct_nscc_obligations") == {100: -18725}

    with empty.one_look() as connection:
        for reference in "kept", "street":
            print_story(read_story(connection, reference))
        print(*not_through_notes(open_actions(connection, date.max)))
    shown = capsys.readouterr().out
    assert "rejected by NSCC: quantity (code 4)" in shown
    assert "Not through NSCC: 1 rejected, 1 not returned. First: KEPT" in shown
    assert "The trade stands as it was." in " ".join(shown.split())
    assert "answers no record of ours" in shown
    assert "ACCT123456" not in repr(mart_contents(empty))


def test_advice_on_what_is_sent_again_follows_what_counts(empty, tmp_path):
    first = [sent("LOST", 1), sent("REJECTED", 2), sent("TAKEN", 4, cusip="037833109")]
    again = [sent("LOST", 1, trade_time=time(11, 11)), sent("REJECTED", 2)]
    answers = {14: [answer("REJECTED", 2, "1"), answer("TAKEN", 4)]}
    answers[15] = [answer("LOST", 1), answer("REJECTED", 2)]
    run(
        empty,
        make_file(tmp_path / "ours_20261214", "nscc-03701", *first),
        make_file(tmp_path / "ours_20261215", "nscc-03701", *again),
        *(make_file(tmp_path / f"utc_202612{day}", "nscc-utc", *answers[day]) for day in answers),
    )

    advice = pairs(empty, "select reference, what_to_do from marts.fct_action_items")
    assert advice.keys() == {"LOST", "TAKEN"}
    assert "Both count in the position" in advice["LOST"]
    assert "do not send it again" in advice["TAKEN"]


def test_simulated_days_agree_until_faults_are_planted(empty, tmp_path):
    arguments = {"days": 3, "records": 400, "seed": 2, "formats": FORMATS}
    clean = run(empty, *simulate(tmp_path, last_day=date(2026, 11, 5), faults=False, **arguments))
    assert not rows(empty, "select * from marts.fct_findings where file_id = any(%s)", clean)
    assert {kind for kind, _ in items(empty)} == {
        *("nscc_house_rejected", "nscc_pended", "nscc_not_returned")
    }
    query = "select is_break, count(*) from marts.fct_nscc_reconciliation group by 1"
    assert pairs(empty, query).keys() == {False}

    arguments["seed"] = 3
    run(empty, *simulate(tmp_path, last_day=date(2026, 11, 19), **arguments))
    breaks = [reference for kind, reference in items(empty) if kind == "nscc_break"]
    with empty.connect() as connection, connection.transaction():
        sheets = {title: list(sheet.rows) for title, sheet in export_sheets(connection, None, None)}
    assert len(sheets["NSCC breaks"]) == len(breaks) > 0


def test_tangled_answers_as_their_files_come_and_go(empty, tmp_path):
    """Few control numbers in random records, so that nearly every file bears on the others."""
    chance = random.Random(5)
    paths = [
        make_file(
            tmp_path / f"{name}_{DAY + timedelta(days=offset)}_{part}",
            name,
            *(tangled_record(name, chance) for _ in range(25)),
        )
        for name, parts in zip(FORMATS, ("ab", "ab", "a"), strict=True)
        for part in parts
        for offset in range(3)
    ]
    chance.shuffle(paths)
    file_ids = run(empty, *paths[6:])

    for path in paths[:6]:
        withdraw(empty, [file_ids.pop(chance.randrange(len(file_ids)))])
        file_ids += run(empty, path)
        before = mart_contents(empty)
        invoke_dbt(empty, "run", "--full-refresh", "--select", TABLES)
        assert differences(before, mart_contents(empty)) == {}
        assert_positions_count_each_trade_once(empty)


def tangled_record(name, chance):
    xref, cusip = chance.choice([None, "A", "B", "C"]), chance.choice(CUSIPS)
    kind, side = chance.choice("0024"), chance.choice("1112")
    terms = {"trade_date": DAY - timedelta(days=chance.random() < 0.2)}
    if name == "nscc-cts":
        return terms | {"isin": f"US{cusip}0", "as_of": chance.choice([None, None, "S"])}
    terms["quantity"] = chance.randint(1, 2)
    if name == "nscc-03701":
        marks = {"2": {"trade_type": "C"}, "4": {"reversal": "R"}}.get(kind, {})
        return terms | marks | {"xref": xref, "cusip": cusip, "submitter_side": side}
    terms |= {"client_order_id": xref, "isin": f"US{cusip}0", "side": side}
    return terms | {"trade_report_type": kind, "reject_code": chance.choice(["0", "0", "3", "30"])}


def assert_positions_count_each_trade_once(warehouse):
    ours = rows(warehouse, "table marts.fct_correspondent_trades")
    answers = rows(warehouse, "table marts.fct_nscc_trades")
    counted = [r for r in ours if r["status"] != "superseded" and r["house_status"] != "rejected"]
    counted += [r for r in answers if r["outcome"] == "accepted" and not r["answers_file_id"]]
    expected = Counter()
    for row in counted:
        expected[row["cusip"]] += row["quantity"] if row["side"] == "BUY" else -row["quantity"]
    assert pairs(warehouse, "select cusip, net_quantity from marts.fct_net_positions") == expected
