"""A load that fails changes nothing, holds up no other, and is tried again."""

from dataclasses import replace
from datetime import timedelta

import pytest

from clearday.core.errors import CleardayError
from clearday.ledger import files, loads
from clearday.pipeline.steps import FilesFailedError
from clearday.quality import validation
from clearday.settings import Settings
from tests.support.files import make_file
from tests.support.pipeline import (
    collect,
    execute,
    publish,
    replay,
    rows,
    run_without_marts,
    spoil_original,
    stage,
    withdraw,
)

NO_MASTER = Settings(security_master="no-such-file.csv")


def trades(folder, *names):
    return [make_file(folder / name, "nscc-03701", {"xref": name}) for name in names]


def statuses(warehouse):
    return {row["file_name"]: row["status"] for row in rows(warehouse, "table ledger.files")}


def counted(warehouse):
    query = """
        select xref from staging.nscc_03701__detail inner join ledger.files using (load_id)
        where status = 'loaded' order by xref
    """
    return [row["xref"] for row in rows(warehouse, query)]


def failing(warehouse, *paths, settings=None, match=None):
    with pytest.raises(FilesFailedError, match=match):
        stage(warehouse, *paths, settings=settings)
    stage(warehouse, settings=settings)
    publish(warehouse)


def test_the_history_has_every_move_and_the_old_rows_go_only_after_the_new_count(
    warehouse, tmp_path
):
    run_without_marts(warehouse, *trades(tmp_path, "A"))
    replay(warehouse)
    stage(warehouse)
    staged = "select load_id from staging.nscc_03701__detail order by 1"
    assert (counted(warehouse), len(rows(warehouse, staged))) == (["A"], 2)

    publish(warehouse)

    assert (counted(warehouse), rows(warehouse, staged)) == (["A"], [{"load_id": 2}])
    history = "select string_agg(state, ' ' order by transition_id) from ledger.transitions"
    assert [
        row["string_agg"] for row in rows(warehouse, f"{history} group by load_id order by load_id")
    ] == [
        "queued reading staged validated published retired",
        "queued reading staged validated published",
    ]


def test_a_load_cannot_skip_a_state(warehouse, tmp_path):
    collect(warehouse, *trades(tmp_path, "A"))

    with warehouse.connect() as connection, pytest.raises(CleardayError, match="is validated"):
        loads.publish(connection, [1])


def test_a_replay_whose_edits_cannot_run_leaves_the_old_load_in_force(warehouse, tmp_path):
    run_without_marts(warehouse, *trades(tmp_path, "A"))
    replay(warehouse)

    failing(warehouse, settings=NO_MASTER, match="no-such-file")

    assert (statuses(warehouse), counted(warehouse)) == ({"A": "loaded"}, ["A"])
    with warehouse.connect() as connection:
        [failure] = files.failures(connection)
    assert failure.is_in_marts
    assert not rows(warehouse, "table ledger.waiting_files")


def test_edits_that_cannot_run_hold_up_no_other_format(warehouse, tmp_path):
    gcf = make_file(tmp_path / "gcf", "gcf-754", "21")

    failing(warehouse, *trades(tmp_path, "A"), gcf, settings=NO_MASTER)

    assert statuses(warehouse) == {"A": "failed", "gcf": "loaded"}


def test_a_record_that_breaks_an_edits_sql_fails_its_own_file_alone(
    warehouse, tmp_path, monkeypatch
):
    def with_a_trap(*arguments, plan=validation.plan):
        first, *rest = plan(*arguments)
        trap = replace(first.faults[0], condition="1 / (ascii(xref) - ascii('D')) = 7")
        return [replace(first, faults=(trap,)), *rest]

    monkeypatch.setattr(validation, "plan", with_a_trap)

    failing(warehouse, *trades(tmp_path, *"ABCDE"), match="D: .*division by zero")

    assert (statuses(warehouse)["D"], counted(warehouse)) == ("failed", list("ABCE"))
    assert len(rows(warehouse, "table staging.nscc_03701__detail")) == 4


@pytest.mark.parametrize("is_lost", [False, True])
def test_a_damaged_original_is_not_loaded_and_the_good_file_mends_it(warehouse, tmp_path, is_lost):
    a, b = trades(tmp_path, "A", "B")
    run_without_marts(warehouse, a, b)
    original = spoil_original(warehouse, "A")
    if is_lost:
        original.unlink()
    replay(warehouse)

    failing(warehouse, match="is missing" if is_lost else "no longer has its hash")
    assert rows(warehouse, "select load_id from ledger.files order by file_id") == [
        {"load_id": 1},
        {"load_id": 4},
    ]

    run_without_marts(warehouse, a)
    assert original.read_bytes() == a.read_bytes()
    assert not rows(warehouse, "select from ledger.files where failure is not null")


def test_each_failure_doubles_the_pause_and_a_withdrawal_ends_the_tries(warehouse, tmp_path):
    failing(warehouse, *trades(tmp_path, "A"), settings=NO_MASTER)
    pause = "select retry_at - now() as pause from ledger.loads order by load_id desc limit 1"
    minutes = []
    for _ in range(8):
        minutes.append(round(rows(warehouse, pause)[0]["pause"] / timedelta(minutes=1)))
        execute(warehouse, "update ledger.loads set retry_at = now()")
        failing(warehouse, settings=NO_MASTER)
    assert minutes == [1, 2, 4, 8, 16, 32, 60, 60]

    withdraw(warehouse, [1])
    execute(warehouse, "update ledger.loads set retry_at = now()")
    run_without_marts(warehouse, settings=NO_MASTER)
    assert statuses(warehouse) == {"A": "withdrawn"}


def test_a_load_that_was_cut_short_is_tried_again_at_once_but_last(warehouse, tmp_path):
    collect(warehouse, *trades(tmp_path, "A", "B"))
    with warehouse.connect() as connection:
        loads.start_reading(connection, 1, loads.Facts())

    run_without_marts(warehouse)

    read = "select file_id from ledger.transitions inner join ledger.loads using (load_id)"
    order = rows(warehouse, f"{read} where transitions.state = 'staged' order by transition_id")
    assert (order, counted(warehouse)) == ([{"file_id": 2}, {"file_id": 1}], ["A", "B"])


def test_a_file_and_its_copy_count_once_if_the_first_fails_its_edits(warehouse, tmp_path):
    [first] = trades(tmp_path, "A")
    (copy := tmp_path / "copy").write_bytes(first.read_bytes())

    with pytest.raises(FilesFailedError):
        stage(warehouse, first, copy, settings=NO_MASTER)
    publish(warehouse)
    run_without_marts(warehouse)
    assert (statuses(warehouse), counted(warehouse)) == ({"A": "failed", "copy": "loaded"}, ["A"])

    run_without_marts(warehouse, first)
    assert (statuses(warehouse), counted(warehouse)) == (
        {"A": "loaded", "copy": "duplicate"},
        ["A"],
    )
