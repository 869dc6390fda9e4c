"""The password that FICC echoes in a reject never leaves the parser."""

import pytest

from clearday.core.findings import RefusedFileError
from clearday.layouts import formats
from clearday.reading import limits
from tests.support.forms import PASSWORD, Form, in_form, physical_records, read_bytes, spoil

ECHO = {"password": PASSWORD, "print_image": f"BAD PASSWORD {PASSWORD} GIVEN"}


def assert_hidden(reader):
    assert reader.rows
    assert PASSWORD[1:-1].lower() not in repr([reader.rows, reader.findings]).lower()


@pytest.mark.parametrize(
    ("format_name", "layout"),
    [("gsd-137", "09"), ("gsd-137", "10"), ("gcf-752", "09"), ("gcf-752", "10"), ("gcf-752", "34")],
)
def test_it_is_blanked_and_only_its_presence_is_told(format_name, layout):
    reader = read_bytes(physical_records(format_name, (layout, ECHO), layout))
    assert_hidden(reader)
    assert [row["undecodable"] for row in reader.rows] == [["password"], None]
    assert reader.rows[0]["print_image"] == f"BAD PASSWORD {' ' * 12} GIVEN"
    assert reader.rows[0]["xref"] == "X1"


def test_in_an_earlier_records_image_across_segments_and_in_lower_case(monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 1)
    earlier = "01", {"print_image": "." * 1803 + PASSWORD.lower()}
    assert_hidden(read_bytes(physical_records("gsd-137", earlier, "03", ("09", ECHO))))


def test_typed_into_another_field_of_the_reject():
    reject = "09", ECHO | {"xref": PASSWORD, "secondary_xref": PASSWORD}
    assert_hidden(read_bytes(physical_records("gsd-137", reject)))


@pytest.mark.parametrize(("position", "text"), [(17, "0X"), (17, "  "), (240, "2"), (6, "00020")])
def test_in_a_malformed_record(position, text):
    header, reject, trailer = physical_records("gsd-137", ("10", ECHO))
    assert_hidden(read_bytes([header, spoil(reject, position, text), trailer]))


@pytest.mark.parametrize(
    ("format_name", "layout", "xref"),
    [
        ("gsd-137", "09", "X1"),
        ("gsd-137", "10", "X1"),
        ("gsd-1017", "10", "SIXTEEN-BYTES-01"),
        ("gcf-752", "09", "A-REFERENCE-20-BYTES"),
        ("gcf-752", "10", "X1"),
        ("gcf-752", "34", "X1"),
    ],
)
def test_in_a_reject_that_has_become_any_other_type(format_name, layout, xref):
    given = {"password": PASSWORD} if format_name == "gsd-1017" else ECHO
    header, reject, *rest = physical_records(format_name, (layout, given | {"xref": xref}))
    types = {name for each in formats().values() for name in each.details if name.isdecimal()}
    for record_id in (*sorted(types), "00", "99"):
        assert_hidden(read_bytes([header, spoil(reject, 17, record_id), *rest]))


@pytest.mark.parametrize("password", [PASSWORD, "99S3CRETW0RD"])
@pytest.mark.parametrize("lost", [1, 2])
def test_in_a_reject_that_has_lost_bytes_of_its_type(password, lost):
    echo = {"password": password, "print_image": f"BAD PASSWORD {password}"}
    header, reject, *rest = physical_records("gsd-137", ("09", echo))
    reader = read_bytes([header, reject[:16] + reject[16 + lost :] + " " * lost, *rest])
    assert "CRETW0RD" not in repr([reader.rows, reader.findings])


@pytest.mark.parametrize(
    ("format_name", "layout", "position", "text"),
    [
        ("gsd-137", "01", 17, "99"),
        ("gsd-137", "34", 39, " " * 11),
        ("gcf-752", "01", 45, "/"),
        ("gcf-752", "03", 130, "X"),
        ("gcf-754", "20", 23, "JUNK"),
        ("gcf-754", "28", 30, "JUNK"),
    ],
)
def test_a_record_with_another_fault_keeps_its_text(format_name, layout, position, text):
    header, record, *rest = physical_records(format_name, layout)
    spoilt = spoil(record, position, text)
    assert read_bytes([header, spoilt, *rest]).rows[0]["raw"] == spoilt[:240].rstrip()


def test_in_a_reject_that_has_gained_bytes():
    header, reject, *rest = physical_records("gsd-1017", ("09", {"password": PASSWORD}))
    assert_hidden(read_bytes([header, (reject[:18] + reject[2:])[:240], *rest]))


def test_in_a_752_read_as_a_754():
    assert_hidden(read_bytes(physical_records("gcf-752", ("34", ECHO)), format="gcf-754"))


@pytest.mark.parametrize("start", [0, 2048, 1000])
@pytest.mark.parametrize("stated", ["nscc-03701", "cbrs-asset"])
def test_an_mro_file_or_its_end_is_not_read_as_fixed_width(stated, start):
    content = "".join(physical_records("gsd-137", ("09", ECHO))).encode()[start:]
    with pytest.raises(RefusedFileError, match="FICC"):
        read_bytes(content[: len(content) // 1000 * 1000], format=stated)


def test_nor_is_one_whose_header_and_prefixes_are_damaged():
    header, reject, *_ = physical_records("gsd-1017", ("09", {"password": PASSWORD}))
    with pytest.raises(RefusedFileError, match="FICC"):
        read_bytes([header[:24], (reject[:8] + reject[9:]).rstrip()], format="nscc-utc")


def test_the_content_hash_says_nothing_of_it():
    files = (physical_records("gsd-137", ("09", {"password": each})) for each in ("FIRST", "OTHER"))
    assert len({read_bytes(records).facts.content_sha256 for records in files}) == 1


@pytest.mark.parametrize("by_bytes", [False, True])
def test_an_accent_does_not_turn_an_overflows_reference_into_a_password(by_bytes):
    header, main, *rest = physical_records(
        "gsd-137", ("09", ECHO | {"xref": "KEPT", "secondary_xref": "S"})
    )
    records = [header, spoil(main, 36, "É"), *rest]
    form = Form(encoding="utf-8", padded_by_bytes=by_bytes)
    reader = read_bytes(in_form("gsd-137", records, form))
    assert_hidden(reader)
    assert reader.rows[0]["xref"] == "KEPT É"
    assert reader.rows[0]["raw_overflow"][18:].startswith("KEPT")


def test_honest_values_survive():
    reader = read_bytes(
        physical_records(
            "gsd-137",
            ("09", {"password": "9128283Q1", "xref": "KEPT-XREF", "secondary_xref": "S"}),
            ("10", {"password": "A", "print_image": "1 A 2"}),
            ("07", {"print_image": "A TRADE KEPT-XREF"}),
            ("34", {"xref": "CHANGE"}),
        )
    )
    _, short, trade, change = reader.rows
    assert short["print_image"] == "1   2"
    assert (trade["cusip"], trade["print_image"]) == ("9128283Q1", "A TRADE KEPT-XREF")
    assert change["xref"] == "CHANGE"
