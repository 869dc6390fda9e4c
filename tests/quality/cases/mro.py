# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case, patched
from tests.support.files import Verbatim as V

gsd, gcf, netting = (partial(Case, name) for name in ("gsd-137", "gcf-752", "gcf-754"))
REPO = {"transaction_type": "REPO", "price_method": "R", "start_amount": "5", "start_date": "2026-12-14"}  # fmt: skip
BIG = {"use_amount_formatted": True, "amount": "0", "amount_formatted": "2000000000"}


def of(record_type, base=None, **values):
    return record_type, (base or {}) | values


def code(make, record_type, field, bad, good):
    verdict = f"MRO-030 warn {field}"
    return make(verdict, (record_type, {field: bad}), (record_type, {field: good}))


# fmt: off
CASES = [
    gsd("MRO-012 warn", patched("01", 6, b"00239"), patched("01", 6, b"00240")),
    gsd("MRO-015 drop record_id", patched("01", 17, b"O1"), patched("01", 17, b"17")),
    gsd("MRO-016 drop record_id", patched("01", 17, b"17"), "01"),
    gsd("MRO-017 warn continuation", patched("01", 240, b"3"), of("07", REPO)),
    gsd("MRO-018 reject continuation", patched("07", 240, b"1"), "07"),
    gsd("MRO-019 reject continuation", patched(of("07", REPO), 240, b" "), of("07", REPO)),
    gsd("MRO-020 warn continuation", patched("34", 240, b"1"), of("07", REPO)),
    gcf("MRO-020 warn continuation", patched("01", 240, b"1"), "34"),
    gcf("MRO-021 warn continuation", patched("34", 240, b" "), "34"),
    gsd("MRO-022 reject xref", patched(of("07", REPO), 19, b"Y", 2), of("07", REPO)),
    gcf("MRO-022 reject xref", patched(of("09", continuation="1"), 19, b"Y", 2), of("09", continuation="1")),
    gcf("MRO-022 reject transaction_id", patched("07", 39, b"9", 2), "07"),
    gsd("MRO-023 warn contra_transaction_id", of("13", contra_transaction_id="0009001214"), of("34", transaction_id="?")),
    gsd("MRO-024 reject trade_date", of("07", trade_date=V("14/12/2026")), of("09", trade_date="14/12/2026")),
    gcf("MRO-024 reject start_date", of("07", start_date=V("00/00/0000")), of("07", start_date=None)),
    gsd("MRO-025 warn trade_time", of("07", trade_time=V("99XX99")), of("07", trade_time=None)),
    gsd("MRO-026 reject quantity", of("07", quantity=V("1,000,OOO.00")), of("07", quantity=V("1000000.00"))),
    gsd("MRO-027 reject amount", of("29", amount=V("15365.00")), of("29", amount="0")),
    gsd("MRO-028 warn message_sequence", of("01", message_sequence=V("00001A")), "01"),
    gcf("MRO-029 reject repo_rate", of("07", repo_rate=V("THREE")), of("07", repo_rate=V("-1-1/4"))),
    gsd("MRO-029 reject price_or_rate", of("07", REPO, price_or_rate=V("THREE")), of("07", REPO, price_or_rate=V("4-1/8"))),
    gsd("MRO-029 warn price_or_rate", of("07", price_or_rate=V("PAR")), of("07", price_or_rate=V("99 16/32"))),
    gsd("MRO-029 warn commission", of("33", commission=V("FLAT")), of("35", commission="FLAT")),
    gsd("MRO-029 warn amount", of("33", amount=V("1.5MM")), of("33", amount=V("1500000"))),
    netting("MRO-027 reject opening_balance", of("21", opening_balance=V("1,23")), of("21", opening_balance=V("1,230.50"), opening_balance_sign="C")),
    gsd("MRO-030 reject transaction_type", of("07", transaction_type="SWAP"), of("07", transaction_type="SELL")),
    gcf("MRO-030 reject transaction_type", of("07", transaction_type="BUY"), of("07", transaction_type="REVR")),
    code(gsd, "07", "origination", "W", "V"),
    code(gcf, "07", "origination", "X", "W"),
    code(gsd, "07", "command", "LINT", "REPL"),
    code(gcf, "07", "command", "DEL", "LRPL"),
    code(gsd, "07", "price_method", "X", "Y"),
    code(gsd, "01", "expected_settlement", "X", "T"),
    code(gsd, "01", "locked_in", "Y", "X"),
    code(gsd, "01", "initiated_by", "CON", "SUB"),
    code(gsd, "29", "coupon_basis", "X", "R"),
    code(gsd, "15", "report_number", "11", "12"),
    code(netting, "17", "netting_status", "START", "END LEG"),
    code(netting, "18", "clearance_type", "X", None),
    netting("MRO-030 warn next_day_position next_day_position_sign", of("20", next_day_position="0", next_day_position_sign="C"), of("20", next_day_position="0", next_day_position_sign=None)),
    netting("MRO-030 warn next_day_tap next_day_tap_sign", of("20", next_day_tap_sign="L"), of("20", next_day_tap_sign="D")),
    gsd("MRO-031 warn cusip_modified", of("02", cusip_modified=V("N")), of("02", cusip_modified=True)),
    gsd("MRO-031 warn deleted_tonight", of("22", deleted_tonight=V(" ")), of("22", deleted_tonight=True)),
    gsd("MRO-031 warn expanded_comparison", of("01", expanded_comparison=V("X")), of("01", expanded_comparison=V(" "))),
    netting("MRO-032 reject amount amount_sign", of("18", amount_sign=None), of("18", amount="0", amount_sign=None)),
    netting("MRO-032 reject next_day_tap next_day_tap_sign", of("21", next_day_tap="0.01", next_day_tap_sign="L"), of("21", next_day_tap="0.01", next_day_tap_sign="C")),
    gsd("MRO-033 reject transaction_id", of("01", transaction_id=None), of("10", transaction_id=None)),
    gsd("MRO-033 warn cusip trade_date", of("07", cusip=None, trade_date=None), of("07", amount=None)),
    gsd("MRO-034 reject cusip", of("07", cusip="9128283Q"), of("09", cusip="9128283Q")),
    gsd("MRO-034 warn cusip", of("07", cusip="9128283Q2"), "07"),
    gcf("MRO-035 warn start_date settlement_date", of("07", start_date="2026-12-18"), of("07", start_date="2026-12-17")),
    gsd("MRO-036 warn", of("09", cusip_error=None), of("09", cusip_error=None, start_date_error=True)),
    gcf("MRO-036 warn", of("34", cusip_error=None), "34"),
    gcf("MRO-036 warn", of("09", cusip_error=None), of("09", cusip_error=None, amount_error=True)),
    gcf("MRO-037 warn overflow_filler_78", of("07", overflow_filler_78=V("X")), of("09", filler_108=V("X"))),
    gsd("GSD-001 warn transaction_type price_method", of("07", price_method="R"), of("07", REPO)),
    gsd("GSD-002 warn give_up_broker", of("22", give_up_broker="B1"), of("22", REPO, give_up_broker="B1")),
    gsd("GSD-003 warn associated_xref expanded_comparison", of("01", expanded_comparison=False, associated_xref="A"), of("01", associated_xref="A")),
    gsd("GSD-004 warn expanded_comparison", [of("01", expanded_comparison=True), of("32", transaction_id="000002-1214")], [of("01", expanded_comparison=True), "32"], alone=True),
    gsd("GSD-005 warn message_sequence", [of("07", message_sequence=5), "01", of("03", message_sequence=5)], [of("07", message_sequence=5), of("01", message_sequence=9)], alone=True),
    gcf("GCF-001 warn expected_settlement", of("02", expected_settlement="T"), of("01", expected_settlement="T")),
    gcf("GCF-002 warn password", of("10", password=V("OPENSESAME")), "10"),
    gcf("GCF-003 warn command", of("34", command="CAN"), "34"),
    gcf("GCF-003 warn password_error", of("34", password_error=True), of("09", password_error=True)),
    gcf("GCF-004 warn affirmation_time", of("40", affirmed_by="USER1", affirmation_time="10:15"), of("40", affirmed_by="USER1", affirmation_time="10:15:30.25")),
    gcf("GCF-004 warn affirmed_by affirmation_time", of("40", affirmed_by="USER1"), "40"),
    netting("GCF-005 reject amount use_amount_formatted amount_formatted", of("26", BIG, amount="1"), of("26", BIG)),
    netting("GCF-005 reject amount use_amount_formatted amount_formatted", of("26", BIG, amount_formatted=None), "26"),
    netting("GCF-006 warn amount use_amount_formatted", of("26", amount="0"), of("26", amount="0.01")),
    netting("GCF-007 warn forward_mark_sign forward_mark_allocation",
            of("28", forward_mark="1", forward_mark_sign="C", forward_mark_allocation="1", forward_mark_allocation_sign="D"),
            of("28", forward_mark="1", forward_mark_sign="D", forward_mark_allocation="1", forward_mark_allocation_sign="D")),
    netting("GCF-008 warn reserved_status", of("39", reserved_status="X"), "39"),
]
