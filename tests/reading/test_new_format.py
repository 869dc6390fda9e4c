"""A new fixed-width format needs its TOML file and no code."""

from datetime import date
from decimal import Decimal

import polars as pl
import pytest

from clearday.core.findings import RefusedFileError
from clearday.layouts import catalogue, formats
from clearday.writing.outbound import WriteOptions, write_table
from tests.support.forms import read_bytes

FORMAT = """
title = "Fees"
revision = "1"
framing = "fixed"
record_length = 12
sent_by = "firm"
header_signature = 'HFEES'

[records.header]
title = "Header"
id = "H"
constants = {file_id = "FEES"}
fields = [
  [1, 1, "record_id", "code"],
  [2, 5, "file_id", "code"],
  [6, 9, "participant_id", "text"],
  [10, 12, "filler", "filler"],
]

[records.fee]
title = "Fee"
id = "F"
fields = [[1, 1, "record_id", "code"], [2, 12, "amount", "implied:2"]]

[records.trailer]
title = "Trailer"
id = "T"
fields = [
  [1, 1, "record_id", "code"],
  [2, 5, "participant_id", "text"],
  [6, 12, "record_count", "int"],
]
"""
HEADER, FEE, TRAILER = "HFEES0501", "F00000001250", "T05010000001"


@pytest.fixture(autouse=True)
def fees(tmp_path, monkeypatch):
    path = tmp_path / "fees.toml"
    path.write_text(FORMAT)
    monkeypatch.setitem(formats(), "fees", catalogue.read_format(path))


def test_it_is_recognised_and_decoded():
    reader = read_bytes([HEADER, FEE, TRAILER])
    assert (reader.format.name, reader.facts.participant_id) == ("fees", "0501")
    assert ([row["amount"] for row in reader.rows], reader.findings) == ([Decimal("12.5")], [])


def test_it_is_written_from_a_table(tmp_path):
    table = pl.DataFrame({"participant_id": ["501"], "record_id": ["F"], "amount": ["12.50"]})
    path = tmp_path / "fees.dat"
    write_table(formats()["fees"], table, path, WriteOptions(), default_date=date(2026, 12, 14))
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
def test_refusals(rule, records):
    with pytest.raises(RefusedFileError) as refused:
        read_bytes(records)
    assert refused.value.finding.rule == rule


def test_warnings():
    reader = read_bytes([HEADER + "X", FEE, "T07770000001"])
    assert [finding.rule for finding in reader.findings] == ["FILE-014", "FILE-013"]
