"""A book as people and programs save it reads as the clean one, or says what is in doubt."""

import io
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
import xlwt

from clearday.core.findings import RefusedFileError
from tests.support.catalogues import sound_formats
from tests.support.forms import read_bytes
from tests.support.tables import as_delimited, as_html, as_xls, as_xlsx

HEADINGS, *ROWS = CLEAN = [
    line.split(",")
    for line in (
        "service,reference,side,cusip,quantity,trade_date,settlement_date,contra_id,amount",
        "GSD,X1,Buy,9128283Q1,1000000,2026-12-14,2026-12-17,9777,995000.25",
        "GSD,X2,Sell,9128283R9,2500000,2026-12-14,2026-12-17,9777,2487500.50",
        "NSCC,N1,Buy,037833100,100,2026-12-14,2026-12-15,0777,18725.00",
    )
]
SAVERS = [as_delimited, as_xlsx, as_xls, as_html]
DAY = date(2026, 12, 14)


def read(table, **options):
    return read_bytes(table if isinstance(table, bytes) else as_delimited(table), **options)


def content_of(reader):
    return reader.facts.content_sha256


def rules(reader):
    return [finding.rule for finding in reader.findings]


def changed(row, **cells):
    return list((dict(zip(HEADINGS, row, strict=True)) | cells).values())


def workbook(rows, merged=(), formats=()):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, number_format in dict(formats).items():
        book.active[cell].number_format = number_format
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "value", "spellings"),
    [
        ("amount", -5, ["5.00 DR", "$5dr"]),
        ("amount", 5, ["5.00 CR"]),
        ("amount", Decimal("995000.25"), ["995000.2500000001", "995,000.249999999"]),
        ("amount", Decimal("-0.3"), ["-0.30000000000000004"]),
        ("amount", Decimal("10000000000000.01"), ["10000000000000.01"]),
        ("amount", None, ["-5.00 DR", "(5) CR", "1M", "1E+06", "5.0000001", "€5"]),
        ("quantity", 2_500_000, ["2.5MM", "2.5 mm", "2.5E+06", "2500000.0000000005"]),
        ("quantity", Decimal("1.00000001234567"), ["1.00000001234567"]),
        ("quantity", None, ["1M", "1.23457E+11"]),
        (
            "trade_date",
            DAY,
            [
                *("2026-12-15T02:38:28Z", "2026-12-14T23:38:28.123-05:00", "2026-12-14T00:00:00Z"),
                *("2026-12-15 09:00 +0900", "12/14/2026 11:00 PM GMT-5", "12/13/2026 10:00 PM PST"),
                *(
                    "2026-12-15 01:00:00 Europe/London",
                    "2026-12-14 00:00:00+09",
                    "20261215T023828Z",
                ),
                *("20261214;103828", "20261214-10:38:28", "2026-12-14, 10:38:28", "Dec. 14, 2026"),
                *("14-DEC-26 12.00.00 AM", "14-DEC-26 10.38.28.000000000 PM", "14DEC2026"),
                *("2026-12-15T02:38:28.123456789Z", "Mon Dec 14 10:38:28 EST 2026"),
                *("20261214103828", "2026-12-15 09:00:00 JST"),
                *("12/15/2026 as of 12/14/2026", "Monday, December 14th, 2026 at 3:05 PM"),
            ],
        ),
        ("trade_date", date(1950, 9, 3), ["3-Sept-50"]),
        (
            "trade_date",
            None,
            ["Dec 2026", "14 Dec", "Dec 2026 10h", "2026-14-12", "01/02/2026", "2026-12-14 25:00"],
        ),
    ],
)
def test_a_value_reads_as_its_writer_meant_it_or_not_at_all(name, value, spellings):
    rows = read([HEADINGS, *(changed(ROWS[0], **{name: each}) for each in spellings)]).rows
    found = {each: (r[name], r["undecodable"]) for each, r in zip(spellings, rows, strict=True)}
    assert found == dict.fromkeys(spellings, (value, [name] if value is None else None))


@pytest.fixture
def read_own(home):
    def read_own(content, **kinds):
        columns = [list(pair) for pair in kinds.items()]
        text = f'title = "Own"\nframing = "table"\nrecords.r.columns = {columns}'
        return read(content, catalogue=sound_formats(home, own=text), format="own")

    return read_own


@pytest.mark.parametrize(
    ("cell", "number_format", "shown"),
    [
        (0.03815, "0.000%_);(0.000%)", "3.815"),
        (-0.03815, "0.000%_);[Red](0.000%)", "-3.815"),
        (0.03815, '[$-409]0.000% "a;year"', "3.815"),
        (-0.03815, "0.000%;;", "-3.815"),
        (3.815, "0.000\\%", "3.815"),
        (3.815, '0.000"%"', "3.815"),
        (3.815, "0.000_%", "3.815"),
        (3.815, "[<1]0.000%;0.000", "3.815"),
        (0.03815, "[<1]0.000%;0.000", "3.815"),
        (0.03815, "[>=1]0.000;[Red][<=-1]0.000;0.000%", "3.815"),
    ],
)
def test_a_percent_is_what_excel_shows(read_own, cell, number_format, shown):
    content = workbook([["rate"], [cell]], formats={"A2": number_format})
    assert read_own(content, rate="percent").rows[0]["rate"] == Decimal(shown)


def test_a_firms_own_table_with_zones_currencies_and_a_total(read_own):
    table = [["at", "currency", "paid"], ["2026-07-01T02:00:00Z", "EUR", "€5"], ["-", "GBP", "£1"]]
    kinds = {"at": "timestamp", "currency": "code", "paid": "money"}
    reader = read_own([*table, ["Transactions Total", "", "6"]], **kinds)
    assert [(r["at"], r["paid"]) for r in reader.rows] == [
        (datetime(2026, 6, 30, 22), 5),
        (None, 1),
    ]
    assert rules(reader) == ["TABLE-005"]
    funds = read_own([["fund", "paid"], ["Total Return", "5"]], fund="text", paid="money")
    assert len(funds.rows) == 1


@pytest.mark.parametrize(
    ("number_format", "amount"), [("#,##0.00_);(#,##0.00)", Decimal("1.01")), ("0.000", None)]
)
def test_a_cell_that_shows_cents_and_holds_more_is_the_cents(number_format, amount):
    content = workbook([HEADINGS, changed(ROWS[0], amount=1.005)], formats={"I2": number_format})
    assert read(content).rows[0]["amount"] == amount


def test_a_formula_that_was_never_computed_is_not_zero_or_blank():
    saved, old, old_saved = io.BytesIO(), xlwt.Workbook(), io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        tab, old_tab = book.add_worksheet(), old.add_sheet("Sheet")
        for number, row in enumerate([HEADINGS, changed(ROWS[0], amount="=1+1", quantity=0)]):
            tab.write_row(number, 0, row)
            for at, cell in enumerate(row):
                old_tab.write(number, at, xlwt.Formula("1+1") if cell == "=1+1" else cell)
    old.save(old_saved)
    for reader in map(read, (saved.getvalue(), old_saved.getvalue())):
        assert (reader.rows[0]["undecodable"], reader.rows[0]["quantity"]) == (["amount"], 0)
        assert "Row 2, column amount: the cell is a formula" in reader.findings[0].message


UPPER = changed(HEADINGS, trade_date="Trade", settlement_date="Settlement", contra_id="Contra")
LOWER = [*[""] * 5, "Date", "Date", "ID", ""]
SHAPES = {
    "two rows of headings": [["Blotter"], UPPER, LOWER, *ROWS[:2], UPPER, LOWER, ROWS[2]],
    "groups": [["Trade", *[""] * 4, "Dates"], HEADINGS, *ROWS],
    "a word above two": [
        changed(HEADINGS, trade_date="Date", settlement_date=""),
        [*[""] * 5, "Trade", "Settlement"],
        *ROWS,
    ],
    "captions": [HEADINGS, [*[""] * 4, "(par)", "(ymd)"], ["Bonds"], *ROWS, [], ["Row count", "3"]],
    "another table": [*CLEAN, [], ["Cash"], ["Bank", "Account", "Due"], ["GSD", "X9", "5.00"]],
    "positions": [*CLEAN, [], ["service", "desk", "side", "cusip", "quantity"], ROWS[0][:5]],
    "a table between": [*CLEAN[:3], [], ["Desk", "Count"], ["Rates", "2"], [], HEADINGS, ROWS[2]],
    "a section's title": [*CLEAN[:3], [], ["Equities", *[""] * 7, "Page two"], ROWS[2]],
}


@pytest.mark.parametrize("save", SAVERS)
@pytest.mark.parametrize("shape", SHAPES)
def test_what_surrounds_the_rows_is_left_out(shape, save):
    reader = read(save(SHAPES[shape]))
    assert content_of(reader) == content_of(read(CLEAN))
    assert ("TABLE-006" in rules(reader)) == (
        "table" in shape or shape in ("positions", "a section's title")
    )


def test_a_damaged_row_or_a_second_book_is_not_taken_for_another_table():
    damaged = changed(ROWS[0], amount="TBD", quantity="TBD")
    assert len(read([*CLEAN, [], damaged, ["GSD", "AB", "Buy"], ROWS[0]]).rows) == 6
    with pytest.raises(RefusedFileError, match="row 6: it has the headings again"):
        read([*CLEAN, [], changed(HEADINGS, quantity="Shares"), ROWS[0]])


@pytest.mark.parametrize("missing", ["#N/A", "n/a", "=A1"])
def test_a_row_with_no_figure_does_not_take_the_rows_below_for_another_table(missing):
    rows = read(workbook([*CLEAN, [], [missing] * len(HEADINGS), *ROWS])).rows
    assert [row["reference"] for row in rows[4:]] == ["X1", "X2", "N1"]


def test_a_row_with_blanks_under_a_sections_title_is_kept():
    sparse = changed(ROWS[0], trade_date="", contra_id="", amount="")
    assert len(read([*CLEAN, [], ["Desk", "Rates"], sparse]).rows) == 4


def test_a_merged_cell_has_its_value_in_each():
    rows = [["Blotter"], UPPER, LOWER, *ROWS, [], ["Printed by the desk"]]
    headings = [f"{column}2:{column}3" for column in "ABCDEI"]
    merged = ["A1:I1", *headings, "A4:A5", "F4:F6", "A8:I8"]
    assert content_of(read(workbook(rows, merged))) == content_of(read(CLEAN))


def test_merging_for_looks_doubles_no_column_and_no_row():
    rows = [[*row, None, "note"] for row in (HEADINGS, ROWS[0], [None] * 9)]
    merged = ["I1:J1", "I2:J3", *(f"{column}2:{column}3" for column in "ABCDEFGH")]
    assert content_of(read(workbook(rows, merged))) == content_of(read(CLEAN[:2]))


def test_sheets_are_one_book_if_their_services_differ():
    reader = read(as_xlsx(CLEAN[:3], [HEADINGS[::-1], ROWS[2][::-1]]))
    assert content_of(reader) == content_of(read(CLEAN))
    assert [row["record_number"] for row in reader.rows] == [2, 3, 5]
    with pytest.raises(RefusedFileError, match="one service on Sheet1 and on Sheet2"):
        read(as_xlsx(CLEAN, CLEAN[:2]))
    assert rules(read(as_xlsx(CLEAN[:3], [HEADINGS[:-1], ROWS[2][:-1]]))) == ["TABLE-006"]


def test_a_sheets_name_may_give_its_service():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title, rows in (("GSD", ROWS[:2]), ("NSCC trades", ROWS[2:])):
        tab = book.create_sheet(title)
        for row in (HEADINGS, *rows):
            tab.append(row[1:])
    book.save(saved)
    assert content_of(read(saved.getvalue())) == content_of(read(CLEAN))


def total(amount, label="Total"):
    return [label, *[""] * 7, amount]


@pytest.mark.parametrize(
    ("table", "is_in_doubt"),
    [
        (as_delimited(CLEAN)[:-7], True),
        (as_delimited(CLEAN)[:-3], True),
        (as_delimited([row[:7] + row[:6:-1] for row in CLEAN])[:-3], True),
        (as_delimited(CLEAN)[:-2], False),
        (as_delimited(CLEAN).replace(b".50", b".5").replace(b".00", b""), False),
        ([*CLEAN, total("3,501,225.75")], False),
        ([*CLEAN, total("(1,473,775.25)")], False),
        ([*CLEAN, total("1013725.25", "Total buys"), total("2487500.5", "Total sells")], False),
        ([*CLEAN[:3], total("3482500.75", "Total GSD"), ROWS[2], total("18725")], False),
        ([*CLEAN[:3], total("3,501,225.75")], True),
        (as_xlsx([*CLEAN[:3], total(3501225.75, "Grand Total")]), True),
        ([HEADINGS, total("5.00")], True),
    ],
    ids=range(12),
)
def test_a_cut_last_row_or_a_wrong_total_gives_a_warning(table, is_in_doubt):
    assert ("TABLE-007" in rules(read(table))) == is_in_doubt


@pytest.mark.parametrize("note", ["", "call him"])
@pytest.mark.parametrize("place", range(len(HEADINGS) + 1))
@pytest.mark.parametrize("form", ["csv", "resaved", "ragged", "comma lost"])
def test_a_shifted_row_shows_nothing_of_a_column_that_is_not_read(form, place, note):
    def line(row, name, account, note):
        return [name, *row[:place], account, *row[place:], note]

    shifted = line(ROWS[1], "Smith", "44001723", note)
    rows = [line(HEADINGS, "Name", "Account", "Note"), line(ROWS[0], "Jones", "1", note)]
    rows.append(shifted[1:] if form == "comma lost" else ["John", *shifted])
    if form == "ragged":
        rows[1:] = [row if note else row[:-1] for row in rows[1:]]
    reader = read(as_xlsx(rows) if form == "resaved" else rows)
    assert [bool(row["undecodable"]) for row in reader.rows] == [False, True]
    assert "44001723" not in str([reader.rows, reader.findings])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-16-le", "utf-16-be"])
def test_one_late_accent_in_any_encoding(encoding):
    rows = [*CLEAN, *ROWS * 2_000, changed(ROWS[0], reference="Zoë")]
    assert read(as_delimited(rows, encoding=encoding)).rows[-1]["reference"] == "Zoë"


def test_an_accent_in_a_small_file_from_dos():
    saved = as_delimited([HEADINGS, changed(ROWS[0], reference="Zoë")], encoding="cp1252")
    assert read(saved + b"\x1a" * 9).rows[0]["reference"] == "Zoë"


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("start", [[[], []], [["=" * 200]] * 3, [[""] * 200]], ids=range(3))
def test_utf_16_with_no_mark_may_start_with_empty_or_ruled_lines(encoding, start):
    reader = read(as_delimited([*start, *CLEAN], encoding=encoding))
    assert content_of(reader) == content_of(read(CLEAN))


UNDER_A_CAP = """
import resource, sys
from clearday import api
from clearday.core.errors import CleardayError
api.read(sys.argv[1])
cap = int(open("/proc/self/statm").read().split()[5]) * resource.getpagesize() + 400 * 2**20
resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
for path in sys.argv[2:]:
    try:
        print(api.read(path).height)
    except CleardayError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="The cap is Linux's")
def test_a_small_workbook_cannot_take_much_memory(tmp_path):
    (tmp_path / "clean").write_bytes(as_delimited(CLEAN))
    wide = openpyxl.Workbook()
    wide.active.append(HEADINGS)
    for number in range(2, 6_002):
        wide.active.append(ROWS[0])
        wide.active.cell(number, 2**14).number_format = "0.00"
    wide.save(tmp_path / "wide")
    with xlsxwriter.Workbook(tmp_path / "long") as book:
        tab, text = book.add_worksheet(), "x" * 5 * 2**20
        tab.xls_strmax = 6 * 2**20
        tab.write_row(0, 0, HEADINGS)
        for number in range(1, 2_001):
            tab.write_string(number, 1, text)
    paths = [tmp_path / name for name in ("clean", "wide", "long")]
    said = subprocess.check_output([sys.executable, "-c", UNDER_A_CAP, *paths], text=True)
    wide, long = said.splitlines()
    assert wide == "6000"
    assert "row 2: it passes the limit of 32,767 characters" in long
