"""Past a limit, a file is refused before much of it is held in memory."""

import gzip
import tracemalloc

import pytest

from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.reader import open_file
from tests.support.forms import count_records, packed, physical_records, zipped

LINE = physical_records("nscc-03701", {})[0].encode() + b"\n"


def assert_refused(content, words):
    tracemalloc.start()
    try:
        with pytest.raises(RefusedFileError, match=words):
            count_records(content)
        assert tracemalloc.get_traced_memory()[1] < 30 * 2**20
    finally:
        tracemalloc.stop()


def test_file_size(tmp_path):
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(RefusedFileError, match="too large"), open_file(tmp_path / "sparse"):
        pass


@pytest.mark.parametrize("packing", ["gzip", "zip"])
def test_unpacked_size(packing, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10 * len(LINE))
    assert count_records(packed(LINE * 10, packing)) == 10
    assert_refused(packed(LINE * 11, packing), "unpacked size")


def test_a_bomb_is_stopped_long_before_the_unpacked_size():
    header = physical_records("gsd-137")[0].encode()
    assert_refused(gzip.compress(header) + gzip.compress(b" " * 2**24) * 400, "times")


def test_identical_records_are_no_bomb():
    asset = physical_records("cbrs-asset", "A")[0].encode() + b"\n"
    content = asset * 2000
    assert len(content) / len(gzip.compress(content)) < limits.MAX_PACKING_RATIO / 2


def test_an_endless_line():
    assert_refused(LINE * 3 + b"X" * 2**26, "Record 4 is too long")


def test_lines(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINES", 10)
    assert count_records(LINE * 10) == 10
    assert_refused(LINE * 10 + b"\n", "too many lines")


def test_segments_in_a_chain():
    def chain(segments):
        image = "X" * (1808 + 2032 * (segments - 1))
        return "".join(physical_records("gsd-137", ("01", {"print_image": image}))).encode()

    assert count_records(chain(limits.MAX_SEGMENTS)) == 1
    assert_refused(chain(limits.MAX_SEGMENTS + 1), "too many segments")


def test_a_zip_of_many_files_is_not_listed(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ZIP_DIRECTORY_BYTES", 1000)
    assert_refused(zipped({str(number): b"" for number in range(100)}), "many files")


def test_chunks_are_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 100)
    (tmp_path / "day").write_bytes(LINE * 250)
    with open_file(tmp_path / "day") as reader:
        assert [chunk.frame.height for chunk in reader.chunks()] == [100, 100, 50]
