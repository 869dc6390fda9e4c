# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case, resized
from tests.quality.cases.transfers import AGENT, DTC, NSCC, OPTION, USER, asset, lot_of
from tests.quality.cases.transfers import transfer as t
from tests.support.files import Verbatim as V

case = partial(Case, "cbrs-asset")
OLD = {"initiated_date": "2012-07-26", "settlement_date": None}
FIRST = asset()
UNLISTED, ADR, NO_AGENT = "38259P508", "594918104", "459200101"
SECURITY_MASTER = f"""cusip,transfer agent,unsponsored ADR
037833100,777,N
{ADR},,Y
{NO_AGENT},,N
"""


def _matrix():
    """Each firm type on each side of each transaction type, as the layout's tables give them."""
    deliverers = {"01 46 51 56": (DTC, NSCC), "02 03 08 36 37": (DTC,), "26 27 28": (AGENT,)}
    deliverers |= {"04 05 06 07 09 10 57": (DTC, NSCC, USER), "41": (AGENT, USER, DTC)}
    allowed = {type: kinds for types, kinds in deliverers.items() for type in types.split()}
    mirror = {"26": "36", "27": "37", "28": "36", "36": "26", "37": "27"}
    # Within each of the four tables, the rules are numbered in this order of the delivering side.
    rows = ["01", "02 03 08 36 37", "04 05 06 07 09 10", "26 27 28", "41", "46 51 56", "57"]
    tables = [(36, "01", "contra"), (43, "02", "submitter"), (50, "03", "contra"), (57, "04", "submitter")]  # fmt: skip
    for first_rule, content, side in tables:
        delivers = (side == "submitter") == (content in ("01", "02"))
        field = f"{side}_firm_type"
        for type in allowed:
            as_deliverer = type if delivers else mirror.get(type, type)
            rule = first_rule + next(i for i, row in enumerate(rows) if as_deliverer in row.split())
            good = allowed[as_deliverer]
            lot = {"certificate_number": "C1"}
            near_misses = [r for kind in good for r in t(type, content, lot=lot, **{field: kind})]
            for bad in sorted({AGENT, USER, DTC, NSCC} - set(good)):
                verdict = f"CBRS-{rule:03} reject {field} transaction_type"
                yield case(
                    verdict, t(type, content, **{field: bad}), near_misses, editions=("2015",)
                )


# fmt: off
CASES = [
    *_matrix(),
    case("CBRS-001 drop record_id", resized(t(content="04") * 3, lambda line: b"B" + line[1:], line=1), t()),
    case("CBRS-002 reject record_length", t(record_length=V("0999")), t()),
    case("CBRS-003 reject", resized(t(), lambda line: line + b"X"), resized(t(), bytes.rstrip)),
    case("CBRS-003 warn", resized(t(), bytes.rstrip), t(), alone=True),
    case("CBRS-004 reject record_content", t(content="05"), t(content="02")),
    case("CBRS-005 reject record_content", t(content="02", lot={"record_content": "01"}),
         [asset(content="02", quantity=200), lot_of(FIRST), lot_of(FIRST, record_content="02")]),
    case("CBRS-006 warn record_content", [asset(content="04"), lot_of(FIRST)], t(content="04"), also="LOT-041"),
    case("CBRS-007 reject transaction_type", t("11"), t("10")),
    case("CBRS-007 reject transaction_type", t("59"), t("57"), editions=("2015",)),
    case("CBRS-008 reject control_number", t(control_number=None), t("05", control_number="1")),
    case("CBRS-009 reject control_number", t(control_number="2026348000001"), t("05", control_number="2026348000001")),
    case("CBRS-009 reject control_number", t(control_number=V(" 20263480000001")), t(content="03", control_number="1")),
    case("CBRS-010 warn control_number", t(content="03", control_number="2026348000000A"), t(content="03")),
    case("CBRS-011 warn control_number", t(control_number="20263660000001"), t(control_number="20243660000001")),
    case("CBRS-011 warn control_number", t(control_number="20260000000001"), t(control_number="20263650000001")),
    case("CBRS-012 warn control_number", t("03", control_number="IMS000000000001"), t("03")),
    case("CBRS-013 warn control_number", t("41", control_number="36700501ACCOUNT"), t("41"), found="36700501*******"),
    case("CBRS-013 warn control_number", t("41", control_number="34800501"), t("41", control_number="36600501" + "X" * 18)),
    case("CBRS-014 warn control_number", t("46", control_number="CAT1"), t("56", control_number="CAT1")),
    case("CBRS-017 reject alternate_control_number", t("51", alternate_control_number=None), t("56")),
    case("CBRS-018 normalise alternate_control_number", t(alternate_control_number="1"), t("46"), editions=("2015",)),
    case("CBRS-019 warn alternate_control_number", t("46", alternate_control_number="1"), t(alternate_control_number="1")),
    case("CBRS-020 reject contra_id", t("26", contra_id=None), t("36", contra_id=None)),
    case("CBRS-024 reject contra_id", t("36", "04", contra_id=None), t("28", "03", contra_id=None)),
    case("CBRS-029 reject contra_id", t(contra_id=V("777")), t(contra_id="0000077A")),
    case("CBRS-030 reject submitter_id", t(submitter_id=None), t()),
    case("CBRS-031 reject submitter_id", t(submitter_id=V("0000 501")), t()),
    case("CBRS-032 warn submitter_id", t(submitter_id="0000050A"), t()),
    case("CBRS-034 reject contra_firm_type", t(contra_firm_type="DTC"), t(contra_firm_type="DTCPRC")),
    case("CBRS-035 reject submitter_firm_type", t(submitter_firm_type=None), t("04", submitter_firm_type="CBRACK")),
    case("CBRS-064 warn contra_firm_type submitter_firm_type", t("41", contra_firm_type=DTC), t("41", contra_firm_type=USER)),
    case("CBRS-066 reject receiver_account", t("05", receiver_account=None), t("04", receiver_account=None)),
    case("CBRS-067 reject deliverer_account", t(deliverer_account=None), t(content="03", deliverer_account=None)),
    case("CBRS-068 reject deliverer_account", t("04", deliverer_account=None), t("26", deliverer_account=None)),
    case("CBRS-071 normalise isin_country", t(isin_country=None, lot={"isin_country": "US"}), t()),
    case("CBRS-072 warn isin_country", t(isin_country="C", isin_check_digit="5"), t(isin_country=None), also="CBRS-077"),
    case("CBRS-073 reject cusip", t(cusip=None), t("41", cusip=None) + t(**OPTION)),
    case("CBRS-074 reject cusip asset_description", t(**OPTION, asset_description=None), t(asset_description=None)),
    case("CBRS-075 warn cusip", t(cusip="037833101"), t(isin_country="GB", cusip="000263494", isin_check_digit="6")),
    case("CBRS-076 reject isin_check_digit", t(isin_country="CA"), t(isin_country="CA", **OPTION)),
    case("CBRS-077 warn isin_check_digit", t(isin_check_digit="4"), t(isin_country=None, isin_check_digit="5")),
    case("CBRS-078 reject put_or_call", t("08", put_or_call="X"), t("08", put_or_call="P")),
    case("CBRS-079 reject put_or_call", t("05", put_or_call="C"), t("06", put_or_call="C")),
    case("CBRS-080 reject put_or_call", t("08", put_or_call=None), t()),
    case("CBRS-081 reject option_symbol", t("02", option_symbol="ABC"), t("04", option_symbol="ABC")),
    case("CBRS-082 reject option_symbol", t("08", option_symbol=None), t("08")),
    case("CBRS-083 reject option_expiry_date", t("07", option_expiry_date="2027-06-18"), t("09", **OPTION)),
    case("CBRS-083 reject option_expiry_date", t("07", "04", asset_category="MBS", option_expiry_date="2026-11-25"), t("07"), editions=("2015",)),
    case("CBRS-084 reject option_expiry_date", t("08", option_expiry_date=None), t("08")),
    case("CBRS-085 reject strike_whole", t("05", strike_whole=1), t("05", strike_whole=0)),
    case("CBRS-086 reject strike_whole", t("08", strike_whole=None), t("08", strike_whole=0)),
    case("CBRS-087 reject strike_fraction", t("05", strike_fraction="0.001"), t("05", strike_fraction="0")),
    case("CBRS-088 reject strike_fraction", t("08", strike_fraction=None), t("08", strike_fraction="0")),
    case("CBRS-089 warn strike_whole", t("05", strike_whole=0), t("08", strike_whole=0)),
    case("CBRS-090 reject option_expiry_date", t("08", "04", option_expiry_date=V("00000000")), t("08")),
    case("CBRS-091 reject strike_whole", t("08", "04", strike_whole=V("150")), t("08")),
    case("CBRS-092 reject strike_fraction", t("08", strike_fraction=V("5")), t("08"), also="LOT-003"),
    case("CBRS-093 reject strike_fraction", t("08", "03", strike_fraction=V("5")), t("08", "03")),
    case("CBRS-094 warn option_symbol asset_category", t(option_symbol="ABC"), t(**OPTION)),
    case("CBRS-095 reject cusip asset_description", t("41", cusip=None, asset_description=None), t("41", cusip=None)),
    case("CBRS-098 warn asset_description", t(asset_description=None), t(asset_description="X")),
    case("CBRS-099 reject asset_category", t("56", asset_category="FUND"), t(asset_category="UDSC")),
    case("CBRS-099 reject asset_category", t(asset_category=V(" EQU")), t(asset_category="WAR")),
    case("CBRS-100 reject asset_category transaction_type", t("57", asset_category="EQU"), t("05", asset_category="MFNM")),
    case("CBRS-101 reject asset_category transaction_type", t("09", transaction_type="08"), t("08")),
    case("CBRS-102 reject transaction_type asset_category", t("05", **OPTION), t("10", **OPTION),
         also="CBRS-079 CBRS-081 CBRS-083 CBRS-085 CBRS-087"),
    case("CBRS-103 reject quantity", t(quantity=None), t(quantity=V("100"))),
    case("CBRS-104 reject quantity", t(quantity=V("100.0")), t(quantity=V("  100,000"))),
    case("CBRS-105 normalise quantity", t(quantity=V("100,00009")), t(quantity=V("100,0000"))),
    case("CBRS-106 reject quantity", t(quantity=V("0,00009")), t(content="04", quantity=V("0,0001"))),
    case("CBRS-107 reject quantity", t(lot={"quantity": "99.9999"}),
         [FIRST, lot_of(FIRST, quantity=V("50,00009")), lot_of(FIRST, quantity=V("50,00009"))], found="100 against 99,9999 in its lots"),
    case("CBRS-107 reject quantity", [FIRST, lot_of(FIRST, quantity=150), lot_of(FIRST, quantity=50, quantity_sign="S")],
         t(asset_description="CLASS [A]", lot={"quantity_sign": "S", "record_content": "02", "receiver_account": "OTHER"}), editions=("2015",)),
    case("CBRS-108 reject control_number", [FIRST], t(content="03")),
    case("CBRS-109 reject isin_country cusip isin_check_digit", t(lot={"cusip": UNLISTED}), t(lot={"asset_description": "OTHER"}), also="LOT-042"),
    case("CBRS-110 reject put_or_call option_symbol option_expiry_date strike_whole strike_fraction",
         t("08", lot={"strike_whole": 155}), t("08", lot={"cusip": UNLISTED}), also="LOT-043"),
    case("CBRS-111 reject asset_description", t("41", cusip=None, lot={"asset_description": "OTHER"}), t("41", cusip=None), also="LOT-044"),
    case("CBRS-112 reject initiated_date", t(initiated_date=V("00000000")), t(initiated_date=None)),
    case("FILE-DATE warn initiated_date", t(initiated_date="2026-12-15"), t(), also="CBRS-113", alone=True, is_dated_by_name=True),
    case("CBRS-113 reject initiated_date", t(initiated_date="2026-12-15"), t(settlement_date="2027-12-15"), found="20261215, in a file of 2026-12-14"),
    case("CBRS-114 reject settlement_date", t(initiated_date=None, settlement_date=V("20260135")), t(settlement_date=None)),
    case("CBRS-115 reject initiated_date settlement_date", t(initiated_date=None, settlement_date=None), t(initiated_date=None)),
    case("CBRS-116 reject settlement_date", t("08", settlement_date=None, initiated_date=None), t("08", initiated_date=None)),
    case("CBRS-117 normalise quantity_sign", t("56", quantity_sign=None), t(quantity_sign="S")),
    case("CBRS-117 normalise quantity_sign", t("26", "04", quantity_sign="B"), t("26")),
    case("CBRS-118 reject quantity_sign", t("26", quantity_sign="B"), t(content="04", quantity_sign="B")),
    case("CBRS-119 reject quantity_sign", t(quantity_sign=None, lot={"quantity_sign": "L"}), t("36", quantity_sign="X")),
    case("CBRS-120 reject quantity_sign", t(content="04", quantity_sign="X"), t("57", "04", quantity_sign=None)),
    case("CBRS-122 normalise disposition_method", t(disposition_method="07"), t(disposition_method="06")),
    case("CBRS-123 normalise covers_short", t(covers_short=None), t(content="03")),
    case("CBRS-124 warn covers_short", t(covers_short=V("X")), t(covers_short=True)),
    case("CBRS-125 warn covers_short", t(content="04", covers_short=False), t(content="03", covers_short=False)),
    case("CBRS-126 reject reject_reason", t(content="03", reject_reason=None), t(content="04")),
    case("CBRS-127 reject reject_reason", t(content="03", reject_reason="04"), t(reject_reason="04")),
    case("CBRS-128 reject reject_reason transaction_type", t(content="03", reject_reason="03"), t("37", "03", reject_reason="03")),
    case("CBRS-129 normalise reject_reason", t(content="04", reject_reason="03"), t(content="03")),
    case("CBRS-130 reject acats_sequence", t(acats_sequence=0, **OLD | {"settlement_date": "2012-07-27"}), t(acats_sequence=None, **OLD)),
    case("CBRS-131 reject acats_sequence", t(acats_sequence=V("1"), **OLD), t(acats_sequence=0, **OLD)),
    case("CBRS-132 normalise acats_sequence", t("05", acats_sequence=V("JUNK")), t()),
    case("CBRS-137 warn filler_615", t(filler_615=V("X")), t()),
    case("CBRS-138 warn contra_firm_type", t("02", contra_firm_type="DTCPRC"), t("02")),
    case("CBRS-139 warn", [FIRST], t(content="04"), alone=True),
    case("CBRS-140 warn receiver_account deliverer_account", t() + t(receiver_account="OTHER"),
         t() + t() + t(receiver_account="OTHER", acats_sequence=2) + t(content="02", receiver_account="OTHER"), alone=True),
    case("CBRS-141 reject", t(lot={"currency": None}), t(lot={"employee_plan_code": "03"}), also="LOT-017"),
]

WITH_SECURITY_MASTER = [
    case("CBRS-021 reject contra_id", t("36", contra_id=None, cusip=ADR), t("36", cusip=ADR)),
    case("CBRS-022 normalise contra_id", t("37", "02", contra_id=None), t("37", "02")),
    case("CBRS-023 normalise contra_id", t("36", contra_id="00000778"), t("36", "02", contra_id="00000778")),
    case("CBRS-025 reject contra_id", t("26", "03", contra_id=None, cusip=ADR), t("26", "03", cusip=ADR)),
    case("CBRS-026 normalise contra_id", t("28", "04", contra_id=None), t("28", "04")),
    case("CBRS-027 normalise contra_id", t("26", "04", contra_id="00000778"), t("26", "03", contra_id="00000778")),
    case("CBRS-028 reject contra_id", t("36", contra_id=None, cusip=NO_AGENT), t("36", cusip=NO_AGENT)),
    case("CBRS-096 reject cusip asset_description", t(cusip=UNLISTED, asset_description=None), t(asset_description=None), also="CBRS-098"),
    case("CBRS-097 normalise cusip", t(cusip=UNLISTED), t()),
]
