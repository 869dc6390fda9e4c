"""Past a limit, a file is refused before much of it is held in memory."""

import bz2
import gzip
import lzma
import tarfile
import tracemalloc
import zlib

import pytest

from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.reader import open_file
from tests.support.containers import PACKERS, packed, tarred, zipped
from tests.support.forms import count_records, enveloped, physical_records, split_bytes

LINE = physical_records("nscc-03701", {})[0].encode() + b"\n"


def assert_refused(content, words, read=count_records):
    tracemalloc.start()
    try:
        with pytest.raises(RefusedFileError, match=words):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 30 * 2**20
    finally:
        tracemalloc.stop()


def test_file_size(tmp_path):
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(RefusedFileError, match="too large"), open_file(tmp_path / "sparse"):
        pass


@pytest.mark.parametrize("packing", ["gzip", "zip", "bzip2", "xz"])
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


@pytest.mark.parametrize("compress", [bz2.compress, lzma.compress])
def test_a_bomb_of_tighter_packing(compress):
    header = physical_records("gsd-137")[0].encode()
    assert_refused(compress(header) + compress(b" " * 2**23) * 900, "5,000 times")


def test_layers_share_the_ratio():
    inner = gzip.compress(LINE * 2000) * 500
    assert_refused(packed(inner, "xz"), "5,000 times", split_bytes)


def test_members_share_the_unpacked_size(monkeypatch):
    bundle = tarred({name: packed(LINE * 10, name) for name in ("gzip", "xz", "zip")})
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 30 * len(LINE))
    assert len(split_bytes(bundle)) == 3
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 30 * len(LINE) - 1)
    assert_refused(bundle, "unpacked size", split_bytes)


def test_an_xz_dictionary():
    content = bytearray(packed(LINE, "xz"))

    def with_dictionary(code):
        content[16] = code
        content[20:24] = zlib.crc32(content[12:20]).to_bytes(4, "little")
        return bytes(content)

    assert count_records(with_dictionary(28)) == 1  # 64 MiB, as xz -9 has
    assert_refused(with_dictionary(38), "dictionary")


@pytest.mark.parametrize("packing", PACKERS)
def test_depth(packing):
    content = packed(LINE, ".".join([packing] * limits.MAX_DEPTH))
    assert count_records(content) == 1
    assert_refused(packed(content, packing), "too deep")
    assert_refused(zipped({"a": content, "b": LINE}), "too deep", split_bytes)


def test_archives_and_transmissions_share_the_number_of_files(monkeypatch):
    joined = "".join(enveloped([LINE[:-1].decode()]) * 2).encode()
    bundle = zipped({"a": tarred({"b": LINE, "c": LINE}), "d": joined})
    monkeypatch.setattr(limits, "MAX_MEMBERS", 4)
    assert len(split_bytes(bundle)) == 4
    assert_refused(joined * 3, "too many files")
    monkeypatch.setattr(limits, "MAX_MEMBERS", 3)
    assert_refused(bundle, "too many files", split_bytes)


def test_a_tars_headers(monkeypatch):
    assert_refused(tarred({"n" * 2**20: LINE}), "names are too long")
    monkeypatch.setattr(limits, "MAX_TAR_HEADERS_BYTES", 10_000)
    folders = {str(number): {"type": tarfile.DIRTYPE} for number in range(100)}
    assert_refused(tarred(folders | {"a": LINE}), "too many files, folders")


def test_chunks_are_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 100)
    (tmp_path / "day").write_bytes(LINE * 250)
    with open_file(tmp_path / "day") as reader:
        assert [chunk.frame.height for chunk in reader.chunks()] == [100, 100, 50]
