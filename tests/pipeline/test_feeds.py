import os
import signal
import subprocess
import sys
import threading
import time

import pytest

from clearday.alerts.causes.failures import stray_files
from clearday.ledger.archive import Archive
from clearday.pipeline.feeds import fetch, patience, poll_feeds
from clearday.pipeline.feeds.folder import FolderSource
from clearday.pipeline.feeds.source import BrokenConnectionError
from clearday.reading.limits import MAX_FILE_BYTES
from clearday.settings import Feed, Settings
from tests.support.pipeline import rows


@pytest.fixture
def drop(tmp_path):
    (tmp_path / "drop").mkdir()
    return tmp_path / "drop"


def poll(warehouse, open_source=None, **feeds):
    feeds = {name: Feed(**{"quiet_seconds": 0} | feed) for name, feed in feeds.items()}
    return poll_feeds(warehouse, Settings(feeds=feeds), open_source)


def received(warehouse):
    return [
        (
            file["feed"],
            file["file_name"],
            Archive(warehouse.home).verified(file["sha256"], "").read_text(),
        )
        for file in rows(warehouse, "select * from ledger.receipts order by file_id")
    ]


def test_with_no_settings_a_file_just_dropped_anywhere_in_the_inbox_is_taken(warehouse, home):
    (home.folder("inbox/monday") / "a.dat").write_text("A")
    assert len(poll(warehouse).file_ids) == 1
    assert received(warehouse) == [(None, "a.dat", "A")]


def test_each_file_goes_to_the_first_feed_that_wants_it(warehouse, drop):
    (drop / "old").mkdir()
    for number, name in enumerate(["GSD.1", "nscc.1", "notes.txt", "old/gsd.0", "old/nscc.0"]):
        (drop / name).write_text(name)
        os.utime(drop / name, (number, number))
    poll(
        warehouse,
        gsd={"source": str(drop), "pattern": "gsd*", "format": "gsd-137"},
        rest={"source": f"{drop}/", "pattern": "*.[01]", "subfolders": True},
    )
    assert [file[:2] for file in received(warehouse)] == [
        ("gsd", "GSD.1"),
        ("rest", "nscc.1"),
        ("rest", "gsd.0"),
        ("rest", "nscc.0"),
    ]
    stated = rows(warehouse, "select file_name from ledger.files where stated_format = 'gsd-137'")
    assert stated == [{"file_name": "GSD.1"}]


def test_hidden_system_and_unfinished_files_are_skipped(warehouse, drop):
    for name in [".a", "~$a.xlsx", "Thumbs.db", "a.part", "a.TMP", "a.filepart", "a.crdownload"]:
        (drop / name).write_text("x")
    os.mkfifo(drop / "pipe")
    (drop / "dangling").symlink_to("nothing")
    result = poll(warehouse, f={"source": str(drop)})
    assert (result.file_ids, result.failures) == ([], {})


def test_an_unchanged_file_is_left_alone_and_new_bytes_are_a_new_file(warehouse, drop, monkeypatch):
    file, feed = drop / os.fsdecode(b"caf\xe9.dat"), {"source": str(drop)}
    file.write_text("one")
    before = file.stat()
    poll(warehouse, f=feed)
    assert file.stat().st_ctime_ns == before.st_ctime_ns
    with monkeypatch.context() as patch:
        patch.delattr(FolderSource, "download")
        assert poll(warehouse, f=feed).file_ids == []

    file.write_text("two")
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    poll(warehouse, f=feed)
    assert [text for *_, text in received(warehouse)] == ["one", "two"]


def test_a_file_that_grows_during_the_quiet_time_waits_for_the_next_poll(
    warehouse, drop, monkeypatch
):
    (drop / "a").write_text("half")
    (drop / "b").write_text("whole")
    feed, sleep = {"source": str(drop), "quiet_seconds": 2}, time.sleep
    with monkeypatch.context() as patch:
        patch.setattr(time, "sleep", lambda s: ((drop / "a").write_text("half, rest"), sleep(s)))
        poll(warehouse, f=feed)
    assert received(warehouse) == [("f", "b", "whole")]
    poll(warehouse, f=feed)
    assert received(warehouse)[1:] == [("f", "a", "half, rest")]


def test_a_stalled_copy_is_taken_only_once_its_writer_has_closed_it(warehouse, drop):
    with (drop / "a").open("w") as writer:
        print("half", file=writer, flush=True)
        assert poll(warehouse, f={"source": str(drop)}).file_ids == []
    assert poll(warehouse, f={"source": str(drop)}).file_ids == [1]


def test_a_long_quiet_time_is_counted_across_polls(warehouse, drop):
    (drop / "a").write_text("A")
    feed = {"source": str(drop), "quiet_seconds": fetch.LONGEST_WAIT_SECONDS * 60}
    assert poll(warehouse, f=feed).file_ids == []
    rows(warehouse, "update ledger.source_files set seen_at = seen_at - interval '1h' returning 1")
    assert poll(warehouse, f=feed).file_ids == [1]


def test_a_file_past_the_size_limit_is_named_and_the_others_come(warehouse, drop):
    with (drop / "huge").open("wb") as sparse:
        sparse.truncate(MAX_FILE_BYTES + 1)
    (drop / "small").write_text("S")
    result = poll(warehouse, f={"source": str(drop)})
    assert f"huge has {MAX_FILE_BYTES + 1:,} bytes" in result.failures["f"]
    assert received(warehouse) == [("f", "small", "S")]


def test_dead_and_hanging_feeds_do_not_keep_the_others_files_out(warehouse, drop):
    released = threading.Event()

    class Hanging(FolderSource):
        def list_files(self, subfolders):
            released.wait()
            return iter(())

    (drop / "a").write_text("A")
    result = poll(
        warehouse,
        lambda feed: Hanging(drop),
        hanging={"connection": "x", "timeout_seconds": 0.1},
        dead={"source": str(drop / "nowhere")},
        alive={"source": str(drop)},
    )
    released.set()
    assert "No answer for 0.1 seconds" in result.failures["hanging"]
    assert "No such file or directory" in result.failures["dead"]
    assert received(warehouse) == [("alive", "a", "A")]


@pytest.mark.parametrize(("breaks", "names"), [(2, ["a", "b"]), (3, ["a"])])
def test_a_broken_download_is_tried_three_times_and_earlier_files_are_kept(
    warehouse, drop, monkeypatch, breaks, names
):
    monkeypatch.setattr(patience, "FIRST_PAUSE_SECONDS", 0.01)
    errors = [BrokenConnectionError("Reset.")] * breaks

    class Flaky(FolderSource):
        def download(self, entry, target):
            if entry.name == "b" and errors:
                target.write_text("cut")
                raise errors.pop()
            return super().download(entry, target)

    for name in "ab":
        (drop / name).write_text(name)
    result = poll(warehouse, lambda feed: Flaky(drop), f={"connection": "x"})
    assert received(warehouse) == [("f", name, name) for name in names]
    assert bool(result.failures) == (breaks == 3)


KILLED_POLL = """
import os, signal, sys
from clearday.pipeline.feeds import poll
from clearday.settings import Feed, Settings
from clearday.warehouse import open_warehouse

step = getattr(poll, sys.argv[1])
setattr(poll, sys.argv[1], lambda *given: (step(*given), os.kill(os.getpid(), signal.SIGKILL)))
feed = Feed(source=sys.argv[2], quiet_seconds=0)
poll.poll_feeds(open_warehouse(), Settings(feeds={"f": feed}), None)
"""


@pytest.mark.parametrize("step", ["_run_together", "_remember_sightings", "receive"])
def test_a_poll_killed_after_any_step_loses_and_doubles_nothing(warehouse, home, drop, step):
    (drop / "a").write_text("A")
    killed = subprocess.run([sys.executable, "-c", KILLED_POLL, step, drop])
    assert killed.returncode == -signal.SIGKILL
    assert poll(warehouse, f={"source": str(drop)}).file_ids == [1]
    assert received(warehouse) == [("f", "a", "A")]
    assert not any(home.folder("spool").iterdir())


def test_a_file_in_the_inbox_that_no_feed_takes_is_an_alert_until_it_goes(warehouse, drop):
    def alerts():
        poll(warehouse, ours={"pattern": "nscc*"}, far={"source": str(drop), "pattern": "gsd*"})
        with warehouse.connect() as connection:
            return [alert.title for alert in stray_files(connection)]

    inbox = warehouse.home.folder("inbox")
    for path in (inbox / "ncss.dat", inbox / ".hidden", inbox / "a.part", drop / "not ours"):
        path.write_text("x")
    assert alerts() == ["No feed takes ncss.dat in the inbox"]

    (inbox / "ncss.dat").rename(inbox / "nscc.dat")
    assert alerts() == []
