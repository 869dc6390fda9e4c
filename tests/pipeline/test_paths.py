import os

import pytest

from clearday.core.errors import UsageError
from clearday.pipeline.collect import collect_paths, too_large
from clearday.pipeline.paths import files_in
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


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    for name, size in {"at.dat": MAX_FILE_BYTES, "past.dat": MAX_FILE_BYTES + 1}.items():
        with (tmp_path / name).open("wb") as sparse:
            sparse.truncate(size)

    [refusal] = too_large(tmp_path.iterdir()).values()

    assert refusal == "Refused past.dat: it is larger than the limit of 8 GiB."
