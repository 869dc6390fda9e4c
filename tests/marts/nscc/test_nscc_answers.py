"""NSCC's answers, from files to marts and commands."""

import random
from datetime import date, time, timedelta

from clearday.cli.display.morning import print_morning
from clearday.cli.display.story import print_story
from clearday.pipeline.morning_view import view_now
from clearday.reports.export import export_sheets
from clearday.reports.story import read_story
from clearday.simulation import simulate
from clearday.warehouse.dbt import invoke_dbt
from tests.support.files import DAY, Verbatim, make_file
from tests.support.forms import autorouted
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import rows, run, withdraw

FORMATS = ("nscc-03701", "nscc-utc", "nscc-cts")
CUSIPS = ("037833100", "594918104")
TABLES = "source:nscc_utc+,config.materialized:stable_table"
EXECUTION_IDS = ("execution_id", "original_execution_id")
SETTLES = date(2026, 12, 15)


def pairs(warehouse, query):
    return dict(tuple(row.values()) for row in rows(warehouse, query))


def items(warehouse):
    query = "select kind, reference from marts.fct_action_items where service = 'NSCC'"
    return sorted(tuple(row.values()) for row in rows(warehouse, query))


def payment(warehouse, day=SETTLES):
    query = "select amount, standing, unconfirmed_to_pay from marts.fct_payments"
    [row] = rows(warehouse, f"{query} where settlement_date = %s", day)
    return tuple(row.values())


def listed(warehouse):
    query = "select kind, reference, amount_at_stake from marts.fct_action_items"
    return sorted(tuple(row.values()) for row in rows(warehouse, query))


def street(execution_id, quantity, **others):
    return answer(None, quantity, market="010", execution_id=execution_id) | others


def total(market, size, **others):
    return {"market": market, "purchase_quantity": size, "purchase_amount": size} | others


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
    assert position() == 1 + 8 + 16 + 32 + 64
    assert items(empty) == sorted([*always, ("nscc_pended", "HELD")])

    nothing = tmp_path / "next_day"
    nothing.write_text(autorouted([], day="20261215")[0])
    run(empty, nothing)
    always += [("nscc_not_returned", "LOST")]
    assert items(empty) == sorted([*always, ("nscc_pended", "HELD")])

    totals = [total("100", 1), total("100", 4), total("010", 16)]
    run(
        empty,
        make_file(tmp_path / "cts_20261214", "nscc-cts", *totals, "BO"),
        make_file(tmp_path / "utc_late_20261214", "nscc-utc", answer("HELD", 4)),
    )
    assert (position(), items(empty)) == (1 + 4 + 16 + 32 + 64, sorted(always))
    query = "select market, computed_quantity from marts.fct_nscc_reconciliation"
    assert pairs(empty, query) == {"100": 5, "010": 16}
    assert pairs(empty, "select quantity, amount from marts.fct_nscc_obligations") == {100: -18725}

    with empty.one_look() as connection:
        for reference in "kept", "street":
            print_story(read_story(connection, reference))
        print_morning(view_now(connection).day)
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
    assert advice.keys() == {"TAKEN"}
    assert payment(empty) == (-(1 + 2 + 4), "estimated", 0)
    assert "do not send it again" in advice["TAKEN"]


def test_corrections_replace_what_nscc_has_whoever_sent_them(empty, tmp_path):
    corrects = {"trade_report_type": "2"}
    ours = [sent("A", 1, cusip="037833109"), sent("A", 2, trade_type="C")]
    ours += [sent("B", 4), sent("B", 8, trade_type="C", cusip="037833109"), sent("C", 160)]
    answers = [answer("A", 1), answer("A", 2, **corrects), answer("B", 4)]
    answers += [answer("B", 8, **corrects), answer("C", 16), street("E1", 32)]
    answers += [street("E2", 64, original_execution_id="E1", **corrects)]
    run(
        empty,
        make_file(tmp_path / "ours_20261214", "nscc-03701", *ours),
        make_file(tmp_path / "utc_20261214", "nscc-utc", *answers),
    )
    assert payment(empty) == (-(2 + 8 + 16 + 64), "estimated", 0)
    assert ("nscc_terms_differ", "C", 144) in listed(empty)

    later = [street("E3", 128, original_execution_id="E2", **corrects)]
    later += [street("E4", 256, original_execution_id="E1", market="060", **corrects)]
    gross = [total("100", 31), total("010", 32 + 64 + 128), total("060", 256)]
    run(
        empty,
        make_file(tmp_path / "utc_2_20261214", "nscc-utc", *later),
        make_file(tmp_path / "cts_20261214", "nscc-cts", *(t | {"cycle": "3"} for t in gross)),
    )
    assert payment(empty) == (-(2 + 8 + 16 + 128 + 256), "incomplete", 0)
    assert [item for item in listed(empty) if item[0] != "rejected_record"] == [
        ("nscc_amendment_unmatched", "E4", 256),
        ("nscc_break", "nscc_corrections", 1 + 4 + 32 + 64),
        ("nscc_terms_differ", "C", 144),
    ]


def test_overlapping_output_counts_once_and_gives_no_warning(empty, tmp_path):
    first = [answer("A", 1, execution_id="E1"), street("E2", 2), street("E3", 4)]
    second = [street("E4", 8), *first, street("E3", 4)]
    summary = [total("100", 1, summary_id="S1"), total("010", 18, summary_id="S2")]
    order = ("BO", {"balance_order_id": "B1"})
    file_ids = run(
        empty,
        make_file(tmp_path / "utc_b_20261214", "nscc-utc", *second),
        make_file(tmp_path / "cts_b_20261214", "nscc-cts", order, *summary),
        make_file(tmp_path / "ours_20261214", "nscc-03701", sent("A", 1)),
    )
    file_ids += run(
        empty,
        make_file(tmp_path / "utc_a_20261214", "nscc-utc", *first),
        make_file(tmp_path / "cts_a_20261214", "nscc-cts", summary[0], order),
    )

    assert (payment(empty), listed(empty)) == ((-19, "estimated", 0), [])
    assert len(rows(empty, "table marts.fct_nscc_obligations")) == 1
    query = "select from marts.fct_findings where rule = 'FILE-REPEAT' and file_id = any(%s)"
    assert not rows(empty, query, file_ids)


def test_a_file_sent_again_is_in_doubt_until_nscc_answers(empty, tmp_path):
    run(
        empty,
        make_file(tmp_path / "ours_20261214", "nscc-03701", sent("A", 1), sent("B", 2)),
        make_file(tmp_path / "again_20261214", "nscc-03701", sent("A", 1)),
    )
    assert payment(empty) == (-4, "incomplete", 0)
    [reason] = rows(empty, "select action_item_id from marts.fct_payment_reasons")
    assert rows(empty, "select action_item_id from marts.fct_action_items") == [reason]

    run(empty, make_file(tmp_path / "utc_20261214", "nscc-utc", answer("A", 1, execution_id="1")))
    assert (payment(empty), listed(empty)) == ((-3, "estimated", 0), [])


def test_nothing_is_checked_against_an_unreadable_answer(empty, tmp_path):
    whole = [answer("A", 1, execution_id="E1"), street("E2", 2)]
    spoilt = whole[0] | {"principal_amount": Verbatim("?")}
    run(
        empty,
        make_file(tmp_path / "ours_20261214", "nscc-03701", sent("A", 1), sent("LOST", 4)),
        make_file(tmp_path / "utc_20261214", "nscc-utc", spoilt, whole[1]),
        make_file(tmp_path / "cts_20261214", "nscc-cts", total("100", 1), total("010", 2)),
    )
    lost = ("nscc_not_returned", "LOST", 4)
    assert listed(empty) == [lost, ("rejected_record", "utc_20261214", 1)]
    assert payment(empty) == (-3, "incomplete", 4)

    run(empty, make_file(tmp_path / "utc_again_20261214", "nscc-utc", *whole))
    assert (payment(empty), listed(empty)) == ((-3, "estimated", 4), [lost])


def test_an_unreadable_answer_holds_back_no_other_participants_record(empty, tmp_path):
    theirs = answer("A", 1, clearing_broker="00000502", principal_amount=Verbatim("?"))
    run(
        empty,
        make_file(tmp_path / "one_entity_20261214", "nscc-03701", sent("A", 8)),
        make_file(tmp_path / "other_entity_20261214", "nscc-utc", theirs),
        make_file(tmp_path / "next_output_20261215", "nscc-utc", street("E9", 1)),
    )
    assert ("nscc_not_returned", "A", 8) in listed(empty)


def test_another_entitys_summary_does_not_agree_for_this_one(empty, tmp_path):
    theirs = total("010", 2, participant_id="00000502")
    earlier = {"trade_date": "2026-12-11", "settlement_date": "2026-12-14"}
    run(
        empty,
        make_file(tmp_path / "cts_ours_20261211", "nscc-cts", total("010", 3, **earlier)),
        make_file(tmp_path / "waiting_20261214", "nscc-03701", sent("WAITS", 7)),
        make_file(
            tmp_path / "utc_theirs_20261214", "nscc-utc", street("E", 2, clearing_broker="502")
        ),
        make_file(tmp_path / "cts_theirs_20261214", "nscc-cts", theirs),
    )
    query = "select participant_id, standing from marts.fct_payments"
    query += " where settlement_date = '2026-12-15'"
    assert pairs(empty, query) == {"0501": "incomplete", "0502": "estimated"}

    run(empty, make_file(tmp_path / "cts_ours_20261214", "nscc-cts", total("010", 0)))
    assert pairs(empty, query)["0501"] == "estimated"


def test_a_lost_record_is_a_copy_once_its_resend_comes_with_the_answer(empty, tmp_path):
    run(
        empty,
        make_file(tmp_path / "lost_20261214", "nscc-03701", sent("TWICE", 6)),
        make_file(tmp_path / "no_answer_20261214", "nscc-utc", street("E8", 1)),
        make_file(tmp_path / "no_total_20261214", "nscc-cts", total("010", 1)),
    )
    run(
        empty,
        make_file(tmp_path / "resent_20261215", "nscc-03701", sent("TWICE", 6), sent("NEW", 1)),
        make_file(tmp_path / "answer_20261215", "nscc-utc", answer("TWICE", 6)),
    )
    query = "select file_name, is_copy from marts.fct_correspondent_trades where xref = 'TWICE'"
    assert pairs(empty, query) == {"lost_20261214": True, "resent_20261215": False}


def test_a_rejected_file_that_goes_out_again_unchanged_is_in_doubt(empty, tmp_path):
    run(
        empty,
        make_file(tmp_path / "first_20261214", "nscc-03701", sent("AGAIN", 9)),
        make_file(tmp_path / "rejects_20261214", "nscc-utc", answer("AGAIN", 9, code="05")),
        make_file(tmp_path / "second_20261215", "nscc-03701", sent("AGAIN", 9)),
    )
    assert payment(empty)[:2] == (None, "incomplete")

    run(empty, make_file(tmp_path / "accepts_20261215", "nscc-utc", answer("AGAIN", 9)))
    assert payment(empty) == (-9, "estimated", 0)


def test_a_day_with_no_output_between_two_that_have_it_is_incomplete(empty, tmp_path):
    def files(day):
        dates = {"trade_date": f"2026-12-{day}", "settlement_date": f"2026-12-{day + 1}"}
        return (
            make_file(tmp_path / f"ours_202612{day}", "nscc-03701", sent(f"N{day}", 1, **dates)),
            make_file(tmp_path / f"utc_202612{day}", "nscc-utc", answer(f"N{day}", 1, **dates)),
        )

    ours, late = files(15)
    run(empty, *files(14), ours, *files(16))
    assert listed(empty) == [("nscc_output_missing", "nscc-utc 2026-12-15", None)]
    standings = [payment(empty, date(2026, 12, day))[1] for day in (15, 16, 17)]
    assert standings == ["estimated", "incomplete", "estimated"]

    run(empty, late)
    assert (payment(empty, date(2026, 12, 16)), listed(empty)) == ((-1, "estimated", 0), [])


def test_a_mended_record_clears_its_item_with_or_without_a_control_number(empty, tmp_path):
    junk = {"price": Verbatim("junk")}
    spoilt = [sent(None, 1) | junk, sent(None, 1) | junk, sent(None, 2) | junk, sent("A", 4) | junk]
    run(empty, make_file(tmp_path / "ours_20261214", "nscc-03701", *spoilt, sent(None, 2)))
    assert (payment(empty), len(items(empty))) == ((-2, "incomplete", 0), 4)

    mended = [sent(None, 1), sent(None, 8), sent("A", 4)]
    run(empty, make_file(tmp_path / "mended_20261214", "nscc-03701", *mended))
    left = rows(empty, "select record_number from marts.fct_action_items order by 1")
    assert [row["record_number"] for row in left] == [2, 3]

    run(empty, make_file(tmp_path / "rest_20261215", "nscc-03701", sent(None, 1), sent(None, 2)))
    assert (payment(empty)[1], items(empty)) == ("incomplete", [])  # two files now share a record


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
    usual = {name: [tangled_record(name, chance) for _ in range(10)] for name in FORMATS}
    paths = [
        make_file(
            tmp_path / f"{name}_{DAY + timedelta(days=offset)}_{part}",
            name,
            *(tangled_record(name, chance) for _ in range(20)),
            *chance.sample(usual[name], 5),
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


def test_a_street_correction_finds_its_trade_wherever_the_files_have_it(empty, tmp_path):
    def correction(execution_id, quantity, of):
        return street(execution_id, quantity, original_execution_id=of, trade_report_type="2")

    def utc(name, *records):
        return make_file(tmp_path / name, "nscc-utc", *records)

    run(
        empty,
        utc("utc_10_20261214", correction("C", 4, of="B"), correction("Y", 32, of="X")),
        utc("utc_9_20261214", correction("B", 2, of="A"), street("A", 1)),
    )
    assert items(empty) == [("nscc_amendment_unmatched", "Y")]

    run(empty, utc("found_late_20261215", street("X", 16)))
    assert (payment(empty), items(empty)) == ((-4 - 32, "estimated", 0), [])


def test_what_cannot_be_made_out_of_an_answer_leaves_its_days_incomplete(empty, tmp_path):
    days = [SETTLES + timedelta(days=n) for n in range(4)]
    moved = {"original_execution_id": "A", "trade_report_type": "2", "settlement_date": days[1]}
    records = [
        street("A", 1),
        street("B", 2, **moved, principal_amount=Verbatim("?")),
        street("NO MONEY", 4, principal_amount=0, settlement_date=days[2]),
        street("NO CODE", 8, reject_code="0?", settlement_date=days[3]),
    ]
    run(empty, make_file(tmp_path / "damaged_20261214", "nscc-utc", *records))

    assert [payment(empty, day)[:2] for day in days] == [
        (amount, "incomplete") for amount in (-1, None, None, None)
    ]


def tangled_record(name, chance):
    xref, cusip = chance.choice([None, "A", "B", "C"]), chance.choice(CUSIPS)
    kind, side = chance.choice("0024"), chance.choice("1112")
    terms = {"trade_date": DAY - timedelta(days=chance.random() < 0.2)}
    if chance.random() < 0.03:
        terms["settlement_date"] = Verbatim("junk")
    if name == "nscc-cts":
        return terms | {"isin": f"US{cusip}0", "as_of": chance.choice([None, None, "S"])}
    terms["quantity"] = chance.randint(1, 2)
    if name == "nscc-03701":
        marks = {"2": {"trade_type": "C"}, "4": {"reversal": "R"}}.get(kind, {})
        return terms | marks | {"xref": xref, "cusip": cusip, "submitter_side": side}
    terms |= {"client_order_id": xref, "isin": f"US{cusip}0", "side": side}
    terms |= {name: chance.choice([None, *"123456"]) for name in EXECUTION_IDS}
    terms["market"] = chance.choice(["100", "100", "010"])
    return terms | {"trade_report_type": kind, "reject_code": chance.choice(["0", "0", "3", "30"])}
