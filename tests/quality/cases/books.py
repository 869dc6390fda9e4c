# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case

book = partial(Case, "book-trades", alone=True)

# fmt: off
CASES = [
    book("BOOK-001 reject service", {"service": "DTC"}, {"service": "cns"}),
    book("BOOK-002 reject side", {"side": "Borrow"}, {"side": "Reverse Repo"}),
    book("BOOK-003 reject quantity", {"quantity": None}, {"quantity": "(0.125)"}),
    book("BOOK-003 reject quantity", {"quantity": "1M"}, {"quantity": "1MM"}, also="TABLE-003"),
    book("BOOK-003 reject settlement_date", {"settlement_date": None}, {"trade_date": None}),
    book("BOOK-003 reject quantity", {"quantity": None, "status": "Open"}, dict.fromkeys(("quantity", "amount", "cusip", "settlement_date")) | {"status": "void"}),
    book("BOOK-004 reject amount", {"amount": "TBD"}, {"amount": "0"}, also="TABLE-003"),
    book("BOOK-004 reject trade_date", {"trade_date": "02/30/2026"}, {"start_date": "n/a"}, also="TABLE-003"),
    book("BOOK-005 reject reference", {"reference": "1.2E+11"}, {"reference": None}, also="TABLE-003"),
    book("BOOK-005 reject reference", {"reference": "R" * 256}, {"reference": "R" * 255}),
    book("BOOK-006 reject cusip", {"cusip": "AAPL"}, {"cusip": "37833100"}),
    book("BOOK-007 warn cusip", {"cusip": "9128283Q2"}, {"cusip": "US0378331005"}),
    book("BOOK-008 reject side quantity", {"side": None, "quantity": "0"}, {"side": None, "quantity": "-1"}),
    book("BOOK-009 reject amount", {"amount": "n/a"}, {"amount": "0.00"}),
    book("BOOK-010 warn contra_id", {"contra_id": "Big Bank"}, {"contra_id": None}),
]
