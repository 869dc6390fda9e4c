"""An archive gives each file that is in it, and nothing else."""

import bz2
import gzip
import io
import lzma
import stat
import struct
import subprocess
import tarfile
import zipfile
from datetime import UTC, datetime

import openpyxl
import pytest

from clearday.core.findings import RefusedFileError, SeveralFilesError
from clearday.reading.containers.kinds import Kind, kind_of
from clearday.reading.containers.layers import innermost
from clearday.reading.model import ReadOptions
from clearday.reading.splitting import split
from tests.support.containers import ARCHIVES, PACKERS, packed, tarred, zipped
from tests.support.files import file_bytes
from tests.support.forms import outcome, read_bytes, split_bytes, spoil
from tests.support.fuzz import check_bundle, check_damaged_bundle

TRADES = file_bytes("nscc-03701", {"xref": "A"}, {"xref": "B"})
BOOK = file_bytes("loanet-input", {})


def contents(content):
    return [each for _, each in split_bytes(content)]


@pytest.mark.parametrize("first", range(0, 40, 20))
def test_any_bundle_splits_into_what_went_in(first):
    for seed in range(first, first + 20):
        check_bundle(seed)


def test_a_damaged_bundle_gives_members_or_a_refusal():
    for seed in range(60):
        check_damaged_bundle(seed)


def test_members_lead_back_to_the_original():
    week = tarred({"./out/two.dat": {"content": BOOK * 2, "mtime": 1_797_000_000}, "b": TRADES})
    dated = zipfile.ZipInfo("in\\nscc_20261214.dat", (2026, 12, 14, 18, 30, 0))
    bundle = zipped({"week.tgz": gzip.compress(week), dated: TRADES})
    with pytest.raises(SeveralFilesError):
        read_bytes(bundle)
    stamp = datetime.fromtimestamp(1_797_000_000, UTC)
    assert [(m.name, m.place, m.modified_at, each) for m, each in split_bytes(bundle)] == [
        ("two.dat#1", "week.tgz > out/two.dat#1", stamp, BOOK),
        ("two.dat#2", "week.tgz > out/two.dat#2", stamp, BOOK),
        ("b", "week.tgz > b", None, TRADES),
        (
            "nscc_20261214.dat",
            "in/nscc_20261214.dat",
            datetime(2026, 12, 14, 23, 30, tzinfo=UTC),
            TRADES,
        ),
    ]


def test_a_zips_exact_time_outranks_its_local_one():
    member = zipfile.ZipInfo("a", (2026, 12, 14, 18, 30, 0))
    member.extra = struct.pack("<HHBI", 0x5455, 5, 1, 1_797_000_000)
    ((found, _),) = split_bytes(zipped({member: TRADES}))
    assert found.modified_at.timestamp() == 1_797_000_000


@pytest.mark.parametrize("archive", ARCHIVES.values())
def test_names_never_become_paths(archive, tmp_path):
    names = ["../up", f"{tmp_path}/absolute", "a\x1b[2J\nb", "x" * 3000, "00001"]
    (tmp_path / "original").write_bytes(archive(dict.fromkeys(names, TRADES)))
    members = list(split(tmp_path / "original", ReadOptions(), tmp_path / "out", "night"))
    assert [each.name for each in members] == ["up", "absolute", r"a\x1b[2J\nb", "x" * 255, "00001"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["original", "out"]
    assert [each.path for each in members] == sorted((tmp_path / "out").iterdir())


def test_folders_links_and_litter_are_left_out(tmp_path):
    (outside := tmp_path / "outside").write_bytes(BOOK)
    litter = dict.fromkeys(["__MACOSX/in/a", "in/._a", "in/.DS_Store", "Thumbs.db"], b"junk")
    link = zipfile.ZipInfo("link")
    link.external_attr = stat.S_IFLNK << 16
    odd = {"in": {"type": tarfile.DIRTYPE}, "pipe": {"type": tarfile.FIFOTYPE}}
    odd |= {"soft": {"type": tarfile.SYMTYPE, "linkname": str(outside)}}
    odd |= {"hard": {"type": tarfile.LNKTYPE, "linkname": "in/a"}}
    for content in (
        zipped(litter | {"in/": b"", link: bytes(outside), "in/a": TRADES}),
        tarred(litter | {"in/a": TRADES} | odd),
    ):
        assert outcome(content) == outcome(TRADES)


@pytest.mark.parametrize("format", [tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_a_tar_of_any_dialect_and_first_name(format):
    assert outcome(tarred({"%PDF-1.dat": TRADES}, format)) == outcome(TRADES)


def test_gnu_tars_label_and_lists_of_folders_are_no_files(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a").write_bytes(TRADES)
    for option in ("--label=night", "--listed-incremental=seen"):
        content = subprocess.check_output(["tar", "-cf-", option, "in"], cwd=tmp_path)
        assert contents(content) == [TRADES]


def test_a_later_volume_of_a_tar_is_no_whole_file():
    rest = tarred({"a": {"content": TRADES, "type": b"M"}}, tarfile.GNU_FORMAT)
    with pytest.raises(RefusedFileError, match="one of several volumes"):
        read_bytes(rest)


def test_only_a_zip_from_unix_has_links():
    member = zipfile.ZipInfo("a")
    member.create_system, member.external_attr = 11, stat.S_IFLNK << 16  # MVS
    assert contents(zipped({member: TRADES, "b": BOOK})) == [TRADES, BOOK]


def test_a_tar_from_before_signatures():
    content = spoil(spoil(tarred({"a": TRADES}), 258, bytes(8)), 149, b" " * 8)
    assert outcome(spoil(content, 149, b"%06o\0" % sum(content[:512]))) == outcome(TRADES)


def test_joined_archives_lose_nothing():
    assert contents(tarred({"a": TRADES}) + tarred({"b": BOOK})) == [TRADES, BOOK]
    assert outcome(zipped({"a": TRADES}) + zipped({"b": BOOK})) == "FILE-003"


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_every_stream_is_read_or_the_file_is_refused(compress):
    first, second = compress(TRADES[:201]), compress(TRADES[201:])
    assert outcome(first + second + bytes(512)) == outcome(TRADES)
    assert outcome(first + b"X" + second[1:]) == "FILE-003"
    assert outcome(first + second[:-1]) == "FILE-003"


@pytest.mark.parametrize("size", [300, 600, 1024, 1100, 2000, 4608])
def test_a_cut_tar_is_refused_even_between_members(size):
    assert outcome(tarred({"a": TRADES, "b": BOOK})[:size]) == "FILE-003"


def test_a_damaged_header_does_not_end_a_tar():
    assert outcome(spoil(tarred({"a": TRADES, "b": BOOK}), 1025, b"c")) == "FILE-003"


def _with_a_bad_member():
    whole = zipped({"a": BOOK, "bad": TRADES, "c": BOOK}, zipfile.ZIP_STORED)
    local = whole.index(b"bad") - 30
    listed = whole.rindex(b"bad") - 46
    yield whole.replace(b"TRADE", b"TRADX", 1), "broken"
    yield spoil(whole, local + 1, b"X" * 33), "broken"
    yield spoil(whole, listed + 9, b"\x01"), "encrypted"
    yield spoil(whole, listed + 11, b"\x09"), "deflate"
    for bad in (gzip.compress(TRADES)[:-4], tarred({"x": TRADES, "y": TRADES})[:1024]):
        yield tarred({"a": BOOK, "bad": bad, "c": BOOK}), "broken"
    yield zipped({"a": BOOK, "bad": b"%PDF-1.4", "c": BOOK}), "PDF"
    yield zipped({"a": BOOK, "bad": b"", "c": BOOK}), "empty"


@pytest.mark.parametrize(
    ("bundle", "words"), list(_with_a_bad_member()), ids=lambda value: str(value)[:9]
)
def test_a_bad_member_is_refused_alone(bundle, words):
    first, bad, last = contents(bundle)
    assert first == last == BOOK
    with pytest.raises(RefusedFileError, match=words):
        read_bytes(bad)


def test_a_refused_original_leaves_no_file(tmp_path):
    too_deep = packed(TRADES, ".".join(["gzip"] * 9))
    (tmp_path / "original").write_bytes(zipped({"a": TRADES, "b": too_deep}))
    with pytest.raises(RefusedFileError, match="too deep"):
        split(tmp_path / "original", ReadOptions(), tmp_path / "out", "night")
    assert list((tmp_path / "out").iterdir()) == []


@pytest.mark.parametrize("packing", [None, *PACKERS])
def test_a_workbook_is_one_file(packing):
    openpyxl.Workbook().save(saved := io.BytesIO())
    for workbook in (saved.getvalue(), b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1000)):
        with innermost(io.BytesIO(packed(workbook, packing)), ReadOptions()) as peeled:
            file = peeled.file
            assert file.read() == workbook
            assert file.seek(-22, io.SEEK_END) == len(workbook) - 22
            assert file.read() == workbook[-22:]
        assert contents(zipped({"a": packed(workbook, packing), "b": BOOK})) == [workbook, BOOK]


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"7z\xbc\xaf\x27\x1c\0\x04", "7z"),
        (b"Rar!\x1a\x07\x01\0", "RAR"),
        (b"\x28\xb5\x2f\xfd\x04\x58", "zstd"),
        (b"\x1f\x9d\x90", r"\.Z"),
        (b"\x04\x22\x4d\x18\x64", "lz4"),
        (lzma.compress(b"", lzma.FORMAT_ALONE), "lzma"),
        (b"\x60\xe0" + "INMR01".encode("cp037"), "XMIT"),
        (b"\x02\0\0\xc8\x0c\0\x6d\x5e", "TERSE"),
        (b"\x05\x01\x03\xec\x44\0\x6d\x5e", "TERSE"),
        (b"%PDF-1.7\n", "PDF"),
        (b"070701" + b"0" * 104, "cpio"),
        (b"!<arch>\n", "ar archive"),
        (b"Salted__", "OpenSSL"),
        (bytes(2**15) + b"\x01CD001", "ISO"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_container_is_refused_by_its_name(start, name):
    for content in (start + b"\n" + TRADES, gzip.compress(start + b"\n" + TRADES)):
        with pytest.raises(RefusedFileError, match=name):
            read_bytes(content, format="nscc-03701")


def test_a_document_is_no_archive():
    assert outcome(zipped({"[Content_Types].xml": b"", "word/document.xml": b""})) == "FILE-016"


def test_a_blank_checksum_makes_no_tar():
    """Python takes it for zero, which the signed sum of compressed bytes can be."""
    for last in range(256):
        start = b"\x1f\x8b\x08\x80\x80" + bytes([last])
        assert kind_of(start.ljust(512, b"\0")) is Kind.GZIP
