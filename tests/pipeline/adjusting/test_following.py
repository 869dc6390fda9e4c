"""An adjustment follows its record, and touches no other."""

from datetime import date

from clearday.ledger.backup import back_up
from clearday.ledger.restoring import restore_ledger
from tests.support import pipeline

NAME = "trades_20261214.dat"


def trades(ledger, name, references, **options):
    return ledger.load(name, "nscc-03701", *({"xref": one} for one in references), **options)


def counted(ledger):
    """The references that count, by file."""
    return dict(
        ledger.values("""
            select file_id, string_agg(xref, '' order by record_number)
            from ledger.files inner join staging.nscc_03701__detail using (load_id)
            where status = 'loaded'
            group by file_id
        """)
    )


def test_it_follows_into_a_grown_file_and_back(ledger):
    part = trades(ledger, NAME, "ABB")
    ledger.adjust(part, 3, "void")
    ledger.adjust(part, 1, "set", xref="Z")
    whole = trades(ledger, NAME, "ABBBC")
    assert counted(ledger) == {whole: "ZBBC"}
    ledger.adjust(whole, 1, "undo")
    ledger.adjust(whole, 2, "void")
    ledger.adjust(whole, 5, "void")
    pipeline.withdraw(ledger.warehouse, [whole])
    pipeline.publish(ledger.warehouse)
    assert counted(ledger) == {part: "A"}


def test_it_follows_into_a_copy_that_comes_to_count(ledger):
    first = trades(ledger, NAME, "AB")
    copy = trades(ledger, "resent.dat", "AB")
    ledger.adjust(first, 2, "void")
    pipeline.withdraw(ledger.warehouse, [first])
    pipeline.replay(ledger.warehouse, [copy])
    pipeline.run_without_marts(ledger.warehouse)
    assert counted(ledger) == {copy: "A"}
    grown = trades(ledger, "resent.dat", "ABC")
    assert counted(ledger) == {grown: "AC"}


def test_a_record_that_we_send_again_is_not_adjusted(ledger):
    first = trades(ledger, NAME, "ABC")
    ledger.adjust(first, 1, "void")
    others = [
        trades(ledger, NAME, "AXYZ"),
        trades(ledger, "other_20261214.dat", "AB"),
        trades(ledger, "trades_20261215.dat", "ABCD"),
    ]
    assert counted(ledger) == dict(zip([first, *others], ["BC", "AXYZ", "AB", "ABCD"], strict=True))
    loads = ledger.values("select count(*) from ledger.loads")
    pipeline.run_without_marts(ledger.warehouse)
    assert ledger.values("select count(*) from ledger.loads") == loads


def test_a_file_that_repeats_a_set_record_is_noticed_as_sent_or_as_set(ledger):
    first = trades(ledger, NAME, "AB")
    ledger.adjust(first, 1, "set", xref="Z")
    trades(ledger, "old_20261214.dat", "XA")
    trades(ledger, "new_20261214.dat", "YZ")
    assert ledger.values("select record_count from ledger.repeats") == [(1,), (1,)]


def test_the_houses_record_is_the_same_in_any_file_of_its_day(ledger):
    one, other = ("07", {"xref": "A"}), ("07", {"xref": "B", "transaction_id": "000002-1214"})
    files = [
        ledger.load("a.dat", "gsd-137", one),
        ledger.load("b.dat", "gsd-137", other, one),
        ledger.load("c.dat", "gsd-137", other),
        ledger.load("d.dat", "gsd-137", one, day=date(2026, 12, 15)),
    ]
    ledger.adjust(files[0], 2, "void")
    voided = "select records_voided from ledger.loads where state = 'published' order by file_id"
    assert ledger.values(voided) == [(1,), (1,), (0,), (0,)]
    assert ledger.values("select count(*) from ledger.loads") == [(6,)]


def test_a_book_that_is_exported_again_keeps_its_adjustments_but_not_the_next_days(ledger):
    row, other = {"reference": "A"}, {"reference": "B"}
    first = ledger.load("book_20261214.csv", "book-trades", row, other, other)
    ledger.adjust(first, 2, "void")
    ledger.adjust(first, 3, "void")
    again = ledger.load("book_20261214_v2.csv", "book-trades", other, row)
    later = ledger.load("book_20261215.csv", "book-trades", row, other, other)
    assert ledger.statuses(again, 2, 3) == ["accepted", "voided"]
    assert ledger.statuses(later, 2, 3) == ["accepted", "accepted"]


def test_a_restore_has_the_adjustments_of_its_moment(ledger, new_warehouse, tmp_path):
    part = trades(ledger, NAME, "AB")
    ledger.adjust(part, 1, "void")
    whole = trades(ledger, NAME, "ABC")
    [(moment,)] = ledger.values("select clock_timestamp()")
    ledger.adjust(whole, 1, "undo")
    ledger.adjust(whole, 2, "set", xref="Z")
    back_up(ledger.warehouse, tmp_path / "backup")
    for until, expected in (moment, "BC"), (None, "AZC"):
        with new_warehouse() as ledger.warehouse:
            restore_ledger(ledger.warehouse, tmp_path / "backup", until)
            pipeline.run_without_marts(ledger.warehouse)
            assert counted(ledger) == {whole: expected}
