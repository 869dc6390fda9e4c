"""What becomes of a file that comes twice, replaces another, is refused or is withdrawn."""

import gzip
import os
from datetime import date, datetime

import pytest

from clearday.pipeline.steps import FilesFailedError
from clearday.settings import Settings
from tests.support.files import Envelope, file_bytes, make_file
from tests.support.pipeline import (
    collect,
    reinstate,
    replay,
    rows,
    run_without_marts,
    spoil_original,
    withdraw,
)

NSCC = "nscc-03701"


def statuses(warehouse):
    files = rows(warehouse, "select * from ledger.files order by file_id")
    return [(file["file_name"], file["status"]) for file in files]


def staged(warehouse, table="nscc_03701__detail"):
    return [row["xref"] for row in rows(warehouse, f"select xref from staging.{table} order by 1")]


def test_the_same_file_again_changes_nothing(warehouse, tmp_path):
    path = make_file(tmp_path / "a.dat", NSCC, {"xref": "A"})
    run_without_marts(warehouse, path)
    before = rows(warehouse, "select xmin::text, * from ledger.loads")

    run_without_marts(warehouse, path)

    assert rows(warehouse, "select xmin::text, * from ledger.loads") == before
    assert staged(warehouse) == ["A"]


def test_the_same_records_in_another_form_are_a_duplicate(warehouse, tmp_path):
    path = make_file(tmp_path / "a.dat", NSCC, {"xref": "A"})
    (tmp_path / "b.gz").write_bytes(gzip.compress(path.read_bytes().replace(b"\n", b"\r\n")))

    run_without_marts(warehouse, tmp_path)

    assert statuses(warehouse) == [("a.dat", "loaded"), ("b.gz", "duplicate")]
    assert staged(warehouse) == ["A"]


def test_an_empty_delivery_is_no_duplicate_of_another_days(warehouse, tmp_path):
    for day in (14, 15):
        envelope = Envelope("03701", "0501", date(2026, 12, day))
        make_file(tmp_path / f"{day}.dat", NSCC, envelope=envelope)

    run_without_marts(warehouse, tmp_path)

    assert statuses(warehouse) == [("14.dat", "loaded"), ("15.dat", "loaded")]


def test_a_refused_file_leaves_no_record_and_stops_no_other(warehouse, tmp_path):
    whole = file_bytes("loanet-input", {"xref": "A"}, {"xref": "B"})
    (tmp_path / "cut.dat").write_bytes(whole[: 3 * 1001])
    (tmp_path / "empty.dat").touch()
    make_file(tmp_path / "good.dat", NSCC, {"xref": "A"})

    run_without_marts(warehouse, tmp_path)

    assert dict(statuses(warehouse)) == {
        "cut.dat": "refused",
        "empty.dat": "refused",
        "good.dat": "loaded",
    }
    assert staged(warehouse, "loanet_input__detail") == []
    assert len(rows(warehouse, "select from ledger.findings where outcome = 'refuse'")) == 2


def test_a_test_transmission_loads_only_once_it_is_allowed(warehouse, tmp_path):
    envelope = Envelope("43701", "0501", date(2026, 12, 14))
    path = make_file(tmp_path / "a.dat", NSCC, {"xref": "A"}, envelope=envelope)

    run_without_marts(warehouse, path)
    assert (statuses(warehouse), staged(warehouse)) == ([("a.dat", "refused")], [])

    run_without_marts(warehouse, path, settings=Settings(allow_test_files=True))
    assert (statuses(warehouse), staged(warehouse)) == ([("a.dat", "loaded")], ["A"])
    assert not rows(warehouse, "select from ledger.findings where outcome = 'refuse'")


def test_of_two_loanet_snapshots_in_a_run_the_newer_wins_until_withdrawn(warehouse, tmp_path):
    for name, modified in {"a_newer.dat": 2000, "b_older.dat": 1000}.items():
        os.utime(make_file(tmp_path / name, "loanet-input", {"xref": name}), (modified, modified))
    make_file(tmp_path / "other_zone.dat", "loanet-input", {}, header={"compare_zone": "2"})

    newer, *_ = run_without_marts(warehouse, tmp_path)
    assert statuses(warehouse) == [
        ("b_older.dat", "superseded"),
        ("a_newer.dat", "loaded"),
        ("other_zone.dat", "loaded"),
    ]

    withdraw(warehouse, [newer], "sent in error")
    run_without_marts(warehouse)
    assert statuses(warehouse)[:2] == [("b_older.dat", "loaded"), ("a_newer.dat", "withdrawn")]


def test_of_two_754s_the_later_header_wins_and_an_empty_file_never(warehouse, tmp_path):
    for name, hour, records in [("late", 20, ["20"]), ("early", 18, ["20"]), ("empty", 22, [])]:
        header = {"created_at": datetime(2026, 12, 14, hour)}
        run_without_marts(warehouse, make_file(tmp_path / name, "gcf-754", *records, header=header))

    assert statuses(warehouse) == [("late", "loaded"), ("early", "superseded"), ("empty", "loaded")]


def test_a_file_that_repeats_some_records_is_loaded_and_noted(warehouse, tmp_path):
    rejected = {"xref": "R", "submitter_side": "9"}
    [first] = run_without_marts(
        warehouse, make_file(tmp_path / "z.dat", NSCC, {"xref": "A"}, rejected)
    )
    records = {"xref": "B"}, {"xref": "A"}, rejected
    [second] = run_without_marts(warehouse, make_file(tmp_path / "a.dat", NSCC, *records))
    noted = [{"file_id": second, "earlier_file_id": first, "record_count": 1}]
    query = """
        select later.file_id, earlier.file_id as earlier_file_id, record_count
        from ledger.repeats inner join ledger.loads as later using (load_id)
        inner join ledger.loads as earlier on earlier.load_id = earlier_load_id
    """
    assert rows(warehouse, query) == noted

    replay(warehouse, [first])
    run_without_marts(warehouse)
    assert rows(warehouse, query) == noted


def test_undoing_a_withdrawal_never_counts_a_file_twice(warehouse, tmp_path):
    [first] = run_without_marts(
        warehouse, make_file(tmp_path / "misnamed.dat", NSCC, {"xref": "A"})
    )
    withdraw(warehouse, [first], "wrong date in its name")
    run_without_marts(warehouse, make_file(tmp_path / "renamed.dat", NSCC, {"xref": "A"}))

    reinstate(warehouse, [first], "second thoughts")
    run_without_marts(warehouse)

    assert statuses(warehouse) == [("misnamed.dat", "duplicate"), ("renamed.dat", "loaded")]
    assert staged(warehouse) == ["A"]
    actions = rows(warehouse, "select action, reason from ledger.actions order by action_id")
    assert actions == [
        {"action": "withdraw", "reason": "wrong date in its name"},
        {"action": "reinstate", "reason": "second thoughts"},
    ]


def test_a_replay_applies_a_changed_rule(warehouse, tmp_path):
    [file_id] = run_without_marts(warehouse, make_file(tmp_path / "a.dat", NSCC, {"market": "?"}))
    [finding] = rows(warehouse, "select rule from ledger.findings where outcome = 'reject'")
    relaxed = Settings(rules=[{"rule": finding["rule"], "outcome": "warn", "reason": "new market"}])

    replay(warehouse, [file_id])
    run_without_marts(warehouse, settings=relaxed)

    assert rows(warehouse, "select is_rejected from staging.nscc_03701__detail") == [
        {"is_rejected": False}
    ]
    assert rows(warehouse, "select outcome, override_reason from ledger.findings") == [
        {"outcome": "warn", "override_reason": "new market"}
    ]


def book(folder, name, quantity, modified=None):
    path = make_file(folder / name, "loanet-input", {"xref": f"Q{quantity}", "quantity": quantity})
    if modified:
        os.utime(path, (modified, modified))
    return path


def book_in_force(warehouse):
    query = """
        select xref from staging.loanet_input__detail inner join ledger.files using (load_id)
        where status = 'loaded'
    """
    return [row["xref"] for row in rows(warehouse, query)]


def test_a_snapshot_is_a_duplicate_only_of_the_one_that_counts_now(warehouse, tmp_path):
    for name, quantity in {"a": 1, "a twice": 1, "b": 2, "a again": 1, "a once more": 1}.items():
        run_without_marts(warehouse, book(tmp_path, name, quantity))

    assert statuses(warehouse) == [
        ("a", "superseded"),
        ("a twice", "duplicate"),
        ("b", "superseded"),
        ("a again", "loaded"),
        ("a once more", "duplicate"),
    ]
    assert book_in_force(warehouse) == ["Q1"]


def test_a_book_that_changes_back_under_its_one_name_counts_again(warehouse, tmp_path):
    in_force = []
    for modified, quantity in enumerate([1, 2, 1, 1, 2], start=1):
        run_without_marts(warehouse, book(tmp_path, "book.dat", quantity, modified))
        in_force += book_in_force(warehouse)

    assert in_force == ["Q1", "Q2", "Q1", "Q1", "Q2"]


def test_running_an_old_folder_again_brings_back_no_old_book(warehouse, tmp_path):
    run_without_marts(warehouse, book(tmp_path / "morning", "book.dat", 1, modified=1))
    run_without_marts(warehouse, book(tmp_path / "noon", "book.dat", 2, modified=2))

    run_without_marts(warehouse, book(tmp_path / "morning", "book.dat", 1, modified=3))

    assert book_in_force(warehouse) == ["Q2"]


def test_a_duplicate_that_comes_to_count_is_read_again_first(warehouse, tmp_path):
    """B could not be read at first, so A's second copy seemed a duplicate."""
    run_without_marts(warehouse, book(tmp_path, "a", 1))
    collect(warehouse, b := book(tmp_path, "b", 2))
    spoil_original(warehouse, "b")
    with pytest.raises(FilesFailedError):
        run_without_marts(warehouse)
    run_without_marts(warehouse, book(tmp_path, "a again", 1))
    assert statuses(warehouse) == [("a", "loaded"), ("b", "failed"), ("a again", "duplicate")]

    run_without_marts(warehouse, b)

    assert statuses(warehouse) == [("a", "superseded"), ("b", "superseded"), ("a again", "loaded")]
    assert book_in_force(warehouse) == ["Q1"]
