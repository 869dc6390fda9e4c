"""A warehouse takes files only from the home that has its originals."""

import shutil
from dataclasses import replace

import pytest

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.ledger.backup import back_up
from tests.support.files import make_file
from tests.support.pipeline import collect, execute, rows

STRANGER = "belongs to another home"


def receive(warehouse, name):
    return collect(warehouse, make_file(warehouse.home.root / name, "nscc-03701", {"xref": name}))


def in_home(warehouse, root):
    root.mkdir(exist_ok=True)
    return replace(warehouse, home=Home(root))


def test_a_second_home_can_neither_add_files_nor_back_up(
    warehouse, tmp_path, clearday, monkeypatch
):
    receive(warehouse, "ours")
    second = in_home(warehouse, tmp_path / "second")

    with pytest.raises(UsageError, match=STRANGER):
        receive(second, "theirs")
    with pytest.raises(UsageError, match=STRANGER):
        back_up(second, tmp_path / "backup")
    monkeypatch.setenv("CLEARDAY_HOME", str(second.home.root))
    for command in (["run"], ["withdraw", "ours", "--why", "x"], ["replay"]):
        assert "copy its whole folder" in clearday(*command, exit_code=2).stderr
    assert STRANGER in clearday("doctor", exit_code=2).stdout
    clearday("status")

    assert back_up(warehouse, tmp_path / "backup") == 1
    assert not rows(warehouse, "table ledger.actions")


@pytest.mark.parametrize("part", ["", "archive"])
def test_a_home_may_move_and_the_one_left_behind_is_then_a_stranger(warehouse, tmp_path, part):
    receive(warehouse, "first")
    shutil.copytree(warehouse.home.root / part, tmp_path / "moved" / part)

    receive(in_home(warehouse, tmp_path / "moved"), "second")

    with pytest.raises(UsageError, match="such as second"):
        receive(warehouse, "third")


def test_a_home_that_has_lost_its_archive_is_no_stranger(warehouse):
    receive(warehouse, "first")
    shutil.rmtree(warehouse.home.root / "archive")

    assert receive(warehouse, "first") == [1]


def test_a_home_with_lost_originals_can_adopt_the_warehouse(
    warehouse, tmp_path, clearday, monkeypatch
):
    receive(warehouse, "lost")
    rebuilt = in_home(warehouse, tmp_path / "rebuilt")
    monkeypatch.setenv("CLEARDAY_HOME", str(rebuilt.home.root))

    assert "  lost" in clearday("adopt").stdout

    assert receive(rebuilt, "next") == [2]


def test_of_a_first_release_warehouse_only_a_home_with_originals_takes_hold(warehouse, tmp_path):
    receive(warehouse, "old")
    execute(warehouse, "delete from ledger.state where name = 'warehouse'")
    (warehouse.home.root / "warehouse.json").unlink()

    with pytest.raises(UsageError, match=STRANGER):
        receive(in_home(warehouse, tmp_path / "second"), "theirs")
    assert receive(warehouse, "new") == [2]
