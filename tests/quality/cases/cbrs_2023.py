# ruff: noqa: E501 (a case reads best on one line)
"""What the edition of 2023 changed. Its other edits share their cases with that of 2015."""

from functools import partial

from tests.quality.cases.model import Case
from tests.quality.cases.transfers import AGENT, DTC, NSCC, USER, asset, lot_of
from tests.quality.cases.transfers import transfer as t
from tests.support.files import Verbatim as V

case = partial(Case, "cbrs-asset", editions=("2023",))
LONG, SHORT = asset(), asset(quantity_sign="S")
MBS = {"asset_category": "MBS", "option_expiry_date": "2026-11-25"}
NONCOVERED = {"noncovered_code": "01"}
NO_DATES = {"initiated_date": None, "settlement_date": None}
PARTIES = (
    "contra_id contra_firm_type submitter_id submitter_firm_type receiver_account deliverer_account"
)
STRANGERS = dict(
    zip(PARTIES.split(), ["00000778", NSCC, "00000502", NSCC, "R2", "D2"], strict=True)
)


def _matrix():
    """By transaction types: who may deliver and who receive, and the rules of the four tables."""
    firms, members, presenters = (DTC, NSCC, USER), (DTC, NSCC), (AGENT, USER, DTC)
    rows = [
        ("01", firms, firms, (36, 43, 50, 57)),
        ("02 03 08", firms, firms, (37, 44, 51, 58)),
        ("04 05 06 07 09 10", firms, firms, (38, 45, 52, 59)),
        ("57 58 59", firms, firms, (42, 49, 56, 63)),
        ("26 27 28", (*firms, AGENT), (DTC,), (37, None, None, 58)),
        ("36 37", firms, (AGENT,), (39, 44, 51, 60)),
        ("41", presenters, presenters, (40, 47, 54, 61)),
        ("46 51 56", members, members, (41, 48, 55, 62)),
    ]
    for types, deliverers, receivers, rules in rows:
        tables = [("01", "contra", receivers), ("02", "submitter", deliverers), ("03", "contra", deliverers), ("04", "submitter", receivers)]  # fmt: skip
        for rule, (content, side, good) in zip(rules, tables, strict=True):
            field, lot = f"{side}_firm_type", {"certificate_number": "C1"}
            for type in types.split():
                near_misses = [
                    r for kind in good for r in t(type, content, lot=lot, **{field: kind})
                ]
                for bad in sorted({AGENT, USER, DTC, NSCC} - set(good)):
                    verdict = f"CBRS-{rule:03} reject {field} transaction_type"
                    yield case(verdict, t(type, content, **{field: bad}), near_misses)


# fmt: off
CASES = [
    *_matrix(),
    case("CBRS-035 reject submitter_firm_type", t("26", submitter_firm_type="BROKER"), [r for kind in (DTC, NSCC, USER) for r in t("26", submitter_firm_type=kind) + t("28", "04", contra_firm_type=kind)]),
    case("CBRS-007 reject transaction_type", t("60"), t("58") + t("59")),
    case("CBRS-017 reject alternate_control_number", t("58", alternate_control_number=None), t("59")),
    case("CBRS-142 reject alternate_control_number", t("58", alternate_control_number="1" * 15), t("59", alternate_control_number="1")),
    case("CBRS-142 reject alternate_control_number", t("58", "04", alternate_control_number="1" * 17), t("58", "04")),
    case("CBRS-066 reject receiver_account", t("58", receiver_account=None), t("58", "04", receiver_account=None)),
    case("CBRS-067 reject deliverer_account", t("59", "02", deliverer_account=None), t("59", "03", deliverer_account=None)),
    case("CBRS-115 reject initiated_date settlement_date", t("59", **NO_DATES), t("59", initiated_date=None) + t("58", "04", **NO_DATES)),
    case("CBRS-083 reject option_expiry_date", t("02", option_expiry_date="2026-11-25"), t("02", lot=NONCOVERED, **MBS)),
    case("CBRS-094 warn option_expiry_date asset_category", t(option_expiry_date="2026-11-25"), t(lot=NONCOVERED, **MBS)),
    case("LOT-047 reject option_expiry_date", t(lot=NONCOVERED | {"option_expiry_date": "2026-10-25"}, **MBS), t(lot=NONCOVERED, asset_category="MBS")),
    case("CBRS-107 reject quantity", [LONG, lot_of(LONG, quantity=50), lot_of(LONG, quantity=50, quantity_sign="S")],
         [LONG, lot_of(LONG, quantity=150), lot_of(LONG, quantity=50, quantity_sign="S")], found="100 against 0 in its lots"),
    case("CBRS-107 reject quantity", [SHORT, lot_of(SHORT, quantity_sign="L")],
         [SHORT, lot_of(SHORT, quantity=150), lot_of(SHORT, quantity=50, quantity_sign="L"), *t("56", lot={"quantity_sign": "S"})], found="-100 against 100 in its lots"),
    case(f"CBRS-144 reject {PARTIES}", t(lot={"contra_id": "00000778"}), t(lot={"alternate_control_number": "1"}), also="LOT-045"),
    *(case(f"LOT-045 reject {name}", [*t(), lot_of(LONG, **{name: other})], t("02", contra_firm_type="DTCPRC")) for name, other in STRANGERS.items()),
    case("LOT-046 reject record_content", t(lot={"record_content": "02"}), t(content="02")),
    *(case("CBRS-143 reject asset_description", t(content="04", asset_description=V(f"A{character}B")), t(asset_description="az AZ 09 !@#$%&*()-_+=~{}¢\\:;\"<>,.?/'`")) for character in "[]^|\t\x7fÉ£"),
    case("CBRS-143 reject certificate_number", t("27", lot={"certificate_number": "C|1"}), t("27")),
    case("CBRS-143 reject receiver_account", t(content="04", receiver_account="R^1"), t(receiver_account="R-1"), found="(hidden)"),
]
