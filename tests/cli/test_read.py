import csv
import io
import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import polars as pl
import pytest
from typer.testing import CliRunner

from clearday.cli.main import build_app
from clearday.core.errors import CleardayError, UsageError
from clearday.core.findings import SeveralFilesError
from clearday.reading import limits
from clearday.reading.frames import read_frame
from tests.support.containers import zipped
from tests.support.files import OF_BYTES, Verbatim, file_bytes, make_file

FIELDS = Path(__file__).parents[1] / "samples" / "fields"


def read(*arguments):
    """In this process, which is quicker than the `clearday` fixture."""
    arguments = ["read", *map(str, arguments)]
    return CliRunner().invoke(build_app({"read"}), arguments, catch_exceptions=False)


def jsonl(text):
    return [json.loads(line, parse_float=pytest.fail) for line in text.splitlines()]


def csv_rows(path):
    return list(csv.DictReader(io.StringIO(read(path, "--to", "csv").stdout, newline="")))


@pytest.mark.parametrize("format_name", OF_BYTES)
def test_every_field_of_every_layout(format_name):
    """The samples and their answers were written from the specs, not from the layouts."""
    done = read(FIELDS / f"{format_name}.dat", "--to", "jsonl")
    answers = jsonl((FIELDS / f"{format_name}.jsonl").read_text())
    assert done.stderr == ""
    for row, answer in zip(jsonl(done.stdout), answers, strict=True):
        assert "password" not in row
        for name, expected in answer.items():
            if name == "print_image":
                assert row[name].startswith(expected)
            elif row[name] != expected and not (expected is None and row[name] is False):
                assert "." in row[name], name
                assert Decimal(row[name]) == Decimal(expected), name


def test_decimals_keep_the_places_they_were_sent_with(tmp_path):
    sent = ["1200,50", "100", "100,", ",5", "0,000"]
    lots = [("T", {"quantity": Verbatim(text)}) for text in sent]
    rows = csv_rows(make_file(tmp_path / "a", "cbrs-asset", *lots))
    assert [row["quantity"] for row in rows] == ["1200.50", "100", "100", "0.5", "0.000"]


def test_csv_guards_text_but_not_numbers_from_spreadsheets(tmp_path):
    trade = "07", {"xref": "=1+1", "broker_ref": "'@A", "price_or_rate": Verbatim("-1-1/4")}
    first, second = csv_rows(
        make_file(tmp_path / "a", "gsd-137", trade, ("09", {"price_or_rate": "-A1"}))
    )
    assert (first["xref"], first["broker_ref"], second["price_or_rate"]) == (
        "'=1+1",
        "''@A",
        "'-A1",
    )
    assert (first["price_or_rate"], first["trade_time"]) == ("-1.25", "09:30:00")


def test_a_loanet_table_carries_its_header(tmp_path):
    (row,) = csv_rows(make_file(tmp_path / "a", "loanet-input", {}))
    assert (row["file_date"], row["compare_zone"]) == ("2026-12-14", "3")


def test_batches_join_into_one_output(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 3)
    path = FIELDS / "cbrs-asset.dat"
    read(path, "-o", tmp_path / "out.parquet")
    assert pl.read_parquet(tmp_path / "out.parquet").equals(read_frame(path))
    assert [row["record_number"] for row in csv_rows(path)] == list("1234567")


def test_the_table_shows_filled_fields_and_spells_out_control_characters(tmp_path):
    record = "13", {"xref": Verbatim("\x1b[2J"), "print_image": "ONE\r\nTWO"}
    shown = read(make_file(tmp_path / "a", "gsd-137", record, "01")).stdout
    assert shown.index("Record 2: ") < shown.index("  | TWO\n") < shown.index("Record 3: ")
    assert r"xref: \x1b[2J" in shown
    assert "locked_in" not in shown
    assert max(map(len, shown.splitlines())) <= 120


def test_lost_values_are_null_and_counted_on_standard_error(tmp_path):
    path = make_file(tmp_path / "a", "nscc-03701", *[{"quantity": Verbatim("ACCT77")}] * 30)
    done = read(path, "--to", "jsonl")
    assert [row["quantity"] for row in jsonl(done.stdout)] == [None] * 30
    first, *others, last = done.stderr.splitlines()
    assert first.endswith("record 1: quantity (bytes 41-49) cannot be decoded, and is null.")
    assert (len(others), "in all, 30 records" in last) == (19, True)
    assert "ACCT77" not in done.stderr


def test_the_code_page_comes_from_the_flag_else_the_settings(tmp_path, home):
    path = make_file(tmp_path / "a", "nscc-03701", {"xref": "[1]"})
    path.write_bytes(path.read_text().encode("cp500"))
    home.settings_file.write_text('code_page = "cp500"')
    assert "xref: [1]" in read(path).stdout
    assert "xref: ¢1!" in read(path, "--code-page", "cp037").stdout


def test_a_refused_file_leaves_the_output_as_it_was(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 1)
    path = make_file(tmp_path / "a", "loanet-input", {}, {}, {}, trailer={"record_count": 4})
    (tmp_path / "old.csv").write_text("old")
    for name in ("old.csv", "new.parquet"):
        with pytest.raises(CleardayError, match="LNIN-046"):
            read(path, "-o", tmp_path / name)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["a", "old.csv"]
    assert (tmp_path / "old.csv").read_text() == "old"


def test_the_output_is_never_the_input_nor_in_a_missing_folder(tmp_path):
    path = make_file(tmp_path / "a", "nscc-03701", {})
    (tmp_path / "link").symlink_to(path)
    for output in (path, tmp_path / "link", tmp_path / "missing" / "out"):
        with pytest.raises(UsageError):
            read(path, "-o", output)


def test_exit_codes(tmp_path, clearday):
    path = make_file(tmp_path / "a", "loanet-input", {}, trailer={"record_count": 4})
    refused = clearday("read", path, exit_code=1)
    assert (refused.stdout, f"{path} is refused" in refused.stderr) == ("", True)
    assert "does not exist" in clearday("read", tmp_path / "missing", exit_code=2).stderr


def test_it_imports_no_framework_and_writes_nothing_to_the_home(home):
    command = [sys.executable, "-X", "importtime", "-m", "clearday", "read", FIELDS / "gsd-137.dat"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.split("|")[-1].strip().split(".")[0] for line in lines}
    assert "polars" in imported
    assert not imported & {
        "airflow",
        "great_expectations",
        "dbt",
        "sqlalchemy",
        "psycopg",
        "pandas",
    }
    assert not any(home.root.iterdir())


@pytest.fixture
def night(tmp_path):
    books = file_bytes("loanet-input", {"xref": "A"}) + file_bytes("loanet-input", {"xref": "B"})
    trades = file_bytes("nscc-03701", {"xref": "C"})
    (path := tmp_path / "night.zip").write_bytes(zipped({"=in/books": books, "trades": trades}))
    return path


def test_several_files_are_read_in_turn(night):
    rows = jsonl(read(night, "--to", "jsonl").stdout)
    places = ["=in/books#1", "=in/books#2", "trades"]
    assert [(row["file"], row["xref"]) for row in rows] == list(zip(places, "ABC", strict=True))
    assert "== trades (nscc-03701)" in read(night).stdout


def test_one_table_holds_the_members_of_one_format(night, tmp_path):
    with pytest.raises(CleardayError, match=r"trades \(nscc-03701\)\n.*--member"):
        read(night, "--to", "csv")
    rows = csv.DictReader(io.StringIO(read(night, "--to", "csv", "--member", "BOOKS*").stdout))
    assert [row["file"] for row in rows] == ["'=in/books#1", "'=in/books#2"]
    read(night, "--member", "books*", "-o", tmp_path / "out.parquet")
    frame = pl.read_parquet(tmp_path / "out.parquet")
    assert frame["xref"].to_list() == ["A", "B"]
    assert frame.equals(read_frame(night, member="books*"))
    with pytest.raises(SeveralFilesError, match="member="):
        read_frame(night)
    with pytest.raises(UsageError, match="It holds:\n  =in/books#1"):
        read(night, "--member", "other")


def test_a_member_is_read_by_its_own_feed(clearday, home, tmp_path):
    home.root.mkdir(exist_ok=True)
    home.settings_file.write_text(
        '[feeds.b]\npattern = "blot*"\ncolumns = {cusip = "Paper"}\nformat = "book-trades"\n'
    )
    book = file_bytes("book-trades", {"reference": "X1"}).replace(b"cusip", b"Paper")
    (path := tmp_path / "a.zip").write_bytes(zipped({"blotter.csv": book, "note": b"Hi"}))

    assert "X1" in clearday("read", path, "--member", "blot*", "--to", "csv").stdout


def test_a_refused_member_is_named_and_the_others_are_read(clearday, tmp_path):
    book = file_bytes("loanet-input", {})
    (path := tmp_path / "a.zip").write_bytes(
        zipped({"note": b"Hi", "cut": book[:-1500], "b": book})
    )
    done = clearday("read", path, "--to", "jsonl", exit_code=1)
    assert [row["file"] for row in jsonl(done.stdout)] == ["b"]
    assert "note is refused (FILE-002)" in done.stderr
    assert "cut is refused (FILE-005)" in done.stderr
    with pytest.raises(CleardayError, match="2 of 3 members refused"):
        read(path, "-o", tmp_path / "out.csv")
    assert not (tmp_path / "out.csv").exists()


def test_a_join_that_shows_late_repeats_no_row(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 2)
    (path := tmp_path / "a").write_bytes(file_bytes("loanet-input", *[{}] * 6) * 2)
    with pytest.raises(CleardayError, match=r"--member '\*'"):
        read(path, "--to", "jsonl")
    assert len(jsonl(read(path, "--to", "jsonl", "--member", "*").stdout)) == 12
    read(path, "-o", tmp_path / "out.csv")
    assert pl.read_csv(tmp_path / "out.csv").height == 12
