import os

import pytest

from clearday.core.errors import UsageError
from clearday.ledger.archive import Archive
from clearday.pipeline.collect import collect_paths
from clearday.pipeline.feeds.folder import FolderSource
from clearday.pipeline.paths import files_in, search
from clearday.reading.limits import MAX_FILE_BYTES
from clearday.settings import Settings
from tests.support.pipeline import rows


def test_folders_are_searched_without_what_systems_leave_in_them(tmp_path):
    for name in ["a.dat", "deep/er/b.dat", ".DS_Store", "Thumbs.db", "a.dat~", "__MACOSX/a.dat"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()

    assert files_in([tmp_path, tmp_path / "a.dat"]) == [
        tmp_path / "a.dat",
        tmp_path / "deep/er/b.dat",
    ]


def test_a_wrong_path_is_named(tmp_path):
    with pytest.raises(UsageError, match=r"nope\.dat: no such file"):
        files_in([tmp_path / "nope.dat"])


def test_a_name_that_is_not_utf8_is_kept_readable(warehouse, tmp_path):
    (tmp_path / os.fsdecode(b"caf\xe9.dat")).write_text("x")

    collect_paths(warehouse, Settings(), [tmp_path])

    assert rows(warehouse, "select file_name from ledger.files") == [{"file_name": r"caf\xe9.dat"}]


def test_a_file_past_the_size_limit_is_left_out_unread(warehouse, tmp_path):
    with (tmp_path / "past.dat").open("wb") as sparse:
        sparse.truncate(MAX_FILE_BYTES + 1)

    collected = collect_paths(warehouse, Settings(), [tmp_path])

    assert collected.left_out == {tmp_path / "past.dat": "Larger than the limit of 8 GiB"}


def test_linked_folders_are_searched_once_and_a_dead_link_is_named(tmp_path):
    (inbox := tmp_path / "inbox").mkdir()
    (elsewhere := tmp_path / "elsewhere").mkdir()
    (elsewhere / "a.dat").touch()
    for link, target in {inbox / "in": elsewhere, elsewhere / "back": inbox}.items():
        link.symlink_to(target)
    (inbox / "unmounted").symlink_to(tmp_path / "nothing")

    assert search([inbox]) == ([inbox / "in/a.dat"], {inbox / "unmounted": "A link to nothing"})
    assert [entry.path for entry in FolderSource(inbox).list_files(True)] == ["in/a.dat"]


def test_a_file_that_vanishes_keeps_no_other_from_being_entered(warehouse, tmp_path, monkeypatch):
    for name in "abc":
        (tmp_path / name).write_text(name)

    def store_and_lose_one(archive, path, store=Archive.store):
        (tmp_path / "b").unlink(missing_ok=True)
        return store(archive, path)

    monkeypatch.setattr(Archive, "store", store_and_lose_one)
    collected = collect_paths(warehouse, Settings(), [tmp_path, tmp_path / "gone"])

    assert list(collected.left_out) == [tmp_path / "gone", tmp_path / "b"]
    entered = rows(warehouse, "select file_name from ledger.receipts order by 1")
    assert entered == [{"file_name": "a"}, {"file_name": "c"}]
