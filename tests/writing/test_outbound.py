"""A table as people save it gives the clean file, or a message with row and column."""

import csv
import io
import zipfile
from datetime import date, datetime, time
from decimal import Decimal

import openpyxl
import polars as pl
import pytest
import xlsxwriter

from clearday.core.errors import UsageError
from clearday.layouts import Catalogue
from clearday.tables import problems, sheets
from clearday.writing.outbound import outbound_format
from tests.support.files import DAY, file_bytes, make_record
from tests.support.tables import as_html, as_xls

NSCC, CBRS, LOANET = "nscc-03701", "cbrs-asset", "loanet-input"


def row(format_name, record=None, **cells):
    """The valid record's values as cells, with some typed over."""
    layout, values, _ = make_record(format_name, record or {})
    return ({"record_id": layout.id} if layout.id else {}) | dict(values) | cells


def as_csv(*rows, delimiter=","):
    text = io.StringIO()
    headings = list({name: None for row in rows for name in row})
    writer = csv.DictWriter(text, headings, delimiter=delimiter, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.fixture
def workbook(tmp_path):
    def workbook(row, number_formats=(), tabs=("Trades",)):
        book = openpyxl.Workbook()
        book.active.append(["Notes come first"])
        for title in tabs:
            tab = book.create_sheet(title)
            tab.append(list(row))
            tab.append([float(cell) if type(cell) is Decimal else cell for cell in row.values()])
            for name, number_format in dict(number_formats).items():
                tab.cell(2, list(row).index(name) + 1).number_format = number_format
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return workbook


TRADES = row(NSCC, xref="Zürich"), row(NSCC, xref="B")
TABLE = as_csv(*TRADES)
HEADER, FIRST, SECOND = TABLE.splitlines(keepends=True)
CLEAN = file_bytes(NSCC, {"xref": "Zürich"}, {"xref": "B"})
SAVED_AS = {
    "plain": TABLE,
    "semicolons": as_csv(*TRADES, delimiter=";").replace(".", ","),
    "tabs": as_csv(*TRADES, delimiter="\t"),
    "pipes": as_csv(*TRADES, delimiter="|"),
    "title": f"sep=,\nTrades, by CUSIP\n\n{TABLE}",
    "headings as words": HEADER.title().replace("_", " ") + FIRST + SECOND,
    "empty rows": f"{HEADER}\n{FIRST},,,\n  \n{SECOND}\n\x1a",
    "totals, comments and headings": f"{HEADER}{FIRST}# page 2\n{HEADER}{SECOND}Total,,,,,200\n",
    "another table below": f"{TABLE}\nBy desk\nDesk,Trades\nRates,2\n",
    "trailing delimiter": TABLE.replace("\n", ",\n"),
    "unnamed index": f",{HEADER}0,{FIRST}1,{SECOND}",
    "no last line end": TABLE.rstrip(),
    "crlf": TABLE.replace("\n", "\r\n"),
    "cr": TABLE.replace("\n", "\r"),
    "separate accent": TABLE.replace("ü", "u\u0308"),
    **{name: TABLE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_table_gives_the_same_file_however_it_was_saved(write, form):
    assert write(NSCC, SAVED_AS[form]) == CLEAN


@pytest.mark.parametrize(
    ("name", "value", "spellings"),
    [
        (
            "price",
            "1234.50",
            ["1,234.50", "$1,234.5", " 1 234,50 ", "1.234,50", "1.2345000000E+03"],
        ),
        ("quantity", 1000, ["1,000", "1000.0", "+1000", "1'000"]),
        ("commission", None, ["", "NULL", "n/a"]),
        ("cusip", "037833100", ["37833100", "37833100.0", "'037833100", '="037833100"']),
        ("cusip", "00848H108", ["00848h108"]),
        ("seller_id", "0777", ["777", "777.0"]),
        ("settlement_type", "003", ["3"]),
        ("currency", "USD", ["usd", "\xa0USD\u200b"]),
        ("xref", "=1+1", ["'=1+1"]),
        ("xref", "'-a", ["''-a"]),
        ("xref", "'a", ["'a"]),
        ("xref", "Total", ["Total"]),
        ("trade_time", "09:30:00", ["9:30", "93000", "9:30:00 am", "0.395833333"]),
        (
            "trade_date",
            "2026-12-14",
            [
                *("20261214", "12142026", "2026/12/14", "12/14/2026", "12/14/26", "12-14-26"),
                *("14.12.2026", "14-Dec-26", "December 14th, 2026", "Mon, 14 DEC 2026", "46370"),
                *("2026-12-14T00:00:00", "12/14/2026 12:00:00 AM"),
            ],
        ),
    ],
)
def test_a_value_may_be_spelt_in_the_usual_ways(write, name, value, spellings):
    for spelling in spellings:
        first = {name: None} | row(NSCC, **{name: spelling})
        assert write(NSCC, as_csv(first)) == file_bytes(NSCC, {name: value}), spelling


@pytest.mark.parametrize(
    ("name", "typed", "cause"),
    [
        ("cusip", "3.78E+07", "shortened by a spreadsheet"),
        ("cusip", "37833101", "too short for a CUSIP"),
        ("quantity", "1.23E+11", "shortened by a spreadsheet"),
        ("quantity", "10.5", "would have to be rounded"),
        ("quantity", "(100)", "negative"),
        ("price", "1,23,4.5", "not a number"),
        ("price", "5%", "not a number"),
        ("price", "1000000", "too large"),
        ("xref", "20261214.0", "made a number"),
        ("xref", "20,261,214", "made a number"),
        ("xref", "20.261.214", "made a number"),
        ("xref", "#REF!", "spreadsheet's error"),
        ("xref", "X" * 16, "needs 16 characters"),
        ("trade_date", "01/02/2026", "could be 2026-01-02 or 2026-02-01"),
        ("trade_date", "26-12-11", "not a date"),
        ("trade_date", "2026-02-30", "not a date"),
        ("trade_date", "2026-12-14 15:30 IST", "time zone that is not known"),
        ("trade_time", "930", "not a time"),
        ("trade_time", "09:30:00.000000001", "not a time"),
        ("trade_time", "09:30:00.5", "would have to be rounded"),
    ],
)
def test_a_doubtful_value_is_located(refusal, name, typed, cause):
    message = refusal(NSCC, "Title\n" + as_csv(row(NSCC), row(NSCC, **{name: typed})))
    assert f"row 4, column {name}: {typed!r} " in message
    assert cause in message


def test_every_problem_is_listed_and_a_repeated_one_takes_one_line(refusal):
    bad = row(NSCC, price="x")
    message = refusal(NSCC, as_csv(bad, bad, row(NSCC, quantity="y", market="10"), bad))
    assert [line.split(":")[0].strip() for line in message.splitlines()[1:]] == [
        "rows 2-3, 5, column price",
        "row 4, column quantity",
        "row 4, column market",
    ]


def test_the_list_of_problems_has_an_end(refusal, monkeypatch):
    monkeypatch.setattr(problems, "MAX_PROBLEMS", 2)
    message = refusal(NSCC, as_csv(*(row(NSCC, price=text) for text in "abc")))
    assert message.endswith("Stopped at row 3, after 2 problems.")


def test_other_dates_or_an_option_settle_the_order_of_day_and_month(write, refusal):
    expected = file_bytes(NSCC, {"trade_date": "2026-12-11"})
    proven = row(NSCC, trade_date="11/12/2026", settlement_date="15/12/2026")
    assert write(NSCC, as_csv(proven)) == expected
    assert write(NSCC, as_csv(row(NSCC, trade_date="12/11/2026")), date_order="mdy") == expected
    assert "could be" in refusal(NSCC, as_csv(proven, row(NSCC, trade_date="12/14/2026")))


def test_other_numbers_settle_the_decimal_mark(write, refusal):
    def table(price):
        return as_csv(row(NSCC, quantity="1.000", price=price), delimiter=";")

    assert write(NSCC, table("187,25")) == file_bytes(NSCC, {"quantity": 1000})
    assert write(NSCC, table("187.25")) == file_bytes(NSCC, {"quantity": 1})
    assert "could be 1.000 or 1000" in refusal(NSCC, table("187"))
    assert "could be 1000 or 1.000" in refusal(CBRS, as_csv(row(CBRS, quantity="1,000")))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("", "no header"),
        (FIRST, "no header"),
        (HEADER, "no rows below its header"),
        (as_csv(row(NSCC, comission=1)), "row 1, column comission: no field has this name"),
        (as_csv(row(NSCC, Price=1)), "row 1, column Price: this heading is there twice"),
        (TABLE.replace("187.25", "1,187.25"), "rows 2-3, column xref: more cells follow"),
        (
            f"{HEADER[:-1]},note\n{FIRST[:-1]},\n{SECOND[:-1]},2,\n",
            "row 3, column note: more cells",
        ),
        (TABLE[:-30], "row 3: the file stops in the middle"),
        (f'{HEADER.strip()},note\n{FIRST.strip()},"a\n{SECOND}', "row 2: a quotation mark"),
        (b"\xd0\xcf\x11\xe0", "Save it as xlsx"),
        (b"PK\x03\x04 cut", "not a readable xlsx"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(refusal, table, cause):
    assert cause in refusal(NSCC, table)


def test_a_workbook_is_measured_unpacked(refusal, monkeypatch, tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 10_000)
    monkeypatch.setattr(sheets, "MAX_TABLE_BYTES", 5_000)
    assert "over the limit" in refusal(NSCC, tmp_path / "big.xlsx")


def test_what_is_left_out_is_said_and_records_lead_back_to_rows(write):
    write(LOANET, as_csv(row(LOANET, record_number=2, Remark="x")).replace("\n", "\n# note\n", 1))
    assert [note.split(" is ")[0] for note in write.result.notes] == ["column Remark", "row 2"]
    assert [write.result.row_of(record) for record in (1, 2, 3)] == [None, 3, None]


def test_cbrs_assets_and_lots_share_a_table(write, refusal):
    asset, lot = row(CBRS, "A", record_content=1, contra_id=777), row(CBRS, "T")
    assert write(CBRS, as_csv(asset, lot)) == file_bytes(CBRS, "A", "T")
    message = refusal(CBRS, as_csv(asset | {"current_cost": 5}, lot | {"record_id": ""}))
    assert "row 2, column current_cost: '5' has no place in a record of type A" in message
    assert "row 3, column record_id: must be A (asset) or T (tax lot)" in message


def test_an_account_number_is_never_shown(refusal):
    message = refusal(CBRS, as_csv(row(CBRS, receiver_account="4400172" * 3)))
    assert "column receiver_account: the value needs 21 characters" in message


def test_loanet_header_comes_from_options_then_the_table_then_defaults(write):
    dated = as_csv(row(LOANET, file_date="12/15/2026", compare_zone=4))
    header = {"file_date": "2026-12-15", "compare_zone": "4"}
    assert write(LOANET, as_csv(row(LOANET))) == file_bytes(LOANET, {})
    assert write(LOANET, dated) == file_bytes(LOANET, {}, header=header)
    assert write(LOANET, dated, file_date=DAY, zone=3) == file_bytes(LOANET, {})


def test_loanet_needs_one_participant(write, refusal):
    nameless = as_csv(row(LOANET, participant_id=""))
    assert "give --participant" in refusal(LOANET, nameless)
    assert write(LOANET, nameless, participant_id="501") == file_bytes(LOANET, {})
    assert write(LOANET, nameless.split("\n")[0], participant_id="501") == file_bytes(LOANET)
    two = as_csv(row(LOANET), row(LOANET, participant_id=502))
    assert "row 3, column participant_id: 00000502 differs" in refusal(LOANET, two)


def test_a_date_in_a_later_row_alone_is_not_passed_over(refusal):
    table = as_csv(row(LOANET), row(LOANET, file_date="2026-12-15"))
    assert "row 2: the first row must have each of" in refusal(LOANET, table)


def test_a_negative_rebate_sets_its_sign(write):
    table = as_csv(row(LOANET, rebate_rate="-1.5%", term_date="0", occ_hedge="no"))
    assert write(LOANET, table) == file_bytes(
        LOANET, {"rebate_rate": "1.5", "rebate_rate_sign": "N"}
    )


def test_a_rate_is_never_in_the_thousands(write):
    table = as_csv(row(LOANET, rebate_rate="4,125", amount=7))
    assert write(LOANET, table) == file_bytes(LOANET, {"amount": 7})


def test_only_what_a_firm_sends_can_be_written():
    with pytest.raises(UsageError, match="A firm sends cbrs-asset, loanet-input, nscc-03701"):
        outbound_format("gsd-137", Catalogue.built_in())


def test_workbook_cells_are_read_as_they_are_shown(write, workbook):
    cells = {"cusip": 37833100, "submitter_id": 501, "xref": 123, "commission": 0.1 + 0.2}
    path = workbook(row(NSCC, **cells), {"xref": "000000"})
    assert write(NSCC, path) == file_bytes(NSCC, {"xref": "000123", "commission": "0.30"})
    path = workbook(row(LOANET, rebate_rate=0.04125), {"rebate_rate": "0.000%"})
    assert write(LOANET, path) == file_bytes(LOANET, {})


@pytest.mark.parametrize(
    ("name", "cell", "number_format", "cause"),
    [
        ("cusip", 37833100, "0.00E+00", "shortened by a spreadsheet"),  # typed as 0378331E2
        ("xref", 1234567890123450000, "General", "more than the 15 digits"),
        ("xref", datetime(2026, 3, 1), "d-mmm", "made a date"),
        ("price", 1 / 3, "0.00", "would have to be rounded"),
        ("price", time(1), "h:mm", "not a number"),
        ("commission", "=1+1", "General", "formula with no result"),
    ],
)
def test_what_a_spreadsheet_spoilt_is_located(refusal, workbook, name, cell, number_format, cause):
    message = refusal(NSCC, workbook(row(NSCC, **{name: cell}), {name: number_format}))
    assert f"row 2, column {name}: " in message
    assert cause in message


def test_a_formula_gives_its_saved_result(write, tmp_path):
    cells = {name: str(value) for name, value in row(NSCC).items()}
    with xlsxwriter.Workbook(tmp_path / "table") as book:
        tab = book.add_worksheet()
        tab.write_row("B3", ["commission", *cells])
        tab.write_formula("B4", "=1+1", value=2)
        tab.write_row("C4", cells.values())
    assert write(NSCC, tmp_path / "table") == file_bytes(NSCC, {"commission": 2})


def test_two_sheets_with_tables_need_a_choice(write, refusal, workbook):
    path = workbook(row(NSCC), tabs=("Monday", "Tuesday"))
    assert "on Monday and on Tuesday. Choose with --sheet" in refusal(NSCC, path)
    assert "no sheet called 'Friday'" in refusal(NSCC, path, sheet="Friday")
    assert write(NSCC, path, sheet="tuesday") == file_bytes(NSCC, {})


def test_a_frame_is_a_table(write):
    cells = {"commission": float("nan"), "trade_date": date(2026, 12, 14), "price": 187.25}
    assert write(NSCC, pl.DataFrame([row(NSCC, **cells)])) == file_bytes(NSCC, {})


@pytest.mark.parametrize(
    ("format_name", "typed", "meant"),
    [
        (NSCC, {"commission": "$+1,500"}, {"commission": "1500"}),
        (NSCC, {"submitter_side": "Sell"}, {"submitter_side": "2"}),
        (NSCC, {"trade_type": "as-of", "reversal": "No"}, {"trade_type": "A"}),
        (LOANET, {"borrow_or_loan": "BORROW"}, {"borrow_or_loan": "B"}),
        (LOANET, {"borrow_or_loan": "Loan"}, {"borrow_or_loan": "L"}),
        (CBRS, {"record_content": "Request"}, {"record_content": "04"}),
    ],
)
def test_signs_and_words(write, format_name, typed, meant):
    assert write(format_name, as_csv(row(format_name, **typed))) == file_bytes(format_name, meant)


def test_two_signs_or_an_unknown_word_are_not_guessed(refusal):
    message = refusal(LOANET, as_csv(row(LOANET, amount="-$+5", borrow_or_loan="Repo")))
    assert "'-$+5' is not a number" in message
    assert "'Repo' is neither a code nor one of the words Borrow" in message


@pytest.mark.parametrize("save", [as_html, as_xls])
def test_what_is_saved_as_xls(write, save):
    cells = row(NSCC)
    assert write(NSCC, save([["Trades"], list(cells), list(cells.values())])) == file_bytes(
        NSCC, {}
    )


@pytest.mark.parametrize("missing", ["#N/A", "=A2"])
def test_a_row_of_failed_formulas_stops_the_file_and_hides_no_row(refusal, tmp_path, missing):
    book = openpyxl.Workbook()
    for line in (HEADER, FIRST, "", ",".join([missing] * len(TRADES[0])), SECOND):
        book.active.append(line.strip().split(","))
    book.save(tmp_path / "table.xlsx")
    assert "row 4, column quantity" in refusal(NSCC, tmp_path / "table.xlsx")


@pytest.mark.parametrize(
    ("end", "doubt"),
    [
        ("25.50", None),
        ("25.50\nTotal{gap}276.00\n", None),
        ("2", "Row 3: Its principal_amount lacks decimals"),
        ("25.50\nTotal{gap}376.00\n", "Row 4: The total of principal_amount is 376.00"),
    ],
)
def test_a_table_that_may_be_cut_is_written_with_a_warning(write, end, doubt):
    trade = {name: cell for name, cell in TRADES[1].items() if name != "principal_amount"}
    table = as_csv(trade | {"principal_amount": "250.50"}, trade | {"principal_amount": "END"})
    write(NSCC, table.replace("END\n", end.format(gap="," * len(trade))))
    doubts = [note for note in write.result.notes if "may be cut short" in note]
    assert [doubt in note for note in doubts] == ([True] if doubt else [])
