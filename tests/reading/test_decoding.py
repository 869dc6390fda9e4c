from datetime import date, datetime, time
from decimal import Decimal

import polars as pl
import pytest

from clearday.layouts import get_format
from clearday.reading.decoding import decode
from tests.support.files import OF_BYTES
from tests.support.forms import spoil

INT = "nscc-03701", "detail", "quantity"
IMPLIED = "loanet-input", "detail", "amount"
MRO_IMPLIED = "gcf-754", "26", "amount"
MONEY = "gsd-137", "07", "amount"
PRICE = "gsd-137", "07", "price_or_rate"
COMMA = "cbrs-asset", "A", "quantity"
YMD = "nscc-03701", "detail", "trade_date"
MDY = "loanet-input", "detail", "term_date"
SLASHED = "gsd-137", "07", "trade_date"
TIME = "nscc-03701", "detail", "trade_time"
FLAG = "loanet-input", "detail", "occ_hedge"
TEXT = "nscc-03701", "detail", "xref"

VALUES = {
    INT: {"000000120": 120, "000000000": 0},
    IMPLIED: {"987654321098765432": Decimal("9876543210987654.32"), "0" * 17 + "1": Decimal(".01")},
    MRO_IMPLIED: {"01536500000": 15_365_000, " 1536500000": 15_365_000, "        000": 0},
    MONEY: {
        "999,999,999,999.99": Decimal("999999999999.99"),
        "       1234567.80": Decimal("1234567.8"),
        "0.00": 0,
    },
    PRICE: {
        "4-1/8": Decimal("4.125"),
        "-1-1/4": Decimal("-1.25"),
        "99 16/32": Decimal("99.5"),
        "-1/256": Decimal("-0.00390625"),
        "+.18": Decimal("0.18"),
        "-0.5": Decimal("-0.5"),
        "1,000.": 1000,
        ".0000000000001": Decimal("1e-13"),
        "99999999999999": 99_999_999_999_999,
    },
    COMMA: {
        "1,000": 1,
        "100": 100,
        "100,": 100,
        "   0012,5": Decimal("12.5"),
        ",0000000000000001": Decimal("1e-16"),
        "9" * 17: 10**17 - 1,
    },
    YMD: {"20240229": date(2024, 2, 29), "00000000": None},
    MDY: {"01022027": date(2027, 1, 2), "00000000": None},
    SLASHED: {"01/02/2027": date(2027, 1, 2), "00/00/0000": None},
    TIME: {"235959": time(23, 59, 59), "000000": time()},
    FLAG: {"Y": True, "N": False},
    TEXT: {"  007 A ": "007 A"},
}
FAULTS = {
    INT: ["      120", "120", "+00000120", "-00000120", "0000001e2", "00000012O", "00000012²"],
    IMPLIED: ["1", "00000000000000.100", "00000000000000010}"],
    MRO_IMPLIED: ["15365", "1536 500000", "-1536500000"],
    MONEY: ["1,23.00", "1234", "1.5", "1.005", "-1.00", "1.000,00", "1e3.00"],
    PRICE: ["1/3", "1/0", "99-16", "4-9/8", "1,5", "1e3", "NaN", "-", ".", "PAR"],
    COMMA: ["1.5", "1,2,3", "-1", ",", "1 000"],
    YMD: ["20260229", "20261301", "2026121", "00001214", "2026-1-1"],
    MDY: ["20261214", "02302026"],
    SLASHED: ["1/2/2027", "13/01/2027", "01/02/27"],
    TIME: ["240000", "235960", "1015", "10:15"],
    FLAG: ["y", "1"],
}


def decode_texts(layout, texts):
    records = pl.DataFrame({"raw": texts})
    return decode(layout, records.with_columns(raw_overflow=pl.lit(None, str), had_secret=False))


def decoded(where, texts):
    format_name, layout_name, name = where
    layout = get_format(format_name).details[layout_name]
    records = [spoil(" " * 1000, layout.fields[name].start, text).rstrip() for text in texts]
    frame = decode_texts(layout, records)
    return frame[name].to_list(), frame["undecodable"].to_list()


@pytest.mark.parametrize("where", VALUES, ids=" ".join)
def test_values_are_exact_and_blank_is_null(where):
    cases = VALUES[where] | {"": None}
    assert decoded(where, cases) == (list(cases.values()), [None] * len(cases))


@pytest.mark.parametrize("where", FAULTS, ids=" ".join)
def test_what_cannot_be_decoded_is_null_and_named(where):
    good, value = next(iter(VALUES[where].items()))
    count = len(FAULTS[where])
    assert decoded(where, [good, *FAULTS[where]]) == (
        [value, *[None] * count],
        [None, *[[where[2]]] * count],
    )


def test_a_price_is_kept_as_typed_too():
    layout = get_format("gsd-137").details["07"]
    start = layout.fields["price_or_rate"].start
    frame = decode_texts(layout, [spoil(" " * 240, start, text) for text in ("4-1/8", "PAR")])
    assert frame["price_or_rate_text"].to_list() == ["4-1/8", "PAR"]


def test_fillers_with_data_are_named_but_reserved_bytes_are_not():
    nscc = get_format("nscc-03701").details["detail"]
    loanet = get_format("loanet-input").details["detail"]
    record = spoil(spoil(" " * 200, 5, "X"), 200, "\t")
    assert decode_texts(nscc, [record])["undecodable"].to_list() == [["filler_5", "filler_195"]]
    assert decode_texts(loanet, [spoil(" " * 40, 34, "X")])["undecodable"].to_list() == [None]


def test_a_field_after_an_accent_is_not_taken_for_blank():
    layout = get_format("loanet-input").details["detail"]
    record = spoil(spoil(" " * 1000, 123, "ÉÉÉ"), 285, "N")
    assert decode_texts(layout, [record])["vendor_constant"].item() == "N"


@pytest.mark.parametrize(
    "text", ["04-DEC-2026 17:05:15.2", "04-DEC-2026 17:05:15:2", " 4-Dec-2026 17:05:15.2"]
)
def test_header_time(text):
    frame = decode_texts(get_format("gsd-137").latest.header, [" " * 30 + text])
    assert frame["created_at"].item() == datetime(2026, 12, 4, 17, 5, 15, 200_000)


@pytest.mark.parametrize("file_format", OF_BYTES.values(), ids=OF_BYTES)
def test_columns_have_one_type_whether_blank_or_filled(file_format):
    for layout in file_format.staged_layouts:
        blank, filled = decode_texts(layout, [""]), decode_texts(layout, ["1" * 1000])
        assert blank.columns == [column.name for column in layout.columns]
        assert blank.schema == filled.schema
        assert not any(dtype.is_float() for dtype in blank.dtypes)
