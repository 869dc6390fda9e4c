"""A format whose file is a table."""

import gzip
import io
from datetime import date, datetime, time
from decimal import Decimal

import pytest

from clearday import api
from clearday.core.findings import RefusedFileError
from clearday.reading import limits
from clearday.reading.model import ReadOptions
from clearday.reading.reader import FileReader
from clearday.warehouse import staging
from tests.support.catalogues import BLOTTER, sound_formats
from tests.support.containers import zipped
from tests.support.forms import meaning, read_bytes
from tests.support.tables import as_delimited, as_html, as_xls, as_xlsx

HEADINGS = ["reference", "side", "contra_id", "quantity", "amount", "trade_date"]
ROWS = [
    ["Zoë & 1", "B", "0777", "1500", "1500.50", "2026-12-14"],
    ["x2", "S", "9888", "-20", "-3", "2026-12-01"],
]
CLEAN = [HEADINGS, *ROWS]
TYPED = [
    HEADINGS,
    ["Zoë & 1", "Buy", 777, 1500, 1500.5, date(2026, 12, 14)],
    ["x2", "sell", 9888, -20, -3.0, date(2026, 12, 1)],
]
EXPORTED = [
    ["Blotter for the day"],
    [],
    ["Trader", "Trade Date", "NET MONEY", "Quantity", "Contra ID", "B/S", "Ticket"],
    ["desk 4", "12/14/2026", "$+1,500.50", "1,500", "777", "BUY", " Zoë & 1 "],
    [],
    ["desk 4", "12/01/2026", "($3.00)", "20-", "9888.0", "s", "x2"],
]
FORMS = {
    "exported": as_delimited(EXPORTED),
    "semicolons": as_delimited(CLEAN, ";", "cp1252").replace(b"1500.50", b"1.500,5"),
    "unicode text": as_delimited(EXPORTED, "\t", "utf-16"),
    "xlsx": as_xlsx(TYPED),
    "xls": as_xls(TYPED),
    "html": as_html(EXPORTED),
    "gzip": gzip.compress(as_delimited(EXPORTED)),
    "zipped xlsx": zipped({"book.xlsx": as_xlsx(EXPORTED)}),
}


@pytest.fixture
def read(home):
    def read(table, text=BLOTTER, **options):
        content = table if isinstance(table, bytes) else as_delimited(table)
        return read_bytes(content, catalogue=sound_formats(home, blotter=text), **options)

    return read


@pytest.fixture
def refusal(read):
    def refusal(*arguments, **options):
        with pytest.raises(RefusedFileError) as refused:
            read(*arguments, **options)
        return f"{refused.value.finding.rule} {refused.value}"

    return refusal


def with_cell(name, cell):
    return [HEADINGS, list((dict(zip(HEADINGS, ROWS[0], strict=True)) | {name: cell}).values())]


def test_it_is_recognised_and_typed(read):
    reader = read(EXPORTED)
    assert (reader.format.name, reader.facts.columns) == ("blotter", tuple(HEADINGS))
    assert [[row[name] for name in ("record_number", *HEADINGS)] for row in reader.rows] == [
        [4, "Zoë & 1", "B", "0777", 1500, Decimal("1500.50"), date(2026, 12, 14)],
        [6, "x2", "S", "9888", -20, Decimal("-3.00"), date(2026, 12, 1)],
    ]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_has_the_same_rows_and_hash(read, form):
    assert meaning(read(FORMS[form])) == meaning(read(CLEAN))


def test_another_value_or_column_has_another_hash(read):
    tables = [with_cell("amount", amount) for amount in ("1", "1.01", "one", "two", "")]
    tables.append([[*HEADINGS, "price"], tables[0][1]])
    assert len({read(table).facts.content_sha256 for table in tables}) == len(tables)


@pytest.mark.parametrize(
    ("name", "cell", "cause"),
    [
        ("amount", "TBD", "not a number"),
        ("amount", "1.2345", "would have to be rounded"),
        ("amount", "#REF!", "spreadsheet's error"),
        ("amount", "1.2E+07", "shortened"),
        ("quantity", "1.5", "whole numbers only"),
        ("quantity", "9" * 19, "more than 18 digits"),
        ("trade_date", "01/02/2026", "could be 2026-01-02 or 2026-02-01"),
        ("reference", "3.78E+07", "shortened"),
    ],
)
def test_a_cell_that_cannot_be_read_is_null_and_keeps_its_text(read, name, cell, cause):
    reader = read(with_cell(name, cell))
    (row,), (finding,) = reader.rows, reader.findings
    assert (row[name], row["undecodable"], row["side"]) == (None, [name], "B")
    assert row["raw"][reader.format.details["trade"].fields[name].span_in(row["raw"])] == cell
    assert (finding.rule, finding.record, finding.fields) == ("TABLE-003", 2, (name,))
    assert f"Row 2, column {name}" in finding.message
    assert cause in finding.message


def test_causes_are_bounded_but_every_cell_is_listed(read):
    reader = read([HEADINGS, *with_cell("amount", "TBD")[1:] * 50])
    assert [row["undecodable"] for row in reader.rows] == [["amount"]] * 50
    assert len(reader.findings) == 20


def test_the_date_order_of_the_options_wins_over_the_formats(read):
    table, text = with_cell("trade_date", "01/02/2026"), f'date_order = "mdy"\n{BLOTTER}'
    assert read(table, text).rows[0]["trade_date"] == date(2026, 1, 2)
    assert read(table, text, date_order="dmy").rows[0]["trade_date"] == date(2026, 2, 1)


def test_a_row_that_an_unquoted_comma_shifts_gives_no_value(read):
    (row,) = read(as_delimited(CLEAN[:2]).replace(b"1500,", b"1,500,")).rows
    assert (row["undecodable"], row["quantity"], row["amount"]) == (HEADINGS, None, None)


def test_a_note_beside_the_table_shifts_nothing(read):
    for content in (
        as_xlsx([HEADINGS, [*ROWS[0], "call him"]]),
        as_delimited([[*HEADINGS, ""], [*ROWS[0], "call him"]]),
    ):
        assert read(content).rows[0]["undecodable"] is None


def test_text_stays_text_and_moves_no_other_cell(read):
    reader = read(with_cell("reference", "a\tb\r\nc\0d"))
    (row,), side = reader.rows, reader.format.details["trade"].fields["side"]
    assert (row["reference"], row["raw"][side.span_in(row["raw"])]) == ("a\tb\nc d", "B")


def test_totals_are_left_out_with_a_note_but_a_row_that_is_called_total_is_kept(read):
    reader = read(
        [*with_cell("reference", "Total"), ["Total", "", "", "1500", "1500.5", ""], HEADINGS]
    )
    assert [row["record_number"] for row in reader.rows] == [2]
    assert [(each.rule, each.message[-5:]) for each in reader.findings] == [("TABLE-005", "3, 4.")]


def test_a_misspelt_optional_column_is_not_passed_over_in_silence(read):
    (finding,) = read([[*HEADINGS, "Prices"], [*ROWS[0], "1"]]).findings
    assert (finding.rule, finding.fields) == ("TABLE-004", ("price",))


def test_a_mapping_wins_over_names(read, refusal):
    table = [[*HEADINGS, "Gross $", "Gross %"], [*ROWS[0], "7", "8"]]
    assert read(table, columns={"amount": "Gross %"}).rows[0]["amount"] == 8
    (row,) = read(table, columns={"price": "amount", "amount": "Gross $"}).rows
    assert (row["amount"], row["price"]) == (7, Decimal("1500.5"))
    assert "both stand for amount" in refusal(table, columns={"amount": "gross"})
    assert "lacks a column for price (Px)" in refusal(table, columns={"price": "Px"})
    assert "given for amout" in refusal(table, columns={"amout": "Gross $"})


def test_a_table_that_lacks_a_column_is_refused_with_its_headings(refusal):
    message = refusal([["Ticket", "B/S", "contra_id", "Quantty", "Cash", "trade_date"], *ROWS])
    assert message.startswith("TABLE-002 As blotter, the table lacks a column for quantity, amount")
    assert "row 1 are: Ticket, B/S, contra_id, Quantty, Cash, trade_date." in message
    assert message.endswith('columns = {quantity = "Quantty", amount = "?"}')


def test_a_stranger_is_unknown_and_rows_of_data_are_never_quoted(refusal):
    stranger = [["Title"], ["Name", "Town"], ["A", "B"]]
    assert refusal(stranger).startswith("FILE-002")
    assert refusal(as_xlsx(stranger)).startswith("FILE-002 Unknown format: the workbook")
    assert "row 2 are: Name, Town." in refusal(stranger, format="blotter")
    assert "0777" not in refusal(ROWS, format="blotter")
    assert "is a workbook" in refusal(as_xlsx(CLEAN), format="nscc-03701")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (as_delimited(CLEAN)[:-20], "TABLE-001 The table, row 3: the file stops"),
        (as_delimited(CLEAN) + b"x" * 2**21, "TABLE-001 The table, row 4: it passes the limit"),
        (as_html(CLEAN)[:-30], "TABLE-001 The table is cut short"),
        (as_html(CLEAN).replace(b"<td> B", b"<td colspan=999>" + b"x" * 9_999), "has a row past"),
        (as_xls(TYPED)[:2000], "TABLE-001 The table is not a readable xls"),
        (as_xlsx(CLEAN, CLEAN), "Choose with --sheet"),
        (as_delimited([[*HEADINGS, "Amount"]]), "TABLE-002 The headings amount and Amount"),
    ],
    ids=lambda value: value[-12:] if isinstance(value, str) else "",
)
def test_a_table_that_cannot_be_trusted_is_refused(refusal, content, cause):
    assert cause in refusal(content)


def test_a_tab_of_totals_is_no_second_table(read):
    assert len(read(as_xlsx([["side", "quantity", "amount"]], CLEAN)).rows) == 2


def test_merged_html_cells_keep_the_others_in_their_columns(read):
    page = as_html(CLEAN).replace(b"<td> B", b"<td rowspan=2><b>B</b>").replace(b"<td> S\n", b"")
    page = page.replace(b"<td> 0777\n<td> 1500\n", b"<td colspan='2'>0777")
    rows = [(row["side"], row["quantity"], row["amount"]) for row in read(page).rows]
    assert rows == [("B", 777, Decimal("1500.5")), ("B", -20, -3)]


def test_the_format_with_more_of_the_columns_wins(home, read):
    sound_formats(
        home, a_part='title = ""\nframing = "table"\nrecords.r.columns = [["side", "code"]]'
    )
    assert read(CLEAN).format.name == "blotter"
    assert read([HEADINGS[:3], ROWS[0][:3]]).format.name == "a_part"


def test_a_long_table_comes_in_batches_and_its_last_row_settles_its_first(home, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 4_000)
    rows = [[f"é{n}", "B", "1", n, "1.50", "01/02/2026"] for n in range(9_000)]
    content = as_delimited([HEADINGS, *rows, [*ROWS[0][:5], "14/12/2026"]])
    assert len(content) > limits.BLOCK_BYTES
    options = ReadOptions(catalogue=sound_formats(home, blotter=BLOTTER))
    frames = [chunk.frame for chunk in FileReader(io.BytesIO(content), options).chunks()]
    assert [frame.height for frame in frames] == [4_000, 4_000, 1_001]
    assert frames[0]["trade_date"][0] == date(2026, 2, 1)
    assert [n for frame in frames for n in frame["quantity"]] == [*range(9_000), 1500]


def test_the_other_kinds_reach_the_api_and_staging(home, tmp_path):
    kinds = ["flag", "time", "timestamp", "percent", "decimal", "account"]
    columns = [[f"a_{kind}", kind] for kind in kinds]
    text = f'title = "All"\nframing = "table"\nrecords.r.columns = {columns}'
    options = ReadOptions(catalogue=sound_formats(home, kinds=text))
    cells = ["no", "9:30 AM", "12/14/2026 5:05:15 PM", "4.125%", "0.00012345", "007"]
    (path := tmp_path / "t.csv").write_bytes(as_delimited([[name for name, _ in columns], cells]))
    moment, rates = datetime(2026, 12, 14, 17, 5, 15), (Decimal("4.125"), Decimal(cells[4]))
    assert api.read(path).rows() == [(2, False, time(9, 30), moment, *rates, "007")]
    (chunk,) = FileReader(io.BytesIO(path.read_bytes()), options).chunks()
    assert chunk.frame.columns == [column.name for column in chunk.layout.columns]
    assert staging.encode(chunk, 1).record_count == 1


def test_the_command_takes_a_mapping_and_a_date_order(home, clearday, tmp_path):
    sound_formats(home, blotter=BLOTTER)
    content = as_delimited(with_cell("trade_date", "01/02/2026")).replace(b"amount", b"Cash")
    (path := tmp_path / "t.csv").write_bytes(content)
    done = clearday("read", path, "--to", "csv", "--column", "amount=Cash", "--day-first")
    assert done.stdout.splitlines()[1] == "2,Zoë & 1,B,0777,1500,1500.50,2026-02-01,"
