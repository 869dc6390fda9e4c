# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case, resized
from tests.support.files import Verbatim as V

case = partial(Case, "cbrs-output")
REJECTED = {"system_action": "3", "system_reject_reason": "01"}
STARS = REJECTED | {
    name: V("**")
    for name in [
        "record_length",
        "record_content",
        "transaction_type",
        "submitter_id",
        "submitter_firm_type",
        "quantity",
        "option_expiry_date",
        "filler_218",
    ]
}


def in_fillers(*starts):
    return {f"filler_{start}": V("DATA") for start in starts}


def ao(**values):
    return [("AO", values)]


def to(**values):
    return ["AO", ("TO", values)]


# fmt: off
CASES = [
    case("RECORD-004 reject", ao(**REJECTED, **in_fillers(218, 254, 280, 348, 370)), ao(**REJECTED, **in_fillers(218, 254, 280))),
    case("CBOUT-001 drop output_record_id", resized(ao() * 3, lambda line: b"X" + line[1:], line=2), to()),
    case("CBOUT-002 reject", resized(ao(), lambda line: line + b"X", line=1), resized(ao(), bytes.rstrip, line=1)),
    case("CBOUT-003 reject system_action", ao(system_action="4"), ao(system_action="2")),
    case("CBOUT-004 reject distribution_firm_id", ao(distribution_firm_id=None), to(distribution_firm_id=None)),
    case("CBOUT-005 reject distribution_firm_type", ao(distribution_firm_type="BROKER"), ao(distribution_firm_type="CBRACT")),
    case("CBOUT-006 warn output_record_length", ao(output_record_length=1000), ao()),
    case("CBOUT-007 warn distribution_side", ao(distribution_side="C"), ao(distribution_side="S")),
    case("CBOUT-008 warn processing_date", to(processing_date=V("20261301")), to()),
    case("CBOUT-009 warn system_reject_reason", ao(system_action="3"), ao(system_action="3", system_reject_reason="10")),
    case("CBOUT-010 warn cusip_status", to(cusip_status="3"), to(cusip_status="0")),
    case("CBOUT-011 reject record_content", ao(record_content="05"), ao(**STARS)),
    case("CBOUT-012 reject control_number", ao(control_number=None), ao(control_number=None, **REJECTED)),
    case("CBOUT-013 reject settlement_date", ao(settlement_date=V("20260231")), ao(settlement_date=V("00000000"), quantity=V("0" * 17))),
    case("CBOUT-013 reject current_cost", to(current_cost=V("1.5")), to(current_cost=V("1.5"), **REJECTED), also="CBOUT-018"),
    case("CBOUT-014 warn strike_whole", ao(strike_whole=V("*****")), ao(**STARS)),
    case("CBOUT-015 warn transaction_type", ao(transaction_type="60"), ao(transaction_type="59")),
    case("CBOUT-016 warn contra_firm_type", ao(contra_firm_type="BROKER"), ao(**STARS)),
    case("CBOUT-017 warn", ["TO"], [("TO", REJECTED | {"system_reject_reason": "04"})], alone=True),
    case("CBOUT-018 reject", [*ao(system_action=None), "TO"], to(), also="CBOUT-003"),
]
