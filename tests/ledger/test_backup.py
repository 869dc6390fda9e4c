import pytest

from clearday.core.errors import CleardayError, UsageError
from clearday.ledger.backup import back_up
from clearday.ledger.lookup import find_file
from clearday.ledger.restoring import restore_ledger
from clearday.pipeline.collect import collect_paths
from clearday.settings import Settings
from tests.support.files import make_file
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import collect, rows, run, run_without_marts, stage, withdraw
from tests.support.samples import DAYS

pytestmark = pytest.mark.with_marts


def test_a_restore_gives_the_same_marts(warehouse, new_warehouse, tmp_path):
    (tmp_path / "junk.dat").write_text("junk")
    warehouse.home.settings_file.write_text("# ours")
    stage(warehouse, DAYS / "first", tmp_path / "junk.dat")
    back_up(warehouse, tmp_path / "backup")
    run_without_marts(warehouse, DAYS / "late")
    with warehouse.connect() as connection:
        original = find_file(connection, "again_20261214.dat").duplicate_of
        snapshot = find_file(connection, "loanet_output_20261215.dat").file_id
    withdraw(warehouse, [original, snapshot], "sent in error")
    run(warehouse)
    back_up(warehouse, tmp_path / "backup")

    with new_warehouse() as restored:
        restore_ledger(restored, tmp_path / "backup")
        run(restored)

        assert differences(mart_contents(restored), mart_contents(warehouse)) == {}
        acts = "select action, subject, hash from marts.fct_audit_log order by entry_id"
        *earlier, last = rows(restored, acts)
        assert (earlier, last["action"]) == (rows(warehouse, acts), "restore")
        assert restored.home.settings_file.read_text() == "# ours"
        [new_id] = collect(restored, make_file(tmp_path / "n", "nscc-03701", {}))
        assert new_id == 24


@pytest.fixture
def backup(warehouse, tmp_path):
    collect_paths(warehouse, Settings(), [make_file(tmp_path / "a.dat", "nscc-03701", {})])
    back_up(warehouse, tmp_path / "backup")
    return tmp_path / "backup"


def test_a_restore_needs_an_empty_warehouse(warehouse, backup):
    with pytest.raises(UsageError, match="already has files"):
        restore_ledger(warehouse, backup)


def test_an_empty_warehouse_does_not_overwrite_a_backup(new_warehouse, backup):
    with new_warehouse() as empty, pytest.raises(UsageError, match="left as it is"):
        back_up(empty, backup)


def test_a_damaged_original_stops_a_restore(new_warehouse, backup):
    [original] = backup.glob("archive/*/*")
    original.write_text("damaged")

    with new_warehouse() as empty:
        with pytest.raises(CleardayError, match=r"a\.dat no longer has its hash"):
            restore_ledger(empty, backup)
        assert not rows(empty, "select from ledger.files")
