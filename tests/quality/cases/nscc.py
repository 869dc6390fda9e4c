# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case, resized
from tests.support.files import Verbatim as V

case = partial(Case, "nscc-03701")
CASH = {"settlement_type": "CA", "settlement_date": "2026-12-14"}
BOND = {"stock_or_bond": "B", "quantity": 10000, "price": "99.5"}
SWAPPED = {"buyer_id": "0777", "seller_id": "0501", "submitter_side": "2"}
OVER_COLUMBUS_DAY = {"settlement_type": "ND", "trade_type": "A", "trade_date": "2026-10-09"}
LAST_YEAR = {"trade_date": "2025-12-15"}

# fmt: off
CASES = [
    case("FILE-DATE warn trade_date", [LAST_YEAR, LAST_YEAR, {}], [LAST_YEAR, {}, {}], also="NSCC-020", alone=True, is_dated_by_name=True),
    case("NSCC-001 reject", resized({}, lambda line: line + b"X"), resized({}, lambda line: line + b" ")),
    case("NSCC-001 reject", resized([{}] * 3, lambda line: b"0" + line[:199] + b"X", line=1), resized({}, bytes.rstrip)),
    case("NSCC-001 reject", resized({}, lambda line: line[:180]), resized({}, lambda line: line[:194])),
    case("NSCC-001 warn", resized({}, bytes.rstrip), {}, alone=True),
    case("NSCC-002 reject submitter_id", {"submitter_id": None}, {"submitter_id": "0"}),
    case("NSCC-003 reject buyer_id", {"buyer_id": None}, {"buyer_id": "0"}),
    case("NSCC-004 reject seller_id", {"seller_id": None}, {"seller_id": "0"}),
    case("NSCC-005 warn seller_id", {"seller_id": "777"}, {"seller_id": "0007"}),
    case("NSCC-005 warn seller_id", {"seller_id": "O777"}, {"seller_id": "9999"}),
    case("NSCC-007 warn description", {"description": "TRADES"}, {"description": None}),
    case("NSCC-007 warn description", {"description": V(" TRADE")}, {}),
    case("NSCC-008 reject trade_type", {"trade_type": "c"}, {"trade_type": "C"}),
    case("NSCC-009 reject stock_or_bond", {"stock_or_bond": "E"}, {"stock_or_bond": None}),
    case("NSCC-010 reject when_issued", {"when_issued": "Y"}, {"when_issued": "W"}),
    case("NSCC-011 reject certificate_form", {"certificate_form": "B"}, {"certificate_form": "I"}),
    case("NSCC-012 reject quantity", {"quantity": V("      100")}, {"quantity": 999999999}),
    case("NSCC-012 reject quantity", {"quantity": None}, {}),
    case("NSCC-013 reject quantity", {"quantity": 0}, {"quantity": 1}),
    case("NSCC-014 reject price", {"price": V("00018725.000")}, {"price": "0"}),
    case("NSCC-015 warn price", {"price": "0", "net_amount": "0"}, {"price": "0", "net_amount": "0.01"}),
    case("NSCC-016 reject trade_date", {"trade_date": V("20260229")}, {"trade_date": "2024-02-29"}),
    case("NSCC-017 reject settlement_date", {"settlement_date": V("00000000")}, {}),
    case("NSCC-018 reject trade_date settlement_date", {"settlement_date": "2026-12-13"}, {"settlement_date": "2026-12-14"}),
    case("NSCC-019 warn trade_date", {"trade_date": "2026-12-15"}, {}),
    case("NSCC-020 warn trade_date trade_type", {"trade_date": "2026-12-11"}, {"trade_date": "2026-12-11", "trade_type": "A"}),
    case("NSCC-020 warn trade_date trade_type", {"trade_type": "A"}, {"trade_date": "2026-12-11", "reversal": "R"}),
    case("NSCC-021 reject principal_amount", {"principal_amount": V("18725.00")}, {"principal_amount": "0"}),
    case("NSCC-022 normalise principal_amount", {"principal_amount": "18725"}, {"principal_amount": "18725", "net_amount": "1"}, alone=True),
    case("NSCC-023 warn principal_amount", {"principal_amount": "18725.02"}, {"principal_amount": "18725.01"}, found="18725.02, but quantity times price is 18725.00"),
    case("NSCC-024 reject cusip", {"cusip": None}, {}),
    case("NSCC-025 reject cusip", {"cusip": "037833101"}, {"cusip": "38259P508"}),
    case("NSCC-027 reject submitter_side", {"submitter_side": "3"}, {"submitter_side": "2"}),
    case("NSCC-028 warn submitter_side submitter_id", {"submitter_side": "2"}, {"submitter_side": "2", "submitter_id": "0777"}),
    case("NSCC-029 warn buyer_id seller_id", {"seller_id": "0501"}, {"seller_id": "0502"}),
    case("NSCC-030 reject commission", {"commission": V("-0000100")}, {"commission": "0"}),
    case("NSCC-031 reject state_tax", {"state_tax": V("1")}, {"state_tax": "0.01"}),
    case("NSCC-032 reject regulatory_fee", {"regulatory_fee": V("  0001")}, {"regulatory_fee": "0.01"}),
    case("NSCC-033 reject accrued_interest", {"accrued_interest": V("0000001O")}, {"accrued_interest": "0.10"}),
    case("NSCC-034 reject net_amount", {"net_amount": V("0000001872500")}, {"net_amount": "18725"}),
    case("NSCC-035 warn net_amount", {"net_amount": "100000000000"}, {"net_amount": "99999999999.99"}, also="NSCC-052"),
    case("NSCC-036 normalise net_amount", {"net_amount": "0.01"}, {"net_amount": "0"}, alone=True, also="NSCC-052"),
    case("NSCC-052 warn net_amount", {"net_amount": "1872500"}, {"net_amount": "23725", "commission": "5000"}, found="quantity and price that come to 18725.00"),
    case("NSCC-052 warn net_amount", {"net_amount": "187.25"}, {"quantity": 1, "price": "0.50", "net_amount": "7.45"}),
    case("NSCC-052 warn principal_amount", BOND | {"principal_amount": "995000"}, BOND | {"principal_amount": "9950", "net_amount": "10200"}, found="quantity and price that come to 9950.00"),
    case("NSCC-052 warn net_amount", BOND | {"stock_or_bond": None, "net_amount": "99500"}, BOND | {"stock_or_bond": None, "net_amount": "9950"}),
    case("NSCC-037 reject market", {"market": "0"}, {"market": "9"}),
    case("NSCC-038 reject currency", {"currency": None}, {}),
    case("NSCC-039 reject buy_introducing_broker", {"buy_introducing_broker": None}, {"buy_introducing_broker": "A"}),
    case("NSCC-040 reject sell_introducing_broker", {"sell_introducing_broker": None}, {"sell_introducing_broker": "A"}),
    case("NSCC-041 reject trade_time", {"trade_time": V("240000")}, {"trade_time": "00:00:00"}),
    case("NSCC-042 reject reversal", {"reversal": "Y"}, {"reversal": "R"}),
    case("NSCC-043 warn reversal buyer_id seller_id", [{"xref": "KEPT"}, {"xref": "KEPT", "reversal": "R"}], [{"xref": "SWAPPED"}, SWAPPED | {"xref": "SWAPPED", "reversal": "R"}]),
    case("NSCC-044 warn reversal trade_type", {"reversal": "R", "trade_type": "C"}, {"reversal": "R", "trade_type": "A"}),
    case("NSCC-045 reject settlement_type", {"settlement_type": "30"}, {"settlement_type": "030"}),
    case("NSCC-045 reject settlement_type", {"settlement_type": V(" ND")}, {"settlement_type": "ND"}),
    case("NSCC-046 reject settlement_type", {"settlement_type": "181"}, {"settlement_type": "180"}),
    case("NSCC-046 reject settlement_type", {"settlement_type": "N00"}, {"settlement_type": "N01"}),
    case("NSCC-047 warn settlement_type", {"settlement_type": "N01"}, {"settlement_type": "ND"}),
    case("NSCC-048 warn settlement_type settlement_date", {"settlement_type": "CA"}, CASH),
    case("NSCC-049 warn settlement_type trade_date settlement_date", OVER_COLUMBUS_DAY | {"settlement_date": "2026-10-12"}, OVER_COLUMBUS_DAY | {"settlement_date": "2026-10-13"}),
    case("NSCC-049 warn settlement_type trade_date settlement_date", {"settlement_type": "004", "settlement_date": "2026-12-19"}, {"settlement_type": "004", "settlement_date": "2026-12-18"}),
    case("NSCC-049 warn settlement_type trade_date settlement_date", {"settlement_type": "010", "settlement_date": "2026-12-28"}, {"settlement_type": "010", "settlement_date": "2026-12-29"}),
    case("NSCC-050 warn filler_5 filler_157", {"filler_5": V("X"), "filler_157": V("X")}, {"filler_195": V("X")}),
    case("NSCC-051 warn filler_195", {"filler_195": V("X")}, {"filler_157": V("X")}),
]

WITH_SECURITY_MASTER = [
    case("NSCC-026 reject cusip", {"cusip": "38259P508"}, {}),
]
