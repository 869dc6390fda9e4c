"""A firm's fixed-width format needs its TOML file and no code."""

from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from random import Random

import polars as pl
import pytest

from clearday import api
from clearday.core.findings import RefusedFileError
from clearday.writing.encoding import UnfitValueError, encode_record
from clearday.writing.outbound import WriteOptions, outbound_format, write_table
from tests.support import forms
from tests.support.catalogues import FEES, put_formats, sound_formats
from tests.support.forms import SAMPLES, in_form, meaning, physical_records, random_form

HEADER, FEE, TRAILER = "HFEES0501", "F00000001250", "T05010000001"


def one_field(kind, width, more=""):
    start = f'title = "One"\nframing = "fixed"\nrecord_length = {width}\n{more}\n'
    return f'{start}[records.one]\nfields = [[1, {width}, "value", "{kind}"]]'


@pytest.fixture
def read_bytes(home):
    def read(content, **options):
        return forms.read_bytes(content, catalogue=sound_formats(home), **options)

    sound_formats(home, fees=FEES)
    return read


def test_it_is_recognised_and_decoded(read_bytes):
    reader = read_bytes([HEADER, FEE, TRAILER])
    assert (reader.format.name, reader.facts.participant_id) == ("fees", "0501")
    assert ([row["amount"] for row in reader.rows], reader.findings) == ([Decimal("12.5")], [])


def test_it_is_written_from_a_table(home, tmp_path):
    table = pl.DataFrame({"participant_id": ["501"], "record_id": ["Fee"], "amount": ["12.50"]})
    path = tmp_path / "fees.dat"
    fees = outbound_format("fees", sound_formats(home, fees=FEES))
    write_table(fees, table, path, WriteOptions(), default_date=date(2026, 12, 14))
    assert path.read_text().split() == [HEADER, FEE, TRAILER]


@pytest.mark.parametrize(
    ("rule", "records"),
    [
        ("FILE-010", [HEADER, FEE]),
        ("FILE-011", [HEADER, FEE, FEE, TRAILER]),
        ("FILE-012", [HEADER, FEE, TRAILER + "X"]),
        ("FILE-012", [HEADER, FEE, "T0501ONE"]),
    ],
)
def test_refusals(read_bytes, rule, records):
    with pytest.raises(RefusedFileError) as refused:
        read_bytes(records)
    assert refused.value.finding.rule == rule


def test_warnings(read_bytes):
    reader = read_bytes([HEADER + "X", FEE, "T07770000001"])
    assert [finding.rule for finding in reader.findings] == ["FILE-014", "FILE-013"]


def test_it_has_every_ordinary_form(home, read_bytes, monkeypatch):
    monkeypatch.setattr(forms, "get_format", sound_formats(home).get)
    monkeypatch.setattr(forms, "enveloped", partial(forms.enveloped, system="09999"))
    records = [record.ljust(12) for record in (HEADER, FEE, FEE, FEE, "T05010000003")]
    clean, random = meaning(read_bytes(records)), Random(1)
    for form in (random_form(random) for _ in range(300)):
        assert meaning(read_bytes(in_form("fees", records, form))) == clean, form


def test_joined_files_of_it_come_apart(read_bytes, tmp_path):
    (tmp_path / "two").write_text("\n".join([HEADER, FEE, TRAILER] * 2) + "\n")
    assert api.read(tmp_path / "two")["file"].to_list() == ["two#1", "two#2"]


def test_records_that_fill_the_last_block_are_no_records(home, read_bytes):
    clean = meaning(read_bytes([HEADER, FEE, TRAILER]))
    padded = "".join([HEADER.ljust(12), FEE, TRAILER, "T" * 24]).encode()
    with pytest.raises(RefusedFileError):
        read_bytes(padded)
    sound_formats(home, fees=f'padding = "T"\n{FEES}')
    assert meaning(read_bytes(padded)) == clean


def test_a_trailer_may_count_itself_and_the_header(home, read_bytes):
    sound_formats(home, fees=f"trailer_extra = 2\n{FEES}")
    assert read_bytes([HEADER, FEE, "T05010000003"]).findings == []
    with pytest.raises(RefusedFileError, match="so 3 was expected"):
        read_bytes([HEADER, FEE, TRAILER])


def test_a_check_of_its_header_may_have_an_id_of_its_own(home, read_bytes):
    check = """checks = [["participant_id", '9.*', "FEE-900", "ours"]]\nconstants"""
    sound_formats(home, fees=FEES.replace("constants", check))
    with pytest.raises(RefusedFileError, match="must be ours") as refused:
        read_bytes([HEADER, FEE, TRAILER])
    assert refused.value.finding.rule == "FEE-900"


@pytest.mark.parametrize("name", SAMPLES)
def test_it_cannot_take_a_file_of_ours(home, read_bytes, name):
    records = physical_records(name, *SAMPLES[name])
    before = meaning(read_bytes(records))
    sound_formats(home, aaa=one_field("text", 200, "header_signature = '.'\nsignatures = ['.']"))
    reader = read_bytes(records)
    assert (meaning(reader), reader.facts.is_format_certain) == (before, True)


def test_two_of_a_firms_formats_that_fit_alike_need_a_choice(home, read_bytes):
    sound_formats(home, other=FEES.replace('id = "F"', 'id = "G"'))
    assert read_bytes([HEADER, FEE, TRAILER]).format.name == "fees"
    sound_formats(home, other=FEES)
    with pytest.raises(RefusedFileError, match="fits fees and other alike"):
        read_bytes([HEADER, FEE, TRAILER])
    assert read_bytes([HEADER, FEE, TRAILER], format="other").format.name == "other"


def test_one_with_no_signature_is_read_by_its_name_even_if_it_starts_like_mro(home, read_bytes):
    sound_formats(home, cards=one_field("text", 18))
    records = ["000000000068358110"]
    with pytest.raises(RefusedFileError, match="a feed can say that a file is cards"):
        read_bytes(records)
    assert read_bytes(records, format="cards").rows[0]["value"] == records[0]


def test_ficcs_passwords_do_not_get_out_through_it(home, read_bytes):
    sound_formats(home, short=one_field("text", 18))
    with pytest.raises(RefusedFileError, match="FICC's output"):
        read_bytes(physical_records("gsd-137", *SAMPLES["gsd-137"]), format="short")


def test_the_command_names_the_mistake_that_left_it_out(home, clearday, tmp_path):
    (path := tmp_path / "fees.dat").write_text(f"{HEADER}\n{FEE}\n{TRAILER}\n")
    put_formats(home, fees=FEES.replace("implied", "impled"))
    assert "fees.toml, line 24: " in clearday("read", path, exit_code=1).stderr
    put_formats(home, fees=FEES)
    options = "--format", "Fees", "--to", "jsonl", "--edition"
    assert '"amount":"12.50"' in clearday("read", path, *options, "2020").stdout
    assert "fees has 2020" in clearday("read", path, *options, "2015", exit_code=2).stderr


@pytest.mark.parametrize(
    ("kind", "text", "value", "written"),
    [
        ("zoned:2", "0125{", Decimal("12.50"), None),
        ("zoned:2", "0125I", Decimal("12.59"), None),
        ("zoned:2", "0125}", Decimal("-12.50"), None),
        ("zoned:2", "0125J", Decimal("-12.51"), None),
        ("zoned:2", "0125R", Decimal("-12.59"), None),
        ("zoned:2", "01253", Decimal("12.53"), "0125C"),
        ("zoned:2", "0125p", Decimal("-12.50"), "0125}"),
        ("zoned:2", "0125y", Decimal("-12.59"), "0125R"),
        ("zoned:2", "0000}", Decimal("0.00"), "0000{"),
        ("zoned:0", "N", Decimal(-5), None),
        ("zoned:6", "9" * 35 + "R", Decimal(f"-{'9' * 30}.999999"), None),
        ("point_decimal:6", "0187.250000", Decimal("187.250000"), None),
        ("point_decimal:2", "  12.50", Decimal("12.50"), "0012.50"),
        ("point_decimal:2", ".05", Decimal("0.05"), None),
        ("point_decimal:0", "012.", Decimal(12), None),
        ("money_or_cents", "00012345", Decimal("123.45"), None),
        ("money_or_cents", "    5", Decimal("0.05"), "00005"),
        ("money_or_cents", "500  ", Decimal("5.00"), "00500"),
        ("money_or_cents", "1,234.50 ", Decimal("1234.50"), "000123450"),
        ("money_or_cents", " 1234.5", Decimal("1234.50"), "0123450"),
        ("money_or_cents", " 1234.", Decimal("1234.00"), "123400"),
        ("money_or_cents", ".00", Decimal("0.00"), "000"),
        ("typed_money", "15365000     ", Decimal("15365000.00"), "15,365,000.00"),
        ("typed_money", "$1,234.5", Decimal("1234.50"), "1,234.50"),
        ("typed_money", "1234.5000", Decimal("1234.50"), "1,234.50 "),
        ("typed_money", "100.    ", Decimal("100.00"), "100.00  "),
        ("date_ymd_short", "491231", date(2049, 12, 31), None),
        ("date_mdy_short", "010250", date(1950, 1, 2), None),
        ("date_iso", "2026-12-14", date(2026, 12, 14), None),
        ("time_hm", "1705", time(17, 5), None),
        ("timestamp_iso", "2026-12-14 17:05:15", datetime(2026, 12, 14, 17, 5, 15), None),
        (
            "timestamp_iso",
            "2026-12-14-17.05.15.20",
            datetime(2026, 12, 14, 17, 5, 15, 200_000),
            "2026-12-14 17:05:15.20",
        ),
    ],
)
def test_kinds_are_read_and_written(home, read_bytes, kind, text, value, written):
    layout = sound_formats(home, one=one_field(kind, len(text))).get("one").details["one"]
    (row,) = read_bytes([text], format="one").rows
    assert (str(row["value"]), row["undecodable"]) == (str(value), None)
    assert encode_record(layout, {"value": value}) == (written or text)


@pytest.mark.parametrize("code_page", ["cp037", "cp500", "cp1047"])
def test_zones_in_ebcdic(home, read_bytes, code_page):
    sound_formats(home, one=one_field("zoned:1", 3))
    content = bytes.fromhex("F1F2C0 F1F2D0 F1F2C9 F1F2D1 F1F2F3")
    rows = read_bytes(content, format="one", code_page=code_page).rows
    assert [str(row["value"]) for row in rows] == ["12.0", "-12.0", "12.9", "-12.1", "12.3"]


@pytest.mark.parametrize("text", ["0125S", "012J0", "-0125", " 125{", "0125 ", "0125a"])
def test_what_is_not_zoned_is_null(home, read_bytes, text):
    sound_formats(home, one=one_field("zoned:2", 5))
    (row,) = read_bytes([text], format="one").rows
    assert (row["value"], row["undecodable"]) == (None, ["value"])


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("point_decimal:2", ["0001250", "00012.5", "012.500", "-012.50", "1,01.50", "."]),
        ("point_decimal:0", ["."]),
        ("typed_money", ["12.345", "12,34", "-12", "1.5MM", "1e3", "$", "."]),
        ("money_or_cents", ["1,234", "12.345", "12,34.5", "-12.50", "12 50", "1e3", "."]),
    ],
)
def test_a_misplaced_point_gives_null(home, read_bytes, kind, texts):
    sound_formats(home, one=one_field(kind, 7))
    rows = read_bytes([text.ljust(7) for text in texts], format="one").rows
    assert [(row["value"], row["undecodable"]) for row in rows] == [(None, ["value"])] * len(texts)


@pytest.mark.parametrize(
    ("kind", "width", "value"),
    [
        ("point_decimal:2", 5, Decimal(100)),
        ("money_or_cents", 5, Decimal(1000)),
        ("zoned:2", 5, Decimal("-1000")),
        ("zoned:2", 5, Decimal("-0.001")),
        ("date_ymd_short", 6, date(2050, 1, 1)),
        ("time_hm", 4, time(1, 2, 3)),
        ("timestamp_iso", 19, datetime(2026, 12, 14, microsecond=1)),
    ],
)
def test_what_would_be_cut_is_not_written(home, kind, width, value):
    layout = sound_formats(home, one=one_field(kind, width)).get("one").details["one"]
    with pytest.raises(UnfitValueError):
        encode_record(layout, {"value": value})
