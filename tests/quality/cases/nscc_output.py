# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case, resized
from tests.support.files import Verbatim as V

utc, cts = partial(Case, "nscc-utc"), partial(Case, "nscc-cts")
REFUSED = {"reject_code": "4"}

# fmt: off
CASES = [
    utc("FILE-DATE warn trade_date", {"trade_date": "2026-12-15"}, [{}, {"trade_date": "2026-12-15"} | REFUSED], alone=True, is_dated_by_name=True),
    utc("UTC-001 reject", resized({}, lambda line: line + b"X"), resized({}, lambda line: line + b" ")),
    utc("UTC-001 warn", resized({}, bytes.rstrip), {}, alone=True),
    utc("UTC-002 reject reject_code", {"reject_code": None}, {"reject_code": V(" 0")}),
    utc("UTC-003 warn reject_code", {"reject_code": "11"}, {"reject_code": "53"}),
    utc("UTC-004 reject quantity trade_date", {"quantity": V("1"), "trade_date": V("20260229")}, {"quantity": V("1"), "settlement_date": None} | REFUSED),
    utc("UTC-004 reject settlement_date", {"settlement_date": None}, {"settlement_date": "9999-12-31"}),
    utc("UTC-005 reject isin", {"isin": "037833100"}, {"isin": None} | REFUSED),
    utc("UTC-006 reject side", {"side": "7"}, {"side": "B"}),
    utc("UTC-007 reject principal_amount", {"principal_amount": V("00000000001872500")}, {"principal_amount": V("         18725.00"), "net_amount": None}),
    utc("UTC-008 reject trade_report_type", {"trade_report_type": "1"}, {"trade_report_type": "4"}),
    utc("UTC-009 warn trade_date settlement_date", {"settlement_date": "2026-12-13"}, {"settlement_date": "2026-12-14"}),
    utc("UTC-010 warn price", {"price": V("0000187.25000")}, {"price": None}),
    utc("UTC-011 warn security_type", {"security_type": "13"}, {"security_type": "5"}),
    utc("UTC-012 warn netting", {"netting": "7"}, {"netting": None}),
    utc("UTC-013 warn settlement_type", {"settlement_type": "3"}, {"settlement_type": "7"}),
    utc("UTC-014 warn currency", {"currency": "CAD"}, {"currency": "CAD"} | REFUSED),
    utc("UTC-015 warn filler_428", {"filler_428": V("X")}, {}),
    cts("FILE-DATE warn report_date", {"report_date": "2026-12-11"}, {}, alone=True, is_dated_by_name=True),
    cts("CTS-001 reject", resized({}, lambda line: line + b"X"), resized({}, lambda line: line + b" ")),
    cts("CTS-001 warn", resized({}, bytes.rstrip), {}, alone=True),
    cts("CTS-002 drop record_id", resized([{}, {}], lambda line: line.replace(b"SR", b"SX")), "BO"),
    cts("CTS-003 reject participant_id", {"participant_id": None}, {"participant_id": "501"}),
    cts("CTS-004 reject isin cusip", {"isin": "US037833100"}, {"isin": None, "cusip": "037833100"}),
    cts("CTS-005 reject settlement_date", {"settlement_date": V("20261232")}, {"settlement_date": "9999-12-31"}),
    cts("CTS-006 reject debit_amount", ("BO", {"debit_amount": V("18725.00")}), ("BO", {"debit_amount": None})),
    cts("CTS-007 warn report_date", {"report_date": None}, {}),
    cts("CTS-008 warn purchase_count sell_count", {"purchase_count": 0}, {"sell_count": 0, "sell_quantity": 0}),
    cts("CTS-009 warn received_date", {"received_date": V("20260229")}, {"received_date": None}),
    cts("CTS-010 warn cycle", {"cycle": "4"}, {"cycle": "3"}),
    cts("CTS-011 warn netting_type", {"netting_type": "X"}, {"netting_type": "T"}),
    cts("CTS-012 warn as_of", {"as_of": "Y"}, {"as_of": "S"}),
    cts("CTS-013 warn order_type", ("BO", {"order_type": "XO"}), ("BO", {"order_type": "DC"})),
    cts("CTS-014 warn cash_adjustment_sign", ("BO", {"cash_adjustment": "0.01"}), ("BO", {"cash_adjustment": "0"})),
    cts("CTS-015 warn currency", {"currency": "CAD"}, {"currency": None}),
    cts("CTS-016 warn filler_198", {"filler_198": V("X")}, {}),
]
