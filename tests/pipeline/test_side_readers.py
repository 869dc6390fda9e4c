"""A run's own readers share its load, and none outlives it."""

from contextlib import suppress

import psutil
import pytest

from clearday.pipeline.load import load_pending
from clearday.pipeline.loading import child_process
from clearday.pipeline.loading import side_readers as module
from clearday.pipeline.loading.side_readers import side_readers
from clearday.settings import Settings
from tests.support.files import make_file
from tests.support.pipeline import collect, rows
from tests.support.processes import eventually, stalling_loads


@pytest.fixture(autouse=True)
def waiting_files(warehouse, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "FILES_A_READER", 2)
    monkeypatch.setattr(module.pl, "thread_pool_size", lambda: 2)
    (tmp_path / "junk").write_text("No format has this.")
    collect(warehouse, make_file(tmp_path / "A", "gsd-137", "07"), tmp_path / "junk")


def readers():
    children = (each for each in psutil.Process().children() if each.status() != "zombie")
    return [each for each in children if child_process.__name__ in each.cmdline()]


def states(warehouse):
    return sorted(row["state"] for row in rows(warehouse, "select state from ledger.loads"))


def test_a_reader_does_what_the_step_would_and_logs_it(warehouse, capfd):
    with side_readers(warehouse, Settings(), 3):
        pass

    assert states(warehouse) == ["refused", "staged"]
    assert len(rows(warehouse, "table staging.gsd_137__07")) == 1
    assert "Refused junk: Unknown format" in capfd.readouterr().err


@pytest.mark.parametrize("is_killed", [False, True])
def test_the_step_finishes_what_a_reader_that_ended_had_begun(warehouse, is_killed):
    with (
        stalling_loads(warehouse) as until_stalled,
        suppress(KeyboardInterrupt),
        side_readers(warehouse, Settings(), 3),
    ):
        until_stalled()
        [reader] = readers()
        if is_killed:
            reader.kill()
        raise KeyboardInterrupt
    eventually(lambda: not reader.is_running())

    load_pending(warehouse, Settings())

    assert states(warehouse) == ["failed", "refused", "staged"]
    assert len(rows(warehouse, "table staging.gsd_137__07")) == 1


@pytest.mark.parametrize(
    "settings",
    [{"pgp_connection": "key"}, {"feeds": {"a": {"source": "/in", "pgp_connection": "key"}}}],
)
def test_none_starts_that_would_refuse_a_file_for_lack_of_its_key(warehouse, settings):
    with side_readers(warehouse, Settings(**settings), 3):
        pass

    assert states(warehouse) == ["queued", "queued"]
