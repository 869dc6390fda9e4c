# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case, patched
from tests.quality.cases.mro import code, of
from tests.support.files import Verbatim as V

comparison, intraday, netting = (partial(Case, f"gsd-{number}") for number in (1017, 1018, 1019))
LARGE = {"overflow_collected_paid": "2000000000", "overflow_collected_paid_sign": "D"}

# `patched` counts in a 137's long records, so here its byte is from the start of the file.
# fmt: off
CASES = [
    code(comparison, "07", "origination", "V", "N"),
    netting("MRO-020 warn continuation", of("17", continuation="1"), of("21", LARGE)),
    intraday("MRO-027 reject fail_mark", of("50", fail_mark=V("1,000")), of("50", fail_mark=V("1,000.00"), fail_mark_sign="C")),
    netting("MRO-032 reject quantity quantity_sign", of("18", quantity_sign="C"), of("18", quantity_sign="S")),
    netting("MRO-032 reject overflow_collected_paid overflow_collected_paid_sign", of("21", LARGE, overflow_collected_paid_sign=None), of("21", LARGE)),
    intraday("DVP-001 reject continuation", patched("50", 480, b"1", 0), of("50", LARGE)),
    netting("DVP-002 reject participant_id", patched(of("21", LARGE), 480 + 19, b"7", 0), of("21", LARGE)),
    netting("DVP-003 warn collected_paid overflow_collected_paid", of("21", LARGE, collected_paid="5", collected_paid_sign="D"), of("21", LARGE, collected_paid="0")),
    intraday("DVP-004 warn total_funds_obligation", of("50", total_funds_obligation=None), "50"),
    netting("DVP-005 reject quantity", of("18", quantity=None), of("18", quantity="0")),
    netting("DVP-005 warn amount", of("18", amount=None), of("18", amount="0")),
    netting("DVP-006 warn quantity_sign", of("23", quantity_sign=None), of("49", quantity_sign="S")),
    netting("DVP-007 warn clearance_type", of("18", clearance_type="X"), of("18", clearance_type="H")),
    netting("DVP-008 reject clearance_method", of("23", clearance_method="F"), of("23", clearance_method="H")),
    netting("DVP-009 warn paired_transaction_id", of("49", paired_transaction_id="B000011214"), of("49", paired_transaction_id="B00001-1214")),
    netting("DVP-010 warn netting_status", of("17", netting_status="BETWEEN"), of("17", netting_status="FAIL")),
    netting("DVP-010 warn coupon_basis", of("25", coupon_basis="A"), of("25", coupon_basis="J")),
    netting("DVP-010 warn reset_basis", of("25", reset_basis="S"), of("25", reset_basis="T")),
    netting("DVP-010 warn reset_cycle", of("25", reset_cycle="Y"), of("25", reset_cycle="Q")),
    netting("DVP-011 warn settlement_price", of("20", settlement_price=V("PAR")), of("20", settlement_price=V("99 16/32"))),
    comparison("DVP-012 warn amount", of("29", amount="1,000,0.00"), of("29", amount="00034854008")),
]
