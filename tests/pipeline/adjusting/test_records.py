"""What can be done to one record, of each kind of format, and what is refused."""

from datetime import date
from decimal import Decimal

import pytest

from clearday.core.errors import CleardayError
from clearday.core.text import as_text
from clearday.pipeline.adjusting.proposals import RefusedAdjustmentError
from clearday.pipeline.adjusting.retyping import settable, texts_of
from clearday.writing.encoding import field_encoder
from tests.support import pipeline
from tests.support.extensions import EXAMPLES, put_examples
from tests.support.files import OF_BYTES, Verbatim, make_record

ACCOUNT = "SECRET7654321"


def test_a_later_adjustment_takes_the_earlier_ones_place(ledger):
    file = ledger.load("a.dat", "nscc-03701", {"quantity": Verbatim("00000I000")}, {"xref": "B"})
    ledger.adjust(file, 1, "set", Quantity="1,000")
    ledger.adjust(file, 1, "set", price="$9.50", settlement_date="16-Dec-26")
    names = "quantity", "price", "settlement_date"
    assert [ledger.value(file, 1, n) for n in names] == [1000, Decimal("9.5"), date(2026, 12, 16)]
    [finding] = ledger.record(file, 1).findings
    assert "quantity to 1000 (was 00000I000)" in finding.found
    assert finding.override_reason == "ann: It is wrong"
    ledger.adjust(file, 1, "void")
    assert ledger.statuses(file, 1, 2) == ["voided", "accepted"]
    assert ledger.values("select xref from staging.nscc_03701__detail") == [("B",)]
    ledger.adjust(file, 1, "undo")
    assert (ledger.statuses(file, 1), ledger.value(file, 1, "quantity")) == (["rejected"], None)
    assert [one.rule for one in ledger.record(file, 1).findings if "ADJUST" in one.rule] == []


def test_two_adjustments_before_a_run_both_hold(ledger):
    file = ledger.load("a.dat", "nscc-03701", {})
    pipeline.adjust(ledger.warehouse, file, 1, "set", quantity="7")
    ledger.adjust(file, 1, "set", price="2")
    assert [ledger.value(file, 1, name) for name in ("quantity", "price")] == [7, 2]
    assert "quantity to 7 (was 100)" in ledger.record(file, 1).findings[0].found


def test_what_is_refused_stores_nothing(ledger):
    file = ledger.load("a.dat", "nscc-03701", {}, {"currency": "EUR"})
    for number, action, typed, words in [
        (1, "set", {"quantity": "lots"}, "bytes 41-49.*is not a number"),
        (1, "set", {"quantity": "1.5"}, "rounded"),
        (1, "set", {"quantity": "1M"}, "thousands or millions"),
        (1, "set", {"quantity": "100"}, "already"),
        (1, "set", {"trade_date": "01/02/2026"}, "2026-01-02 or 2026-02-01. Write it so.$"),
        (1, "set", {"quantty": "1"}, "Did you mean quantity"),
        (1, "set", {"xref": "a\nb"}, "cannot carry"),
        (1, "set", {"filler_5": "x"}, "only be blanked"),
        (1, "accept", {}, "is not rejected"),
        (1, "undo", {}, "no adjustment"),
        (3, "void", {}, "No record"),
    ]:
        with pytest.raises(CleardayError, match=words):
            pipeline.adjust(ledger.warehouse, file, number, action, **typed)
    with pytest.raises(RefusedAdjustmentError) as refusal:
        pipeline.adjust(ledger.warehouse, file, 2, "set", quantity="5")
    assert [(one.record, one.positions) for one in refusal.value.findings] == [(2, ((159, 161),))]
    assert ledger.values("select from ledger.audit_log where action like '%adjust%'") == []
    assert ledger.values("select state from ledger.loads") == [("published",)]
    pipeline.withdraw(ledger.warehouse, [file])
    with pytest.raises(CleardayError, match="is withdrawn"):
        pipeline.adjust(ledger.warehouse, file, 1, "void")


def test_a_dropped_record_gets_its_type_or_is_voided(ledger):
    stray = "07", {"record_id": Verbatim("ZZ"), "xref": "X2", "print_image": "AS PRINTED"}
    file = ledger.load("a.dat", "gsd-137", "07", stray, stray)
    second, third = (
        number for (number,) in ledger.values("select record_number from staging.gsd_137__unknown")
    )
    with pytest.raises(CleardayError, match="no known type"):
        ledger.adjust(file, second, "accept")
    with pytest.raises(CleardayError, match="Set xref too"):
        ledger.adjust(file, second, "set", record_id="7")
    ledger.adjust(file, second, "set", record_id="7", xref="X2", amount="2.5MM")
    ledger.adjust(file, third, "void")
    record = ledger.record(file, second)
    assert (record.status, record.record_type, record.print_image) == (
        "accepted",
        "07",
        "AS PRINTED",
    )
    assert ledger.value(file, second, "amount") == 2_500_000
    counts = "select records_read, records_dropped, records_voided from ledger.loads"
    assert ledger.values(f"{counts} where state = 'published'") == [(3, 0, 1)]


def test_a_key_is_set_in_the_overflow_too(ledger):
    file = ledger.load("a.dat", "gcf-752", ("07", {"transaction_id": None}))
    ledger.adjust(file, 2, "set", transaction_id="000009-1214", start_amount="5")
    assert "000009-1214" in ledger.record(file, 2).raw_overflow
    assert (ledger.statuses(file, 2), ledger.value(file, 2, "start_amount")) == (["accepted"], 5)


def test_a_row_of_a_table_is_set_cell_by_cell(ledger):
    file = ledger.load("book.csv", "book-trades", {}, {"reference": "X2", "amount": "lots"})
    assert "TABLE-003" in [one.rule for one in ledger.record(file, 3).findings]
    ledger.adjust(file, 3, "set", amount="(1,250.50)", **{"Buy/Sell": "sold"})
    record = ledger.record(file, 3)
    assert (record.status, [one.rule for one in record.findings]) == ("accepted", ["ADJUST-SET"])
    staged = "select reference, side, amount from staging.book_trades__trade order by 1"
    assert ledger.values(staged)[1] == ("X2", "SELL", Decimal("-1250.50"))


def test_voiding_the_first_of_two_contracts_lets_the_second_count(ledger):
    file = ledger.load("loans.dat", "loanet-input", {}, {"quantity": 5})
    assert ledger.statuses(file, 2, 3) == ["accepted", "rejected"]
    with pytest.raises(CleardayError, match="headers, trailers"):
        ledger.adjust(file, 1, "void")
    proposal = ledger.adjust(file, 2, "void")
    assert [change.after.status for change in proposal.changes] == ["voided", "accepted"]
    assert ledger.statuses(file, 2, 3) == ["voided", "accepted"]
    ledger.adjust(file, 3, "set", rebate_rate="-0.25%")
    assert [ledger.value(file, 3, n) for n in ("rebate_rate", "rebate_rate_sign")] == [0.25, "N"]


def test_an_asset_takes_its_lots_with_it(ledger):
    file = ledger.load("cb.dat", "cbrs-asset", *transfer("1"), *transfer("2"))
    assert set(ledger.statuses(file, 1, 2, 3, 4, 5, 6)) == {"accepted"}
    ledger.adjust(file, 1, "void")
    assert ledger.statuses(file, 1, 2, 3, 4) == ["voided", "voided", "voided", "accepted"]
    with pytest.raises(CleardayError, match="voided with record 1"):
        ledger.adjust(file, 2, "undo")
    ledger.adjust(file, 1, "undo")
    ledger.adjust(file, 1, "set", receiver_account="NEW7654321")
    assert set(ledger.statuses(file, 1, 2, 3)) == {"accepted"}
    accounts = "select receiver_account from staging.cbrs_asset__t order by record_number"
    assert ledger.values(accounts) == [("NEW7654321",)] * 2 + [(ACCOUNT,)] * 2
    shown = "select subject, details - 'texts' from ledger.audit_log"
    assert "7654321" not in str([ledger.values(shown), ledger.values("table ledger.findings")])
    assert "7654321" not in str(ledger.record(file, 1))


def test_lots_that_fall_together_are_mended_one_by_one(ledger):
    bad = {"acquisition_date": Verbatim("20269999")}
    file = ledger.load("cb.dat", "cbrs-asset", *transfer("1", bad, bad))
    with pytest.raises(RefusedAdjustmentError, match="only with another"):
        ledger.adjust(file, 1, "accept")
    ledger.adjust(file, 2, "set", acquisition_date="2020-01-02")
    assert set(ledger.statuses(file, 1, 2, 3)) == {"rejected"}
    ledger.adjust(file, 3, "accept")
    assert set(ledger.statuses(file, 1, 2, 3)) == {"accepted"}


def test_a_record_that_has_shifted_stays_hidden(ledger, tmp_path):
    ledger.load("cb.dat", "cbrs-asset", *transfer("1"))
    [sound] = tmp_path.glob("*/cb.dat")
    line = sound.read_text().splitlines()[0]
    (path := tmp_path / "shifted.dat").write_text(f"{line}\n{line[:60]}{' ' * 25}{line[60:-25]}\n")
    [file] = pipeline.run_without_marts(ledger.warehouse, path)
    assert ledger.record(file, 2).is_misaligned
    with pytest.raises(CleardayError, match="may have shifted"):
        ledger.adjust(file, 2, "accept")
    proposal = ledger.adjust(file, 2, "void")
    shown = [proposal, ledger.record(file, 2), ledger.values("table ledger.audit_log")]
    assert "7654" not in str(shown)


def test_every_kind_of_record_can_be_set_to_what_it_holds():
    for format_ in OF_BYTES.values():
        for name, layout in format_.latest.details.items():
            values = make_record(format_.name, name).values
            typed = {n: as_text(values[n]) for n in settable(layout) if values.get(n) is not None}
            for field, text in texts_of(format_.latest, layout, typed, None).items():
                assert text == field_encoder(layout, layout.fields[field])(values[field])


def test_a_firms_own_formats_are_adjusted_as_any(ledger):
    put_examples(ledger.warehouse.home)
    paths = (EXAMPLES.parent / "files" / name for name in ("fees.dat", "wires_20261214.csv"))
    for file in pipeline.run_without_marts(ledger.warehouse, *paths):
        amount = ledger.value(file, 2, "amount")
        ledger.adjust(file, 2, "set", amount="$77.50")
        assert ledger.value(file, 2, "amount") == Decimal("77.5") != amount
        ledger.adjust(file, 2, "void")
        assert (ledger.statuses(file, 2), ledger.value(file, 2, "amount")) == (["voided"], amount)


def transfer(serial, *lots):
    own = {"control_number": f"2026348000000{serial}", "receiver_account": ACCOUNT}
    parts = [("T", own | {"quantity": 50} | lot) for lot in lots or ({}, {})]
    return [("A", own | {"quantity": 100}), *parts]
