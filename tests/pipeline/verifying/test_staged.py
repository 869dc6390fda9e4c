"""Staging against the originals."""

import re
from dataclasses import replace

import pytest

from clearday.layouts import formats
from clearday.pipeline.load import load_pending
from clearday.pipeline.verify import verify
from clearday.pipeline.verifying import staged
from clearday.reading.model import PgpKey
from clearday.settings import Settings
from clearday.simulation import CURRENT_FORMATS, simulate
from tests.support.containers import PASSPHRASE, real_gpg, zipped
from tests.support.extensions import EXAMPLES, put
from tests.support.files import DAY, file_bytes, make_file
from tests.support.pipeline import (
    adjust,
    collect,
    execute,
    replay,
    rows,
    run_without_marts,
    spoil_original,
    stage,
    withdraw,
)

PARTS = ("counts", "records")
TRADES = "staging.nscc_03701__detail"
BOOK = "service,reference,side,cusip,quantity,amount,trade_date,settlement_date,contra_id\n"
BOOK += "NSCC,A1,BUY,037833100,100,1500.00,11/12/2026,12/12/2026,0777\n"
FEES = EXAMPLES.parent / "files" / "fees.dat"


def faults(warehouse):
    return " ".join(fault for part in verify(warehouse, PARTS) for fault in part.faults)


def passed_over(warehouse):
    [part] = verify(warehouse, ["records"])
    assert part.faults == []
    return " ".join(part.passed_over)


def mend_as_told(warehouse, said, settings=None):
    replay(warehouse, [int(id_) for id_ in re.findall(r"clearday replay (\d+)", said)])
    run_without_marts(warehouse, settings=settings)


def trades(folder, count=3):
    records = [{"xref": f"R{n}", "cusip": "BAD" if n == 2 else "037833100"} for n in range(count)]
    return make_file(folder / "trades_20261214.dat", "nscc-03701", *records)


def test_each_kind_of_damage_is_located_and_its_replay_mends_it(warehouse, tmp_path):
    run_without_marts(warehouse, trades(tmp_path))
    second = "where record_number = 2"
    copy = f"create temporary table one as select * from {TRADES} {second}"
    verdict = "staged with another verdict than its findings"
    damage = {
        f"update {TRADES} set price = price + 0.01 {second}": "record_number 2 has another price",
        f"update {TRADES} set quantity = -quantity {second}": "2 has another quantity",
        f"update {TRADES} set raw = raw || ' ', xref = null {second}": "2 has another raw, xref",
        f"update {TRADES} set xref = 'R' || 2 - record_number where not is_rejected": "(2 rows",
        f"delete from {TRADES} {second}": "record_number 2 is missing",
        f"{copy}; update one set record_number = 9; insert into {TRADES} table one": "9 should not",
        f"update {TRADES} set is_rejected = record_number = 2": f"record 2 {verdict}",
        "delete from ledger.findings where outcome = 'reject'": f"record 3 {verdict}",
        "insert into staging.gsd_137__07 (load_id, record_number) "
        f"select load_id, 9 from {TRADES} {second}": "had 3 records with 1 rejected, but 4 and 1",
        "update ledger.loads set participant_id = '0999'": "another participant_id",
    }
    for statement, expected in damage.items():
        assert faults(warehouse) == ""
        execute(warehouse, statement)
        said = faults(warehouse)
        assert expected in said
        assert said.startswith("trades_20261214.dat ")
        mend_as_told(warehouse, said)
    assert faults(warehouse) == ""


def test_a_change_in_any_format_is_found_and_no_value_is_told(warehouse, tmp_path):
    simulate(tmp_path, days=2, records=300, seed=4, last_day=DAY, formats=CURRENT_FORMATS)
    run_without_marts(warehouse, tmp_path)
    assert passed_over(warehouse) == ""
    changed = set()
    for layout in (one for each in formats().values() for one in each.staged_layouts):
        texts = [column.name for column in layout.columns if column.type == "text"]
        text = next((name for name in texts if "account" in name), texts[-1])
        spoilt = f"""
            update staging.{layout.table_name} set {text} = '8877665544'
            where (load_id, record_number) = (
                select load_id, record_number from staging.{layout.table_name}
                inner join ledger.files using (load_id)
                where files.status in ('loaded', 'superseded')
                limit 1
            )
            returning load_id
        """
        changed |= {row["load_id"] for row in rows(warehouse, spoilt)}

    [part] = verify(warehouse, ["records"])

    assert len(part.faults) == len(changed) > 10
    assert "account" in " ".join(part.faults)
    assert "665544" not in " ".join(part.faults)


def test_a_superseded_file_is_checked_as_it_may_count_again(warehouse, tmp_path):
    [short] = run_without_marts(warehouse, trades(tmp_path, 2))
    run_without_marts(warehouse, trades(tmp_path, 5))
    [file] = rows(warehouse, "select * from ledger.files where file_id = %s", short)
    assert file["status"] == "superseded"
    execute(warehouse, f"update {TRADES} set price = 1 where load_id = {file['load_id']}")

    mend_as_told(warehouse, said := faults(warehouse))

    assert f"clearday replay {short}" in said
    assert faults(warehouse) == ""


def test_members_and_files_that_wait_give_no_fault(warehouse, tmp_path):
    members = {f"{n}_20261214.dat": file_bytes("nscc-03701", {"xref": n}) for n in "AB"}
    (tmp_path / "both.zip").write_bytes(zipped(members))
    run_without_marts(warehouse, tmp_path / "both.zip")
    replay(warehouse, [2])
    withdraw(warehouse, [3])
    stage(warehouse, trades(tmp_path))

    assert [(part.checked, part.faults) for part in verify(warehouse, PARTS)] == [(2, [])] * 2


def test_a_load_is_held_to_the_adjustments_that_it_was_staged_with(warehouse, tmp_path):
    [file_id] = run_without_marts(warehouse, trades(tmp_path, 5))
    adjust(warehouse, file_id, 1, "void")
    adjust(warehouse, file_id, 2, "set", quantity="7")
    adjust(warehouse, file_id, 3, "accept")
    run_without_marts(warehouse)
    adjust(warehouse, file_id, 4, "void")  # which waits for a run
    assert [(part.checked, part.faults) for part in verify(warehouse, PARTS)] == [(1, [])] * 2

    execute(warehouse, f"update {TRADES} set quantity = 8 where quantity = 7")

    assert "record_number 2 has another quantity" in faults(warehouse)


def test_a_replay_that_ends_while_the_original_is_read_gives_no_fault(
    warehouse, tmp_path, monkeypatch
):
    run_without_marts(warehouse, trades(tmp_path))
    open_file = staged.open_file

    def open_after_a_replay(*arguments):
        replay(warehouse)
        run_without_marts(warehouse)
        return open_file(*arguments)

    monkeypatch.setattr(staged, "open_file", open_after_a_replay)

    assert "replayed or withdrawn meanwhile" in passed_over(warehouse)


def test_a_file_is_read_again_under_the_settings_of_its_load(warehouse, tmp_path):
    (tmp_path / "book_20261214.csv").write_text(BOOK)
    run_without_marts(warehouse, tmp_path, settings=Settings(date_order="dmy"))
    warehouse.home.settings_file.write_text('date_order = "mdy"')
    assert passed_over(warehouse) == ""

    execute(warehouse, "update staging.book_trades__trade set trade_date = '2026-11-12'")

    assert "has another trade_date" in faults(warehouse)


def test_what_an_earlier_release_staged_is_blamed_only_if_no_setting_explains_it(
    warehouse, tmp_path
):
    (tmp_path / "book_20261214.csv").write_text(BOOK)
    trades(tmp_path)
    run_without_marts(warehouse, tmp_path, settings=Settings(date_order="dmy"))
    warehouse.home.settings_file.write_text('date_order = "mdy"')
    execute(
        warehouse, f"update ledger.loads set read_with = null; update {TRADES} set price = null"
    )

    mend_as_told(warehouse, said := passed_over(warehouse))

    assert said.startswith("book_20261214.csv was read otherwise")
    assert passed_over(warehouse) == ""
    execute(warehouse, f"update {TRADES} set quantity = 1")
    assert "has another quantity" in faults(warehouse)


@pytest.mark.parametrize("edited", ['"implied:3"', None], ids=["changed", "removed"])
def test_a_file_whose_layout_has_changed_is_passed_over_aloud(warehouse, edited):
    layout = (EXAMPLES / "formats" / "fees.toml").read_text()
    put(warehouse, {"formats/fees.toml": layout})
    run_without_marts(warehouse, FEES)
    assert [part.checked for part in verify(warehouse, PARTS)] == [1, 1]

    put(warehouse, {"formats/fees.toml": edited and layout.replace('"implied:2"', edited)})

    assert "fees.dat may have been read by another layout" in passed_over(replace(warehouse))


def test_a_fault_stays_known_while_its_original_cannot_be_read(warehouse, tmp_path):
    run_without_marts(warehouse, trades(tmp_path))
    execute(warehouse, f"update {TRADES} set price = 1")
    [before] = verify(warehouse, ["records"])
    spoil_original(warehouse, "trades_20261214.dat")

    [after] = verify(warehouse, ["records"])

    assert after.faults == before.faults != []
    assert "no longer has its hash" in after.passed_over[0]


def test_an_encrypted_original_is_checked_as_long_as_its_key_is_there(warehouse, tmp_path):
    def keys(_connection_id):
        return lambda: PgpKey(passphrase=PASSPHRASE)

    path = trades(tmp_path)
    with real_gpg() as gpg:
        path.write_bytes(gpg.run("--symmetric", given=path.read_bytes()))
    collect(warehouse, path)
    load_pending(warehouse, Settings(), keys)
    run_without_marts(warehouse)

    assert "cannot be read again" in passed_over(warehouse)
    execute(warehouse, f"update {TRADES} set price = 1")
    assert "has another price" in verify(warehouse, ["records"], pgp_keys=keys)[0].faults[0]
