"""The 752 and the 754 in their two editions."""

from datetime import date
from decimal import Decimal

import pytest

from clearday.reading import limits
from clearday.reading.model import ReadOptions
from clearday.reading.reader import open_file
from tests.support.files import DAY, Verbatim, make_file

EARLY = date(2019, 6, 3)
PUNCTUATED = "21", {"total_funds_obligation": Verbatim(" 365,000.25")}
IN_CENTS = "21", {"total_funds_obligation": Verbatim("00036500025")}


def read(path, pin=None):
    with open_file(path, ReadOptions(edition=pin)) as reader:
        chunks = list(reader.chunks())
        return reader.edition.name, {one.layout.name: one.frame.to_dicts() for one in chunks}


@pytest.mark.parametrize(
    ("record", "day", "pin", "expected"),
    [
        (PUNCTUATED, DAY, None, "2021"),
        (PUNCTUATED, EARLY, None, "2021"),
        (IN_CENTS, DAY, None, "2021"),
        (IN_CENTS, EARLY, None, "undated"),
        (IN_CENTS, DAY, "undated", "undated"),
    ],
)
def test_funds_read_the_same_in_either_edition(tmp_path, record, day, pin, expected):
    edition, records = read(make_file(tmp_path / "a", "gcf-754", record, day=day), pin)

    assert edition == expected
    assert records["21"][0]["total_funds_obligation"] == Decimal("365000.25")


@pytest.mark.parametrize(
    "records",
    [
        ["01"] * 12 + ["34"],
        [("34", {"password": Verbatim("OPENSESAME")})],
        ["01", ("34", {"filler_59": Verbatim("X")})],
    ],
    ids=["past the first batch", "with a password", "faulty"],
)
def test_any_record_34_tells_the_older_edition(tmp_path, monkeypatch, records):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 5)

    edition, found = read(make_file(tmp_path / "a", "gcf-752", *records))

    assert (edition, len(found["34"]), "unknown" in found) == ("undated", 1, False)


def test_a_pinned_edition_drops_a_34_without_its_password(tmp_path):
    reject = "34", {"password": Verbatim("OPENSESAME")}

    edition, found = read(make_file(tmp_path / "a", "gcf-752", "01", "01", reject), "2021")

    assert (edition, len(found["unknown"])) == ("2021", 1)
    assert "OPENSESAME" not in repr(found)


def test_a_754_of_reports_alone_is_a_754(tmp_path):
    report = "12", {"filler_19": Verbatim("ANYTHING"), "print_image": "NETTING SUMMARY"}

    _, found = read(make_file(tmp_path / "a", "gcf-754", report))

    assert [(r["print_image"], r["undecodable"]) for r in found["12"]] == [
        ("NETTING SUMMARY", None)
    ]
