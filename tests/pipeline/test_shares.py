"""Workers that share a step do each file once, and the step finishes what a dead one leaves."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from clearday.core.errors import BusyError
from clearday.ledger import claims
from clearday.pipeline import validate
from clearday.pipeline.load import load_pending, load_share
from clearday.pipeline.validate import validate_pending, validate_share
from clearday.settings import Settings
from tests.support.containers import zipped
from tests.support.files import make_file
from tests.support.pipeline import collect, execute, rows
from tests.support.processes import eventually, stalling_loads

WAITING = """
    select pid, wait_event from pg_stat_activity
    where wait_event_type = 'Lock' and datname = current_database() order by query_start
"""


@pytest.fixture
def workers(warehouse):
    with ThreadPoolExecutor(3) as pool:
        yield lambda step, *arguments: pool.submit(step, warehouse, Settings(), *arguments)


def trades(path, *xrefs):
    return make_file(path, "nscc-03701", *({"xref": xref} for xref in xrefs))


def states(warehouse):
    query = "select file_name, state from ledger.loads inner join ledger.receipts using (file_id)"
    found = rows(warehouse, f"{query} order by load_id")
    return [f"{row['file_name']} {row['state']}" for row in found]


@pytest.mark.parametrize("is_killed", [False, True])
def test_the_load_step_waits_for_a_share_and_takes_over_if_it_dies(
    warehouse, workers, tmp_path, monkeypatch, is_killed
):
    monkeypatch.setattr(claims, "BATCH_FILES", 2)
    slow = make_file(tmp_path / "A", "gsd-137", "07")
    collect(warehouse, slow, *(trades(tmp_path / name, name) for name in "BCD"))

    with stalling_loads(warehouse) as until_stalled:
        share = workers(load_share, 1)
        pid = until_stalled()["pid"]
        with pytest.raises(BusyError):
            load_share(warehouse, Settings(), 1)
        step = workers(load_pending)
        eventually(lambda: "D staged" in states(warehouse))
        assert states(warehouse) == ["A reading", "B reading", "C staged", "D staged"]
        assert not step.done()
        if is_killed:
            execute(warehouse, "select pg_terminate_backend(%s)", pid)
            assert isinstance(share.exception(), psycopg.OperationalError)

    assert step.result() == (4 if is_killed else 2)
    assert sorted(one for one in states(warehouse) if "failed" not in one) == [
        f"{name} staged" for name in "ABCD"
    ]
    assert len(rows(warehouse, "table staging.nscc_03701__detail")) == 3
    assert len(rows(warehouse, "table staging.gsd_137__07")) == 1


def test_members_are_entered_in_the_order_of_their_containers(
    warehouse, workers, tmp_path, monkeypatch
):
    monkeypatch.setattr(claims, "BATCH_FILES", 3)
    for name in "AB":
        members = {n: trades(tmp_path / n, n).read_bytes() for n in (f"{name}1", f"{name}2")}
        (tmp_path / name).write_bytes(zipped(members))
    slow = make_file(tmp_path / "slow", "gsd-137", "07")
    others = [trades(tmp_path / name, name) for name in "XY"]
    for path in slow, tmp_path / "A", *others, tmp_path / "B":
        collect(warehouse, path)

    with stalling_loads(warehouse) as until_stalled:
        share = workers(load_share, 1)
        until_stalled()
        step = workers(load_pending)
        eventually(lambda: {"Y staged", "B reading"} <= set(states(warehouse)))

    assert share.result() + step.result() == 9
    assert states(warehouse)[5:] == ["A1 staged", "A2 staged", "B1 staged", "B2 staged"]


@pytest.mark.parametrize("is_killed", [False, True])
def test_files_that_are_validated_at_once_still_see_each_others_records(
    warehouse, workers, tmp_path, monkeypatch, is_killed
):
    monkeypatch.setattr(validate, "BATCH_RECORDS", 2)
    collect(warehouse, trades(tmp_path / "A", "A", "SAME"), trades(tmp_path / "B", "SAME", "B"))
    load_pending(warehouse, Settings())

    with warehouse.connect() as blocker, blocker.transaction():
        # The last thing that a batch writes.
        blocker.execute("lock ledger.transitions in share mode")
        share = workers(validate_share, 1)
        [first] = eventually(lambda: rows(warehouse, WAITING))
        step = workers(validate_pending)
        eventually(lambda: len(rows(warehouse, WAITING)) == 2)
        if is_killed:
            execute(warehouse, "select pg_terminate_backend(%s)", first["pid"])
            assert isinstance(share.exception(), psycopg.OperationalError)

    assert step.result() == (2 if is_killed else 1)
    assert states(warehouse) == ["A validated", "B validated"]
    assert rows(warehouse, "table ledger.repeats") == [
        {"load_id": 2, "earlier_load_id": 1, "record_count": 1}
    ]
