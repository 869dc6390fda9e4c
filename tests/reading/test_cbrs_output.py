"""Its header and trailer are shorter than its details, and `T` begins both trailer and lot."""

import pytest

from clearday.core.findings import RefusedFileError
from clearday.layouts import get_format
from clearday.quality.privacy import masked
from tests.support.files import DAY
from tests.support.forms import meaning, physical_records, read_bytes

HEADER, *DETAILS, TRAILER = physical_records("cbrs-output", "AO", "TO", "TO")


def content(header_length=61, line_end="", details=DETAILS, trailer=TRAILER[:70]):
    return line_end.join([HEADER[:header_length], *details, trailer]).encode()


@pytest.mark.parametrize("line_end", ["", "\n", "\r\n"])
@pytest.mark.parametrize("header_length", [61, 80])
def test_a_short_header_and_trailer_read_as_padded_ones_do(header_length, line_end):
    reader = read_bytes(content(header_length, line_end))
    assert meaning(reader) == meaning(read_bytes([HEADER, *DETAILS, TRAILER]))
    assert [row["layout"] for row in reader.rows] == ["AO", "TO", "TO"]
    assert (reader.facts.header_date, reader.findings) == (DAY, [])


@pytest.mark.parametrize("line_end", ["", "\n"])
@pytest.mark.parametrize(
    ("damage", "rule"),
    [
        ({"details": DETAILS[:2]}, "FILE-011"),
        ({"trailer": ""}, "FILE-010"),
        ({"trailer": DETAILS[1][:70]}, "FILE-010"),
        ({"trailer": TRAILER[:69]}, "FILE-012"),
    ],
)
def test_an_incomplete_file_is_refused(damage, rule, line_end):
    with pytest.raises(RefusedFileError) as refused:
        read_bytes(content(line_end=line_end, **damage))
    assert refused.value.finding.rule == rule


def test_the_test_product_marks_a_test():
    assert not read_bytes(content()).facts.is_test
    assert read_bytes(content().replace(b"02400264", b"02980264")).facts.is_test


@pytest.mark.parametrize("name", ["AO", "TO"])
@pytest.mark.parametrize(
    ("type", "shown"),
    [("41", "34800501******"), ("**", "34800501******"), ("10", "34800501ACCT77")],
)
def test_accounts_are_masked_even_in_a_record_of_unknown_type(name, type, shown):
    values = {"transaction_type": type, "control_number": "34800501ACCT77"}
    _, record, _ = physical_records("cbrs-output", (name, values))
    edition = get_format("cbrs-output").latest
    text = masked(record, edition.details[name], edition)
    assert shown in text
    assert "RCV44" not in text
    assert "DLV91" not in text
    assert set(masked(record, edition.unknown, edition)) <= {*name, "*", " "}
