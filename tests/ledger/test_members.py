"""Each member of an archive, and each joined transmission, is a file that leads back to it."""

import zipfile
from datetime import date

from clearday.ledger.backup import back_up
from clearday.ledger.restoring import restore_ledger
from clearday.preflight.check import check_files
from clearday.settings import Settings
from tests.support.files import file_bytes, make_file
from tests.support.pipeline import (
    collect,
    reinstate,
    replay,
    rows,
    run,
    run_without_marts,
    withdraw,
)

TRADES = file_bytes("nscc-03701", {"xref": "A"})


def book(quantity, day=14):
    return file_bytes("loanet-input", {"quantity": quantity}, day=date(2026, 12, day))


def zipped(path, **members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(f"../out/{name}"), content)
    return path


def statuses(warehouse):
    files = rows(warehouse, "select * from ledger.files order by file_id")
    return [(file["file_name"], file["status"]) for file in files]


def test_members_lead_back_and_a_bad_one_is_refused_alone(warehouse, tmp_path):
    members = {"trades": TRADES, "books": book(1) + book(1, day=15), "readme": b"Dear all,"}
    night = zipped(tmp_path / "night_20261214.zip", **members)
    other = zipped(tmp_path / "other.zip", readme=b"Dear all,", trades=TRADES)

    run(warehouse, night, other)
    run(warehouse, night)

    files = rows(warehouse, "select * from marts.fct_files where container_id = 1 order by file_id")
    assert [(f["place"], f["status"], f["business_date"].day) for f in files] == [
        ("../out/trades", "loaded", 14),
        ("../out/books#1", "loaded", 14),
        ("../out/books#2", "loaded", 15),
        ("../out/readme", "refused", 14),
    ]
    assert {file["container_name"] for file in files} == {"night_20261214.zip"}
    assert statuses(warehouse)[-2:] == [("readme", "refused"), ("trades", "duplicate")]
    items = rows(warehouse, "select * from marts.fct_action_items where kind = 'refused_file'")
    assert len({item["action_item_id"] for item in items}) == 2
    assert not (warehouse.home.root / "out").exists()
    assert not (warehouse.home.root / "unpacking").exists()


def test_a_member_came_when_its_container_did_however_late_it_is_unpacked(warehouse, tmp_path):
    collect(warehouse, zipped(tmp_path / "early.zip", book=book(1), trades=TRADES))
    collect(warehouse, make_file(tmp_path / "later", "loanet-input", {"quantity": 2}))

    run_without_marts(warehouse)

    assert dict(statuses(warehouse)) == {
        "early.zip": "unpacked",
        "later": "loaded",
        "book": "superseded",
        "trades": "loaded",
    }


def test_what_is_done_to_a_container_is_done_to_its_members(warehouse, new_warehouse, tmp_path):
    [wrong] = collect(warehouse, zipped(tmp_path / "wrong.zip", book=book(1), trades=TRADES))
    withdraw(warehouse, [wrong])
    run_without_marts(warehouse)
    assert {status for _, status in statuses(warehouse)} == {"withdrawn"}

    reinstate(warehouse, [wrong])
    run_without_marts(warehouse)
    replay(warehouse)
    run_without_marts(warehouse)
    assert [status for _, status in statuses(warehouse)] == ["unpacked", "loaded", "loaded"]

    withdraw(warehouse, [wrong])
    run_without_marts(warehouse, zipped(tmp_path / "right.zip", book=book(2), trades=TRADES))
    expected = ["withdrawn"] * 3 + ["unpacked", "loaded", "loaded"]
    assert [status for _, status in statuses(warehouse)] == expected

    back_up(warehouse, tmp_path / "backup")
    with new_warehouse() as restored:
        restore_ledger(restored, tmp_path / "backup")
        run_without_marts(restored)
        assert statuses(restored) == statuses(warehouse)


def test_check_reports_each_member(warehouse, tmp_path):
    path = zipped(tmp_path / "night_20261214.zip", trades=TRADES, cut=book(1)[:1500])

    with check_files(warehouse, Settings(), [path]) as checked:
        reports = [(file.member, file.status, file.records) for file in checked.files.values()]

    assert reports == [("../out/trades", "accepted", 1), ("../out/cut", "refused", 0)]
