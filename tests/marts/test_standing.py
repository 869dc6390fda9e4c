"""What each payment says of itself, as FICC's files are damaged, go missing and come."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest

from clearday.items import acts
from clearday.settings import Settings
from tests.support.files import DAY, Verbatim, make_file
from tests.support.items import first, listed, work
from tests.support.marts import assert_equals_full_rebuild
from tests.support.pipeline import execute, rows, run, withdraw

HOURS = {
    "gsd-137": 17,
    "gsd-1018": 16,
    "gsd-1017": 17,
    "gcf-752": 17,
    "gsd-1019": 22,
    "gcf-754": 22,
}
JUNK = Verbatim("junk")
ANOTHER = {"xref": "X2", "transaction_id": "000002-1214"}


@pytest.fixture
def send(tmp_path):
    def write(format_name, day, *records, at=None, participant="9501", first_day=DAY):
        moment = datetime.combine(first_day + timedelta(days=day), at or time(HOURS[format_name]))
        path = tmp_path / f"{format_name}_{participant}_{moment:%Y%m%d_%H%M}.dat"
        header = {"participant_id": participant, "created_at": moment}
        return make_file(path, format_name, *records, header=header)

    return write


def funds(record_type, total, **others):
    amounts = {"total_funds_obligation": total} | others
    return record_type, {f"{name}_sign": "C" for name in amounts if "sign" not in name} | amounts


def payments(warehouse, source, columns="amount, standing"):
    query = f"select settlement_date, {columns} from marts.fct_payments where source = %s"
    found = [tuple(row.values()) for row in rows(warehouse, query, source)]
    return {day.day: tuple(rest) for day, *rest in found}


def items(warehouse, kind, columns="reference"):
    query = f"select {columns} from marts.fct_action_items where kind = %s order by 1"
    return [tuple(row.values()) for row in rows(warehouse, query, kind)]


def close(warehouse, item_id):
    work(warehouse, item_id, acts.close("Agreed by phone", None))


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-300])
    return path


def test_an_unreadable_amount_leaves_its_day_incomplete_until_the_terms_come(empty, send):
    large = ANOTHER | {"quantity": "50000000"}
    later = {"transaction_id": "000003-1214", "settlement_date": "2026-12-18"}
    records = "07", "01", ("07", large | {"amount": JUNK}), ("01", ANOTHER), ("07", later)
    run(empty, send("gsd-1017", 0, *records))

    assert payments(empty, "GSD trades") == {17: (-995_000, "incomplete"), 18: (0, "estimated")}
    assert items(empty, "rejected_record", "amount_at_stake") == [(49_750_000,)]
    [reason] = rows(empty, "table marts.fct_payment_reasons")
    assert reason["action_item_id"] == first(empty, "kind = 'rejected_record'")
    assert reason["file_name"] in payments(empty, "GSD trades", "reasons")[17][0]

    run(empty, send("gsd-1017", 1, ("02", large | {"amount": "49750000"})))
    assert payments(empty, "GSD trades")[17] == (-50_745_000, "estimated")
    assert items(empty, "rejected_record") == []


def test_a_new_amount_that_cannot_be_read_leaves_its_day_incomplete_until_another(empty, send):
    def trade(day):
        return {"transaction_id": f"0000{day}-1214", "settlement_date": f"2026-12-{day}"}

    def new_amount(record_type, day, amount=JUNK):
        return record_type, {"transaction_id": trade(day)["transaction_id"], "amount": amount}

    compared = [("02", trade(day)) for day in (17, 18, 21, 22)]
    run(
        empty,
        send("gsd-137", 0, *compared, new_amount("33", 17)),
        send("gsd-1019", 0, new_amount("25", 18), new_amount("29", 21), new_amount("29", 22, None)),
    )
    doubted = dict.fromkeys((17, 18, 21), (-995_000, "incomplete"))
    assert payments(empty, "GSD trades") == doubted | {22: (-995_000, "estimated")}
    assert items(empty, "rejected_record", "amount_at_stake") == [(995_000,)] * 3

    run(empty, send("gsd-1019", 1, new_amount("29", 17, "996000"), new_amount("29", 18, "9.50")))
    found = payments(empty, "GSD trades")
    assert [found[day] for day in doubted] == [
        (-996_000, "estimated"),
        (Decimal("-9.50"), "estimated"),
        (-995_000, "incomplete"),
    ]


def test_funds_with_no_total_have_an_item_to_close(empty, send):
    run(empty, send("gsd-1019", 0, ("21", {"total_funds_obligation": None})))
    assert payments(empty, "GSD funds AM") == {15: (None, "incomplete")}

    close(empty, first(empty, "kind = 'rejected_record'"))
    assert payments(empty, "GSD funds AM") == {15: (None, "estimated")}


def test_closing_the_item_makes_a_payment_estimated_and_changes_no_amount(empty, send):
    run(empty, send("gsd-1019", 0, funds("21", "5", total_funds_obligation_sign="?")))
    assert payments(empty, "GSD funds AM") == {15: (None, "incomplete")}

    close(empty, first(empty, "kind = 'rejected_record'"))

    [(amount, standing, reasons)] = payments(
        empty, "GSD funds AM", "amount, standing, reasons"
    ).values()
    assert (amount, standing) == (None, "estimated")
    assert reasons.endswith("cannot be read. Its item was closed: Agreed by phone.")


@pytest.mark.parametrize("damage", [{"opening_balance": JUNK}, {"record_id": Verbatim("2?")}])
def test_nothing_is_checked_against_unreadable_funds(empty, send, damage):
    tap = {"next_day_tap": "7", "next_day_tap_sign": "C", "next_day_position": "0"}
    spoilt = "21", funds("21", "7", next_day_tap="7")[1] | damage
    run(
        empty,
        *(send(name, 0, ("20", tap), spoilt) for name in ("gsd-1019", "gcf-754")),
        send("gsd-1018", 1, funds("50", "7", opening_balance="7")),
        *(send(name, 1, funds("21", "7", opening_balance="7")) for name in ("gsd-1019", "gcf-754")),
    )

    for source in "GSD funds AM", "GCF funds":
        assert payments(empty, source) == {15: (None, "incomplete"), 16: (7, "final")}
    query = "select check_title from marts.fct_ficc_checks where result = 'break' and cusip is null"
    assert rows(empty, query) == []


def test_a_dropped_record_bears_on_the_day_that_it_names(empty, send):
    dropped = "07", ANOTHER | {"record_id": Verbatim("0?"), "settlement_date": "2026-12-21"}
    cancel = "03", {"record_id": Verbatim("?3"), "transaction_id": "000003-1214"}
    cancelled = "07", {"transaction_id": "000003-1214", "settlement_date": "2026-12-22"}
    run(empty, send("gsd-1017", 0, "07", "01", dropped, ("01", ANOTHER), cancelled, cancel))

    found = payments(empty, "GSD trades")
    assert (found[17], found[21]) == ((-995_000, "estimated"), (None, "incomplete"))
    assert found[22] == (None, "incomplete")
    assert items(empty, "dropped_records", "amount_at_stake") == [(995_000,)]


def test_a_trade_with_no_terms_bears_on_the_day_for_which_it_is_netted(empty, send):
    run(empty, send("gsd-1017", 0, "01"), send("gsd-1019", 0, "26"))
    run(empty, *(send("gsd-1019", day, "39") for day in (1, 2)), send("gsd-1019", 3, "17"))

    assert set(payments(empty, "GSD trades")) == {14, 15, 18}
    assert set(payments(empty, "GSD trades").values()) == {(None, "incomplete")}


def test_a_netted_trade_is_in_doubt_until_its_comparison_comes(empty, send):
    run(empty, send("gsd-1017", 0, "07", at=time(12)), send("gsd-1019", 0, "26"))
    assert payments(empty, "GSD trades") == {17: (-995_000, "incomplete")}
    assert items(empty, "trade_terms_missing") == [("000001-1214",)]

    run(empty, send("gsd-1017", 0, ("02", {"amount": "995000.07"})))
    assert payments(empty, "GSD trades") == {17: (Decimal("-995000.07"), "estimated")}
    assert items(empty, "trade_terms_missing") == []


def test_every_unread_record_is_accounted_for_and_has_an_item(empty, send):
    orphan = {"continuation": "2"}
    spoilt = {
        "gsd-1017": [("09", orphan), ("22", {"amount": JUNK})],
        "gsd-1019": [(kind, orphan) for kind in ("17", "18", "20", "23", "28", "49")],
        "gcf-754": [(kind, orphan) for kind in ("18", "20", "21", "28")],
    }
    run(empty, *(send(name, 0, *records) for name, records in spoilt.items()))

    assert len(items(empty, "rejected_record")) == sum(map(len, spoilt.values()))


def test_nobody_is_told_to_send_what_ficc_may_have(empty, send):
    advisory = "22", {"transaction_id": "000009-1214", "xref": "C1"}
    unrelated = "22", {"transaction_id": "000008-1214", "cusip": "9128283R9"}
    run(empty, send("gsd-1017", 0, advisory, unrelated, "09", ("07", {"amount": JUNK}), "01"))

    query = "select reference from marts.fct_action_items where what_to_do ~* 'submit|send it'"
    assert rows(empty, query) == [{"reference": "000008-1214"}]


def test_a_missing_night_is_an_item_until_it_comes(empty, send):
    run(empty, *(send("gsd-1019", day, funds("21", "5")) for day in (0, 2)))
    assert payments(empty, "GSD funds AM")[16] == (None, "incomplete")
    assert items(empty, "missing_file", "participant_id, opened_on") == [
        ("9501", date(2026, 12, 15))
    ]

    [late] = run(empty, send("gsd-1019", 1, funds("21", "6")))
    assert payments(empty, "GSD funds AM")[16] == (6, "final")
    assert items(empty, "missing_file") == []

    withdraw(empty, [late])
    run(empty)
    close(empty, first(empty, "kind = 'missing_file'"))
    assert payments(empty, "GSD funds AM")[16] == (None, "estimated")


def test_a_missing_file_stays_one_item_when_its_feed_misses_it_too(empty, send):
    settings = Settings.model_validate({"feeds": {"netting": {"pattern": "*gcf-754*"}}})
    run(empty, *(send("gcf-754", day, "21") for day in (0, 2)), settings=settings)
    of_the_day = "kind = 'missing_file' and opened_on = '2026-12-15'"
    before = set(listed(empty, of_the_day))

    execute(empty, "update ledger.feeds set first_expected_on = '2026-12-14'")
    [(item_id, item)] = listed(empty, of_the_day).items()
    assert (before, item["reference"]) == ({item_id}, "netting")


def test_one_entitys_missing_comparison_leaves_the_other_alone(empty, send):
    def day(number, participant):
        ids = {"transaction_id": f"00000{number}-1214", "settlement_date": "2026-12-22"}
        return send("gsd-1017", number, ("07", ids), ("02", ids), participant=participant)

    run(empty, day(0, "9501"), day(2, "9501"), *(day(number, "9502") for number in range(3)))

    query = "select participant_id, standing from marts.fct_payments where settlement_date = %s"
    found = {tuple(row.values()) for row in rows(empty, query, date(2026, 12, 22))}
    assert found == {("9501", "incomplete"), ("9502", "estimated")}


@pytest.mark.parametrize("spoil", [cut_short, lambda path: path.write_bytes(b"\x1f\x8b\x08junk")])
def test_a_refused_file_is_one_item_and_one_reason(empty, send, spoil):
    paths = [send("gsd-1019", day, "20", funds("21", "5")) for day in range(3)]
    whole = paths[1].read_bytes()
    spoil(paths[1])
    run(empty, *paths)

    assert payments(empty, "GSD funds AM")[16] == (None, "incomplete")
    [reason] = rows(empty, "table marts.fct_payment_reasons")
    assert reason["action_item_id"] == first(empty, "kind = 'refused_file'")
    assert items(empty, "missing_file") == []

    paths[1].write_bytes(whole)
    run(empty, paths[1])
    assert payments(empty, "GSD funds AM")[16] == (5, "final")


def test_a_refused_file_of_ours_bears_on_the_next_settlement(empty, tmp_path):
    run(empty, make_file(tmp_path / "trades_20261214.dat", "nscc-03701", {}))
    cut = make_file(tmp_path / "more_20261214.dat", "nscc-03701", {"xref": "A"}, {"xref": "B"})
    cut.write_bytes(cut.read_bytes()[:-50])
    run(empty, cut)

    assert payments(empty, "NSCC trades") == {15: (-18_725, "incomplete")}


def test_a_file_that_counts_more_than_its_senders_others_is_in_doubt(empty, send):
    def overcounted(path):
        path.write_bytes(path.read_bytes().replace(b"TRAIL00001", b"TRAIL00002"))
        return path

    habit = (overcounted(send("gsd-1019", day, "21", participant="9502")) for day in (0, 1))
    run(empty, send("gsd-1019", 0, "21"), overcounted(send("gsd-1019", 1, "20")), *habit)
    [reason] = rows(empty, "table marts.fct_payment_reasons")
    assert (reason["participant_id"], reason["settlement_date"].day) == ("9501", 16)
    assert reason["action_item_id"] == first(empty, "kind = 'file_may_be_cut'")

    run(empty, send("gsd-1019", 1, "20", "21"))
    assert rows(empty, "table marts.fct_payment_reasons") == items(empty, "file_may_be_cut") == []


def test_an_early_1018_is_final_once_the_evening_opens_on_it(empty, send):
    run(empty, *(send("gsd-1018", day, funds("50", "5"), at=time(14)) for day in (0, 1)))
    run(empty, send("gsd-1018", 2, funds("50", "5"), at=time(15, 30)))
    assert [standing for _, standing in sorted(payments(empty, "GSD funds PM").items())] == [
        (5, "estimated"),
        (5, "estimated"),
        (5, "final"),
    ]

    openings = enumerate(["5", "9"])
    run(empty, *(send("gsd-1019", n, funds("21", "0", opening_balance=on)) for n, on in openings))
    found = payments(empty, "GSD funds PM", "standing, reasons")
    assert found[14] == ("final", None)
    assert found[15][0] == "estimated"
    assert found[15][1].endswith("opens on 9.00.")


@pytest.mark.parametrize("order", [(0, 1, 4), (4, 0, 1), (1, 4, 0)])
def test_funds_of_a_good_friday_keep_their_own_day(empty, send, order):
    thursday = date(2026, 4, 2)
    for day in order:
        night = funds("21", str(day + 1))
        run(
            empty, *(send(name, day, night, first_day=thursday) for name in ("gsd-1019", "gcf-754"))
        )

    expected = {3: (1, "final"), 6: (2, "final"), 7: (5, "final")}
    assert payments(empty, "GSD funds AM") == payments(empty, "GCF funds") == expected


def test_an_obligation_that_is_due_opens_its_day(empty, send):
    thursday, due = date(2026, 4, 2), ("18", {"settlement_date": "2026-04-03"})
    run(empty, send("gsd-1019", 0, due, funds("21", "1"), first_day=thursday))
    assert payments(empty, "GSD funds AM") == {3: (1, "final")}

    run(empty, send("gsd-1019", 4, funds("21", "2"), first_day=thursday))
    assert items(empty, "missing_file", "opened_on") == [(date(2026, 4, 3),)]


def test_overlapping_files_count_a_record_once_in_any_order(empty, send):
    cancel_rejected = "10", ANOTHER
    whole = send("gsd-1017", 0, "07", "01", "03", cancel_rejected, at=time(12))
    [again] = run(empty, send("gsd-1017", 0, cancel_rejected, "07", "01", at=time(13)))
    run(empty, whole)

    events = "select record_type from marts.fct_trade_events order by event_number"
    assert [row["record_type"] for row in rows(empty, events)] == ["07", "01", "03"]
    assert payments(empty, "GSD trades") == {}
    assert len(rows(empty, "table marts.fct_trade_rejects")) == 1
    assert items(empty, "repeated_records") == []
    assert_equals_full_rebuild(empty)

    withdraw(empty, [again])
    run(empty)
    assert len(rows(empty, "table marts.fct_trade_rejects")) == 1


def test_an_old_record_that_comes_again_after_a_cancel_is_in_doubt(empty, send):
    untouched = "07", ANOTHER | {"settlement_date": "2026-12-18"}
    run(empty, send("gsd-1017", 0, "07", "01", untouched), send("gsd-1017", 1, "03"))
    [again] = run(empty, send("gsd-1017", 2, "07", "01", untouched))

    assert payments(empty, "GSD trades", "standing") == {17: ("incomplete",), 18: ("estimated",)}
    linked = {row["action_item_id"] for row in rows(empty, "table marts.fct_payment_reasons")}
    assert linked == {first(empty, "kind = 'repeated_records'")}

    withdraw(empty, [again])
    run(empty, send("gsd-1017", 2))
    assert payments(empty, "GSD trades") == {18: (0, "estimated")}


def test_uncompared_legs_stand_beside_the_amount(empty, send):
    repo = ANOTHER | {"transaction_type": "REPO", "price_method": "R", "price_or_rate": "4"}
    repo |= {"start_date": "2026-12-15", "start_amount": "100", "amount": "101.50"}
    run(empty, send("gsd-1017", 0, "07", ("07", repo)))

    assert payments(empty, "GSD trades", "amount, unconfirmed_to_pay, unconfirmed_to_receive") == {
        15: (0, 0, 100),
        17: (0, Decimal("995101.50"), 0),
    }
