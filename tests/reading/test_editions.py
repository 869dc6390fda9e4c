"""Made-up editions: the content tells those of other bytes apart, and the date the rest."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from clearday import layouts
from clearday.core.findings import RefusedFileError
from clearday.layouts import Catalogue, formats, pick_edition
from clearday.writing.encoding import Record, encode_file
from tests.support.catalogues import BLOTTER, FEES, put_formats, sound_formats
from tests.support.forms import PASSWORD, physical_records, read_bytes

EDITIONS = """
[editions.2023]
since = 2023-08-28

[editions.2025]
since = 2025-01-01
record_length = 15
records.fee.id = "F"
records.fee.fields = [
  [1, 1, "record_id", "code"],
  [2, 4, "currency", "code"],
  [5, 15, "amount", "zoned:3"],
]
"""
OLD = ["HFEES0501", "F00000001250", "T05010000001"]
NEW = ["HFEES0501", "FUSD0000001250}", "T05010000001"]


@pytest.fixture
def catalogue(home):
    return sound_formats(home, fees=FEES + EDITIONS)


def ours_with(home, name, old="", new="", more=""):
    text = next(Path(layouts.__file__).parent.glob(f"formats/*/{name}.toml")).read_text()
    return sound_formats(home, made_up=text.replace(old, new) + more).get("made_up")


def test_our_editions_are_named_by_their_years():
    names = [formats()[name].editions[0].name for name in ("cbrs-asset", "gsd-137", "gcf-752")]
    assert names == ["2015", "2005", "undated"]


@pytest.mark.parametrize(
    ("allowed", "day", "pin", "expected"),
    [
        ("2020 2023", date(2023, 8, 27), None, "2020"),
        ("2023 2020", date(2023, 8, 28), None, "2023"),
        ("2020 2023", date(2026, 1, 1), None, "2023"),
        ("2020 2023", None, None, "2023"),
        ("2020 2023", date(2026, 1, 1), "2020", "2020"),
        ("2020 2023", date(2021, 1, 1), "2023", "2023"),
        ("2020 2023", date(2021, 1, 1), "another format's", "2020"),
        ("2025", date(2021, 1, 1), None, "2025"),
    ],
)
def test_the_pin_then_the_date_picks(catalogue, allowed, day, pin, expected):
    fees = catalogue.get("fees")
    assert pick_edition(fees, [*map(fees.edition, allowed.split())], day, pin).name == expected


@pytest.mark.parametrize("day", [date(2021, 1, 1), date(2026, 1, 1)])
@pytest.mark.parametrize("has_line_ends", [True, False])
def test_the_content_wins_over_the_date(catalogue, day, has_line_ends):
    for records, names, amount in ((OLD, ["2020", "2023"], "12.5"), (NEW, ["2025"], "-12.5")):
        unbroken = "".join(record.ljust(len(records[1])) for record in records).encode()
        content = records if has_line_ends else unbroken
        reader = read_bytes(content, catalogue=catalogue, business_date=day)
        assert [each.name for each in reader.editions] == names
        assert (reader.rows[0]["amount"], reader.facts.is_format_certain) == (Decimal(amount), True)


def test_the_reader_has_the_edition(catalogue):
    assert read_bytes(OLD, catalogue=catalogue).edition.name == "2023"
    assert read_bytes(OLD, catalogue=catalogue, edition="2020").edition.name == "2020"
    early = read_bytes(OLD, catalogue=catalogue, business_date=date(2023, 8, 27))
    assert early.edition.name == "2020"


def test_a_pin_that_the_bytes_contradict_is_refused(catalogue):
    with pytest.raises(RefusedFileError, match="edition 2025, but edition 2020 is pinned"):
        read_bytes(NEW, catalogue=catalogue, edition="2020")


def test_a_pin_stands_against_one_faulty_record(home):
    later = '[editions.2025.records.fee]\nid = "F"\nfields = [[1, 1, "record_id", "code"], '
    catalogue = sound_formats(home, fees=f'{FEES}{later}[2, 12, "note", "text"]]')
    records = [OLD[0], *[OLD[1]] * 3, "F0000000125X", "T05010000004"]
    assert read_bytes(records, catalogue=catalogue, edition="2020").rows[0]["amount"] == 12.5


def test_the_headers_date_picks_among_bytes_that_fit_alike(home):
    text = FEES.replace(
        '[6, 9, "participant_id", "text"]', '[6, 11, "file_date", "date_ymd_short"]'
    )
    text = text.replace('[10, 12, "filler"', '[12, 12, "filler"') + (
        '[editions.2025]\nsince = 2025-01-01\nrecords.fee.id = "F"\n'
        'records.fee.fields = [[1, 1, "record_id", "code"], [2, 12, "amount", "implied:3"]]'
    )
    catalogue = sound_formats(home, fees=text)
    for day, amount in (("241231", "12.50"), ("250101", "1.250")):
        reader = read_bytes([f"HFEES{day}", *OLD[1:]], catalogue=catalogue)
        assert (str(reader.rows[0]["amount"]), len(reader.editions)) == (amount, 1)


def test_one_table_has_the_columns_of_all_editions(catalogue):
    fee, unknown = catalogue.get("fees").staged_layouts
    assert (fee.table_name, unknown.table_name) == ("fees__fee", "fees__unknown")
    assert [column.name for column in fee.columns][4:] == ["record_id", "amount", "currency"]
    rows = [read_bytes(records, catalogue=catalogue).rows[0] for records in (OLD, NEW)]
    assert [row["currency"] for row in rows] == [None, "USD"]


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("zoned:3", "text", "amount is numeric in an earlier edition"),
        ("2025-01-01", "2023-01-01", "from old to new"),
        ("2025-01-01", '"2025-01-01"', "a date without quotes"),
        ("since = 2023-08-28", "", "lacks the key since"),
        ("editions.2023", "editions.2020", "name of its own"),
        ("since = 2023-08-28", 'without = ["fe"]', "one of header, fee"),
        ("since = 2023-08-28", 'snapshot = "arrival"', "no key 'snapshot'"),
    ],
)
def test_mistakes(home, right, wrong, cause):
    (problem,) = put_formats(home, fees=FEES + EDITIONS.replace(right, wrong)).problems
    assert cause in problem.cause


def test_mro_editions_with_one_header_leave_the_format_certain(home):
    made_up = ours_with(home, "gcf-752")
    catalogue = Catalogue({"made_up": made_up})
    for record, edition in (("01", "2021"), ("34", "undated")):
        reader = read_bytes(physical_records("gcf-752", "01", record), catalogue=catalogue)
        assert (reader.edition.name, reader.facts.is_format_certain) == (edition, True)
    assert read_bytes(physical_records("gcf-752"), catalogue=catalogue).facts.is_format_certain
    assert "34" in made_up.details


@pytest.mark.parametrize("line_end", [b"", b"\r\n"])
def test_mro_records_of_240_bytes(home, line_end):
    made_up = ours_with(home, "gsd-137", "2048", "240")
    header = {
        "participant_id": "9501",
        "created_at": read_bytes(physical_records("gsd-137")).facts.created_at,
    }
    records = [
        Record(made_up.details["09"], {"password": PASSWORD}),
        Record(made_up.details["07"], {"xref": "X1", "start_amount": Decimal(5)}),
    ]
    pieces = list(encode_file(made_up.latest, records, header=header))
    assert {len(piece) for piece in pieces} == {240}
    reader = read_bytes(line_end.join([*pieces, b""]), catalogue=Catalogue({"made_up": made_up}))
    assert (reader.rows[1]["xref"], reader.rows[1]["start_amount"]) == ("X1", 5)
    assert PASSWORD not in str(reader.rows)


def test_a_tables_headings_tell_its_edition(home):
    later = '[editions.2.records.trade]\ncolumns = [["reference", "text"], ["venue", "code"]]'
    catalogue = sound_formats(home, blotter=BLOTTER + later)
    reader = read_bytes(b"Reference,Venue\nX1,otc\n", catalogue=catalogue)
    (row,) = reader.rows
    assert (reader.edition.name, row["venue"], row["amount"]) == ("2", "OTC", None)
