"""What becomes of a file that comes twice, replaces another, is refused or is withdrawn."""

import gzip
import os
from datetime import date, datetime

import pytest

from clearday.core.errors import CleardayError
from clearday.ledger.archive import Archive
from clearday.pipeline import corrections
from clearday.pipeline.collect import collect_paths
from clearday.settings import Settings
from tests.support.files import Envelope, file_bytes, make_file
from tests.support.pipeline import rows, stage

NSCC = "nscc-03701"


def statuses(warehouse):
    files = rows(warehouse, "select * from ledger.files order by file_id")
    return [(file["file_name"], file["status"]) for file in files]


def staged(warehouse, table="nscc_03701__detail"):
    return [row["xref"] for row in rows(warehouse, f"select xref from staging.{table} order by 1")]


def test_the_same_file_again_changes_nothing(warehouse, tmp_path):
    path = make_file(tmp_path / "a.dat", NSCC, {"xref": "A"})
    stage(warehouse, path)
    before = rows(warehouse, "select xmin::text, * from ledger.files")

    stage(warehouse, path)

    assert rows(warehouse, "select xmin::text, * from ledger.files") == before
    assert staged(warehouse) == ["A"]


def test_the_same_records_in_another_form_are_a_duplicate(warehouse, tmp_path):
    path = make_file(tmp_path / "a.dat", NSCC, {"xref": "A"})
    (tmp_path / "b.gz").write_bytes(gzip.compress(path.read_bytes().replace(b"\n", b"\r\n")))

    stage(warehouse, tmp_path)

    assert statuses(warehouse) == [("a.dat", "loaded"), ("b.gz", "duplicate")]
    assert staged(warehouse) == ["A"]


def test_an_empty_delivery_is_no_duplicate_of_another_days(warehouse, tmp_path):
    for day in (14, 15):
        envelope = Envelope("03701", "0501", date(2026, 12, day))
        make_file(tmp_path / f"{day}.dat", NSCC, envelope=envelope)

    stage(warehouse, tmp_path)

    assert statuses(warehouse) == [("14.dat", "loaded"), ("15.dat", "loaded")]


def test_a_refused_file_leaves_no_record_and_stops_no_other(warehouse, tmp_path):
    whole = file_bytes("loanet-input", {"xref": "A"}, {"xref": "B"})
    (tmp_path / "cut.dat").write_bytes(whole[: 3 * 1001])
    (tmp_path / "empty.dat").touch()
    make_file(tmp_path / "good.dat", NSCC, {"xref": "A"})

    stage(warehouse, tmp_path)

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

    stage(warehouse, path)
    assert (statuses(warehouse), staged(warehouse)) == ([("a.dat", "refused")], [])

    stage(warehouse, path, settings=Settings(allow_test_files=True))
    assert (statuses(warehouse), staged(warehouse)) == ([("a.dat", "loaded")], ["A"])
    assert not rows(warehouse, "select from ledger.findings where outcome = 'refuse'")


def test_of_two_loanet_snapshots_in_a_run_the_newer_wins_until_withdrawn(warehouse, tmp_path):
    for name, modified in {"a_newer.dat": 2000, "b_older.dat": 1000}.items():
        os.utime(make_file(tmp_path / name, "loanet-input", {"xref": name}), (modified, modified))
    make_file(tmp_path / "other_zone.dat", "loanet-input", {}, header={"compare_zone": "2"})

    newer, *_ = stage(warehouse, tmp_path)
    assert statuses(warehouse) == [
        ("b_older.dat", "superseded"),
        ("a_newer.dat", "loaded"),
        ("other_zone.dat", "loaded"),
    ]

    corrections.withdraw(warehouse, [newer], "sent in error")
    assert statuses(warehouse)[:2] == [("b_older.dat", "loaded"), ("a_newer.dat", "withdrawn")]


def test_of_two_754s_the_later_header_wins_and_an_empty_file_never(warehouse, tmp_path):
    for name, hour, records in [("late", 20, ["20"]), ("early", 18, ["20"]), ("empty", 22, [])]:
        header = {"created_at": datetime(2026, 12, 14, hour)}
        stage(warehouse, make_file(tmp_path / name, "gcf-754", *records, header=header))

    assert statuses(warehouse) == [("late", "loaded"), ("early", "superseded"), ("empty", "loaded")]


def test_a_file_that_repeats_some_records_is_loaded_and_noted(warehouse, tmp_path):
    rejected = {"xref": "R", "submitter_side": "9"}
    [first] = stage(warehouse, make_file(tmp_path / "z.dat", NSCC, {"xref": "A"}, rejected))
    records = {"xref": "B"}, {"xref": "A"}, rejected
    [second] = stage(warehouse, make_file(tmp_path / "a.dat", NSCC, *records))
    noted = [{"file_id": second, "earlier_file_id": first, "record_count": 1}]
    assert rows(warehouse, "select * from ledger.repeats") == noted

    corrections.replay(warehouse, [first])
    stage(warehouse)
    assert rows(warehouse, "select * from ledger.repeats") == noted


def test_undoing_a_withdrawal_never_counts_a_file_twice(warehouse, tmp_path):
    [first] = stage(warehouse, make_file(tmp_path / "misnamed.dat", NSCC, {"xref": "A"}))
    corrections.withdraw(warehouse, [first], "wrong date in its name")
    stage(warehouse, make_file(tmp_path / "renamed.dat", NSCC, {"xref": "A"}))

    corrections.reinstate(warehouse, [first], "second thoughts")
    stage(warehouse)

    assert statuses(warehouse) == [("misnamed.dat", "duplicate"), ("renamed.dat", "loaded")]
    assert staged(warehouse) == ["A"]
    actions = rows(warehouse, "select action, reason from ledger.actions order by action_id")
    assert actions == [
        {"action": "withdraw", "reason": "wrong date in its name"},
        {"action": "reinstate", "reason": "second thoughts"},
    ]


def test_a_replay_applies_a_changed_rule(warehouse, tmp_path):
    [file_id] = stage(warehouse, make_file(tmp_path / "a.dat", NSCC, {"market": "?"}))
    [finding] = rows(warehouse, "select rule from ledger.findings where outcome = 'reject'")
    relaxed = Settings(rules=[{"rule": finding["rule"], "outcome": "warn", "reason": "new market"}])

    corrections.replay(warehouse, [file_id])
    stage(warehouse, settings=relaxed)

    assert rows(warehouse, "select is_rejected from staging.nscc_03701__detail") == [
        {"is_rejected": False}
    ]
    assert rows(warehouse, "select outcome, override_reason from ledger.findings") == [
        {"outcome": "warn", "override_reason": "new market"}
    ]


def test_a_lost_original_fails_the_step_until_the_file_comes_again(warehouse, tmp_path):
    path = make_file(tmp_path / "a.dat", NSCC, {"xref": "A"})
    collect_paths(warehouse, Settings(), [path])
    [file] = rows(warehouse, "select sha256 from ledger.files")
    Archive(warehouse.home).path(file["sha256"]).unlink()

    with pytest.raises(CleardayError, match=r"original of a\.dat is not in"):
        stage(warehouse)
    stage(warehouse, path)

    assert statuses(warehouse) == [("a.dat", "loaded")]
