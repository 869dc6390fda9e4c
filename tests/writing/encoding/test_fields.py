from datetime import date, datetime, time
from decimal import Decimal

import pytest

from clearday.layouts import get_format
from clearday.writing.encoding import UnfitValueError, Verbatim, field_encoder

NSCC = get_format("nscc-03701").details["detail"]
LOT = get_format("cbrs-asset").details["T"]
LOAN = get_format("loanet-input").details["detail"]
GSD = get_format("gsd-137").latest
LOCK_UP = get_format("gcf-754").details["18"]


def encode(layout, name, value):
    return field_encoder(layout, layout.fields[name])(value)


@pytest.mark.parametrize(
    ("layout", "name", "value", "text"),
    [
        (NSCC, "xref", "Zürich 1", "Zürich 1       "),
        (NSCC, "quantity", 100, "000000100"),
        (NSCC, "quantity", Decimal("1E+2"), "000000100"),
        (NSCC, "price", Decimal("187.25000000"), "000187250000"),
        (NSCC, "price", Verbatim("junk"), "junk        "),
        (NSCC, "commission", None, "        "),
        (NSCC, "commission", Decimal("-0"), "00000000"),
        (NSCC, "trade_date", date(2026, 1, 5), "20260105"),
        (NSCC, "trade_time", time(9, 5), "090500"),
        (LOT, "quantity", 100, "0000000000000100,"),
        (LOT, "quantity", Decimal("123456789012.123400"), "123456789012,1234"),
        (LOT, "current_cost", Decimal("1200.50"), "00000000001200,50"),
        (LOT, "strike_fraction", Decimal("0.5"), "500"),
        (LOAN, "delivery_date", date(2026, 1, 5), "01052026"),
        (LOAN, "term_date", None, "00000000"),
        (LOAN, "margin_percent", 102, "010200"),
        (LOAN, "occ_hedge", False, "N"),
        (GSD.details["02"], "cusip_modified", False, " "),
        (GSD.details["07"], "amount", 15_365_000, "15,365,000.00     "),
        (GSD.details["07"], "trade_date", date(2026, 1, 5), "01/05/2026"),
        (LOCK_UP, "amount", 15_000_000, "     15,000,000.00"),
        (
            GSD.header,
            "created_at",
            datetime(1989, 1, 9, 1, 4, 5, 200_000),
            "09-JAN-1989 01:04:05.2",
        ),
    ],
)
def test_spells_a_value_as_the_spec_does(layout, name, value, text):
    assert encode(layout, name, value) == text


@pytest.mark.parametrize(
    ("layout", "name", "value", "cause"),
    [
        (NSCC, "xref", "X" * 16, "needs 16 characters, and the field holds 15"),
        (NSCC, "xref", Verbatim("X" * 16), "needs 16 characters"),
        (NSCC, "xref", "A\nB", "character '\\\\n'"),
        (NSCC, "xref", "5€", "character '€'"),
        (NSCC, "quantity", 10**9, "999,999,999 at most"),
        (NSCC, "quantity", Decimal("1.5"), "whole numbers only"),
        (NSCC, "quantity", -1, "negative"),
        (NSCC, "price", Decimal("1." + "0" * 40 + "1"), "6 decimals"),
        (NSCC, "trade_time", time(9, 5, 0, 1), "whole seconds"),
        (LOT, "quantity", Decimal("123456789012.12345"), "needs 18 characters"),
        (LOT, "quantity", 10**17, "needs 19 characters"),
        (GSD.details["07"], "amount", Decimal("0.001"), "2 decimals"),
        (GSD.header, "created_at", datetime(2026, 1, 1, 0, 0, 0, 10), "tenths"),
    ],
)
def test_never_cuts_or_rounds(layout, name, value, cause):
    with pytest.raises(UnfitValueError, match=cause):
        encode(layout, name, value)
