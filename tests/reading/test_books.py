"""A firm's own book, read under its feed's settings."""

import re
import tomllib
from datetime import date, datetime
from decimal import Decimal

import pytest

from clearday.core.findings import RefusedFileError
from clearday.layouts import Catalogue
from clearday.reading.from_settings import read_options
from clearday.settings import Settings
from tests.support.forms import read_bytes
from tests.support.tables import as_delimited, as_xlsx

OURS = [
    *("service", "reference", "side", "cusip", "quantity", "amount", "trade_date"),
    *("settlement_date", "contra_id"),
]
THEIRS = [
    *("Clears At", "Ticket", "Action", "Security", "Par", "Net Money", "Traded", "Settles"),
    "Counterparty",
]
ROW = ["GSD", "X1", "Sell", "9128283R9", "1,000", "995,000.00", "12/14/2026", "17-Dec-26", "777"]
READ = [
    *("GSD", "X1", "SELL", "9128283R9", 1000, Decimal("995000.00")),
    *(date(2026, 12, 14), date(2026, 12, 17), "0777"),
]


def read(table, **feed):
    options = read_options(Catalogue.built_in(), Settings(feeds={"f": feed}), "f", None)
    return read_bytes(table if isinstance(table, bytes) else as_delimited(table), **vars(options))


def values(reader):
    return [[row[name] for name in OURS] for row in reader.rows]


def refusal(table, **feed):
    with pytest.raises(RefusedFileError) as refused:
        read(table, **feed)
    return str(refused.value)


def with_cells(**cells):
    return [OURS, list((dict(zip(OURS, ROW, strict=True)) | cells).values())]


def test_our_headings_need_no_setting():
    reader = read([OURS, ROW])
    assert (reader.format.name, values(reader), reader.findings) == ("book-trades", [READ], [])


def test_the_mapping_in_a_refusal_can_be_pasted_over_the_feeds_own():
    message = refusal([["Open trades"], THEIRS, ROW], columns={"amount": "Net Money"})
    assert f"row 2 are: {', '.join(THEIRS)}." in message
    pasted = tomllib.loads(re.search("columns = .*", message)[0])
    assert values(read([THEIRS, ROW], **pasted)) == [READ]


def test_a_likely_heading_is_suggested_and_never_taken():
    reader = read([[*OURS[:2], "Action", *OURS[3:]], with_cells(side="Deliver")[1]])
    assert reader.rows[0]["side"] is None
    assert "The column Action is left out. If it is side" in reader.findings[0].message


@pytest.mark.parametrize("form", [as_delimited, as_xlsx])
def test_a_feed_maps_words_and_firm_numbers(form):
    words = {"side": {"Verkauf": "sell"}, "contra_id": {"0042": 777, "Big Bank": "0777"}}
    rows = [with_cells(side="VERKAUF", contra_id=each)[1] for each in (42, "big bank", "777")]
    assert values(read(form([OURS, *rows]), words=words)) == [READ] * 3


def test_a_feeds_value_replaces_a_column_and_its_one_service_only_fills_in():
    without_service = [OURS[1:], ROW[1:]]
    assert values(read(without_service, values={"service": "dvp"})) == [READ]
    assert values(read(with_cells(service="Rates"), values={"service": "GSD"})) == [READ]
    assert values(read(without_service, services="gsd")) == [READ]
    assert values(read([OURS, ROW], services="NSCC")) == [READ]
    assert "lacks a column for service" in refusal(without_service, services=["GSD", "GCF"])
    assert "value for trade_date is not a date" in refusal([OURS, ROW], values={"trade_date": "x"})
    assert "A word is given for sid," in refusal([OURS, ROW], words={"sid": {"V": "S"}})


@pytest.mark.parametrize(
    ("typed", "cusip"),
    [
        ("us0378331005", "037833100"),
        ("37833100", "037833100"),
        ("US0378331006", None),
        ("GB0002634946", None),
    ],
)
def test_a_security_is_its_cusip_or_unreadable(typed, cusip):
    (row,) = read(with_cells(cusip=typed)).rows
    assert (row["cusip"], row["undecodable"]) == (cusip, None if cusip else ["cusip"])


def test_totals_and_footers_are_left_out_but_a_row_with_only_its_reference_is_not():
    sums, nothing = ["1,000", "995,000.00", "", "", ""], [""] * 8
    asides = [
        ["GSD Total", "", "", "", *sums],
        ["", "", "", "", *sums],
        ["End of report", *nothing],
    ]
    asides.append(["----"] * 9)
    kept = [["", "X9", "", "", *sums], ["", "X9", *nothing[1:]], with_cells(reference="A total")[1]]
    reader = read([OURS, *asides, *kept])
    assert [row["record_number"] for row in reader.rows] == [6, 7, 8]
    assert reader.findings[-1].message.endswith("2, 3, 4, 5.")


def test_subtotals_of_a_service_or_a_security_are_left_out():
    sums = ["1,000", "995,000.00", "", "", ""]
    asides = [["GSD", "Subtotal", "", "", *sums], ["Total for it", "", "", ROW[3], *sums]]
    assert values(read([OURS, ROW, *asides])) == [READ]


def test_sides_under_an_unknown_heading_are_never_all_read_as_buys():
    headings = [*OURS[:2], "Txn Type", *OURS[3:]]
    rows = [ROW, with_cells(side="Buy")[1]]
    assert 'side = "Txn Type"' in refusal([headings, *rows])
    assert len(read([headings, *rows], values={"side": ""}).rows) == 2

    signed = read([headings, with_cells(quantity="(1,000)")[1], rows[1]])
    assert "The column Txn Type is left out. If it is side" in signed.findings[0].message


def test_a_time_of_day_is_dropped_in_new_york():
    for typed in "12/14/2026 2:31 PM", "2026-12-14T14:31:05", datetime(2026, 12, 14, 14, 31):
        assert values(read(as_xlsx(with_cells(trade_date=typed)))) == [READ]
    assert values(read(with_cells(trade_date="2026-12-15T01:31:05Z"))) == [READ]


def test_a_second_table_with_its_columns_in_another_order_is_refused():
    assert "row 3: it has the headings again" in refusal([OURS, ROW, OURS[::-1], ROW[::-1]])
