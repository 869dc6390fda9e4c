# ruff: noqa: E501 (a case reads best on one line)
from tests.quality.cases.model import Case, resized
from tests.support.files import Verbatim as V

# The input's number and outcome, the output's, the fields, the breaking values, the near miss.
# fmt: off
_BOTH = [
    ("004 reject", "004 reject", "participant_id", {"participant_id": V("501")}, {"participant_id": "00000502"}),
    ("005 warn", "005 warn", "participant_id", {"participant_id": "00000502"}, {}),
    ("010 reject", "010 reject", "contra_id", {"contra_id": None}, {"contra_id": V("777")}),
    ("011 warn", "011 warn", "contra_id", {"contra_id": V("     777")}, {}),
    ("013 reject", "013 reject", "borrow_or_loan", {"borrow_or_loan": None}, {"borrow_or_loan": "B"}),
    ("014 reject", "014 warn", "xref", {"xref": None}, {"xref": "0"}),
    ("015 reject", "015 warn", "xref", [{"xref": "TWICE"}, {"xref": "TWICE"}], [{"xref": "EACH"}, {"xref": "EACH", "participant_id": "00000502"}]),
    ("016 reject", "016 reject", "cusip", {"cusip": V(" 037833100")}, {"cusip": "037833101"}),
    ("016 reject", "016 reject", "cusip", {"cusip": "US0378331005"}, {}),
    ("017 warn", "017 warn", "cusip", {"cusip": "037833101"}, {"cusip": "38259P508"}),
    ("018 reject", "018 warn", "security_id_type", {"security_id_type": "I"}, {}),
    ("019 reject", "019 reject", "quantity", {"quantity": V("1000")}, {"quantity": 0}),
    ("020 warn", "020 warn", "quantity", {"quantity": 0}, {"quantity": 1}),
    ("021 reject", "021 reject", "amount", {"amount": V(" ")}, {"amount": "0"}),
    ("022 warn", "022 warn", "amount collateral_type", {"amount": "0"}, {"amount": "0", "collateral_type": "N"}),
    ("023 reject", "023 reject", "rebate_rate_sign", {"rebate_rate_sign": "-"}, {"rebate_rate_sign": "N"}),
    ("024 reject", "024 reject", "rebate_rate", {"rebate_rate": V("004.12500")}, {"rebate_rate": "0"}),
    ("025 reject", "025 warn", "collateral_type", {"collateral_type": "Z"}, {"collateral_type": "T"}),
    ("026 reject", "026 reject", "delivery_date", {"delivery_date": V("00000000")}, {}),
    ("027 reject", "027 reject", "term_date", {"term_date": V(" ")}, {"term_date": V("00000000")}),
    ("028 warn", "028 warn", "delivery_date term_date", {"term_date": "2026-12-06"}, {"term_date": "2026-12-07"}),
    ("029 warn", "029 warn", "delivery_date", {"delivery_date": "2026-12-15"}, {"delivery_date": "2026-12-14"}),
    ("030 reject", None, "vendor_constant", {"vendor_constant": V(" ")}, {}),
    (None, "030 reject", "comparison_result", {"comparison_result": "X"}, {"comparison_result": "T", "xref": None}),
    ("031 reject", None, "mark_eligible", {"mark_eligible": V("X")}, {"mark_eligible": None}),
    ("032 warn", "031 warn", "internal_account", {"internal_account": V(" ACCT1")}, {"internal_account": None}),
    ("033 reject", "032 warn", "margin_percent", {"margin_percent": V("102")}, {"margin_percent": None}),
    ("034 warn", "033 warn", "margin_percent", {"margin_percent": "9.99"}, {"margin_percent": "10"}),
    ("035 reject", "034 warn", "rounding_direction", {"rounding_direction": "X"}, {"rounding_direction": "N"}),
    ("036 warn", "035 warn", "rounding_direction", {"rounding_direction": None}, {"rounding_direction": None, "rounding_factor": 0}),
    ("037 reject", "036 warn", "rounding_factor", {"rounding_factor": V(".125")}, {"rounding_factor": "0.375"}),
    ("038 reject", "037 warn", "marks_include_interest", {"marks_include_interest": V("y")}, {"marks_include_interest": True}),
    ("039 reject", "038 warn", "dividend_rate", {"dividend_rate": V("100")}, {"dividend_rate": None}),
    ("040 reject", "039 warn", "income_tracking", {"income_tracking": V("1")}, {"income_tracking": None}),
    ("041 reject", "040 warn", "occ_hedge", {"occ_hedge": V("T")}, {"occ_hedge": None}),
    ("042 warn", "041 warn", "margin_percent occ_hedge", {"margin_percent": None, "occ_hedge": None}, {"margin_percent": 0}),
    ("043 warn", "042 warn", "custodian_id custodian_sub_account", {"custodian_sub_account": "SUB1"}, {"custodian_id": "00000902"}),
    ("002 drop", "002 drop", "record_id", resized({}, lambda line: b"4" + line[1:], line=1), {}),
    ("001 reject", "001 warn", "", resized({}, lambda line: line + b"X", line=1), {}),
    ("001 warn", "001 warn", "", resized({}, bytes.rstrip, line=1), {}),
]
# fmt: on


def _counting_type_2(records):
    """The trailer counts contracts only, so it must leave out a record of another type."""
    spoil = records.spoil
    return type(records)(
        records.records, lambda content: spoil(content).replace(b"501000000001", b"501000000000")
    )


CASES = [
    Case(
        format_name,
        f"{prefix}-{row[side]} {fields}",
        _counting_type_2(breaking) if "drop" in row[side] else breaking,
        near_miss,
        alone=row[side].startswith("001"),
        found="00000502, but 00000501 in the header" if row[side] == "005 warn" else None,
    )
    for side, (format_name, prefix) in enumerate(
        [("loanet-input", "LNIN"), ("loanet-output", "LNOUT")]
    )
    for *row, fields, breaking, near_miss in _BOTH
    if row[side]
]
