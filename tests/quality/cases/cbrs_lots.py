# ruff: noqa: E501 (a case reads best on one line)
from functools import partial

from tests.quality.cases.model import Case
from tests.quality.cases.transfers import OPTION, USER, asset, lot_of, transfer
from tests.support.files import Verbatim as V

case = partial(Case, "cbrs-asset")
ELECTIONS = {
    "accrue_market_discount_election": False,
    "include_market_discount_election": False,
    "amortize_premium_election": True,
    "spot_rate_election": False,
}
DEBT = ELECTIONS | {"last_adjustment_date": "2026-11-30", "lot_settlement_date": "2021-03-16"}
UNKNOWN = {"noncovered_code": "01", "zero_basis_code": "02"}
UNKNOWN |= {"acquisition_date": None, "current_cost": None}
GIFT = {"gift_code": "01", "gift_date": "2022-01-03", "gift_fair_market_value": "900"}
YEN = {"currency": "JPY", "exchange_rate": "0.0065"}
WASH = {"wash_sale_original_date": "2021-03-15"}
FIRST = asset()


def lot(base=None, type="01", **values):
    return transfer(type, lot=(base or {}) | values)


def debt(category="CORP", **values):
    return transfer(asset_category=category, lot=DEBT | values)


# fmt: off
CASES = [
    case("LOT-001 reject record_length", lot(record_length=V("    ")), lot()),
    case("LOT-002 reject record_content", lot(record_content="03"), transfer(content="02")),
    case("LOT-003 reject current_cost", lot(current_cost=V("1200.50")), lot(current_cost=V("1200,5"))),
    case("LOT-003 reject strike_whole", lot(strike_whole=V("150")), lot(strike_whole=V("00000"))),
    case("LOT-004 reject gift_date", lot(gift_date=V("00000000")), lot(acquisition_date="1901-01-01")),
    case("LOT-005 warn spot_rate_election", debt(spot_rate_election=V("X")), debt()),
    case("LOT-006 normalise current_cost", lot(current_cost=V("1,009")), lot(YEN, exchange_rate=V("0,123456789"))),
    case("LOT-007 reject quantity", lot(quantity=V("0,00009")), lot(quantity=V("100,00009"))),
    case("LOT-008 reject quantity_sign", lot(quantity_sign="B"), lot(type="56", quantity_sign=None)),
    case("LOT-009 normalise quantity_sign", lot(type="36", quantity_sign="S"), transfer(quantity_sign="S")),
    case("LOT-010 reject certificate_number", lot(type="27", certificate_number=None), lot(type="26")),
    case("LOT-010 reject certificate_number", transfer("41", submitter_firm_type=USER), transfer("41")),
    case("LOT-011 normalise certificate_prefix", lot(certificate_prefix="P"), lot(type="27", certificate_prefix="P")),
    case("LOT-012 reject noncovered_code", lot(noncovered_code="05"), lot(noncovered_code="04")),
    case("LOT-013 reject zero_basis_code", lot(zero_basis_code="03"), lot(zero_basis_code="01", current_cost="0")),
    case("LOT-014 reject gift_code", lot(gift_code="04"), lot(gift_code="02")),
    case("LOT-015 warn employee_plan_code", lot(employee_plan_code="03"), lot(employee_plan_code="02")),
    case("LOT-016 warn purchase_or_reinvestment", lot(purchase_or_reinvestment="X"), lot(purchase_or_reinvestment="R")),
    case("LOT-017 reject currency", lot(currency="YEN"), lot(YEN)),
    case("LOT-018 reject noncovered_code", lot(UNKNOWN, noncovered_code=None), lot(UNKNOWN)),
    case("LOT-019 reject taxes_reported_by_agent", lot(type="36", taxes_reported_by_agent=False), lot(type="26", taxes_reported_by_agent=True)),
    case("LOT-020 reject gift_code", lot(GIFT, gift_code="02"), lot(GIFT, gift_code="03")),
    case("LOT-021 reject gift_date", lot(GIFT, gift_date=None), lot(GIFT, gift_fair_market_value=None)),
    case("LOT-022 reject gift_exchange_rate", lot(GIFT | YEN), lot(GIFT | YEN, gift_exchange_rate="0.007")),
    case("LOT-023 reject gift_exchange_rate", lot(GIFT, gift_exchange_rate="1"), lot(GIFT)),
    case("LOT-023 reject gift_exchange_rate", lot(YEN, gift_exchange_rate="0.007"), lot(YEN)),
    case("LOT-024 reject acquisition_date", lot(noncovered_code="01", acquisition_date=None), lot(UNKNOWN)),
    case("LOT-025 reject acquisition_date zero_basis_code", lot(UNKNOWN, acquisition_date="2021-03-15"), lot(UNKNOWN)),
    case("LOT-026 reject acquisition_date", lot(acquisition_date="2026-12-15"), lot(acquisition_date="2026-12-14")),
    case("LOT-026 reject lot_settlement_date", debt(lot_settlement_date="2026-12-15"), debt(lot_settlement_date="2026-12-14")),
    case("LOT-027 reject acquisition_date wash_sale_original_date", lot(wash_sale_original_date="2021-03-14"), lot(WASH)),
    case("LOT-028 reject wash_sale_amount wash_sale_original_date", lot(wash_sale_amount="0.01"), lot(wash_sale_amount=V("0,009"))),
    case("LOT-029 reject wash_sale_amount", debt(**WASH), debt("FDEB", **WASH) + debt(noncovered_code="01", **WASH)),
    case("LOT-030 reject exchange_rate", lot(YEN, exchange_rate=None), lot(YEN)),
    case("LOT-031 reject exchange_rate", lot(exchange_rate="1"), debt("MBS", exchange_rate="0.82")),
    case("LOT-032 reject current_cost", lot(current_cost=None), debt("MBS", current_cost=None)),
    case("LOT-033 reject current_cost zero_basis_code", lot(zero_basis_code="01"), lot(UNKNOWN, current_cost="0")),
    case("LOT-034 reject current_cost zero_basis_code", lot(current_cost=V("0,009")), lot(current_cost="0.01")),
    case("LOT-035 reject original_cost", debt("CDCP", original_cost=None), lot(original_cost=None)),
    case("LOT-035 reject last_adjustment_date lot_settlement_date", debt(last_adjustment_date=None, lot_settlement_date=None),
         transfer(asset_category="MUNI", lot={"noncovered_code": "01"})),
    case("LOT-036 reject spot_rate_election", debt("ZERO", spot_rate_election=None), debt("MBS", spot_rate_election=None)),
    case("LOT-037 reject spot_rate_election", lot(spot_rate_election=False), debt("FDEB")),
    case("LOT-038 reject last_adjustment_date", lot(last_adjustment_date="2026-11-30"), lot(lot_settlement_date="2021-03-16")),
    case("LOT-039 reject bond_premium", lot(bond_premium="0.01"), lot(bond_premium="0") + debt(bond_premium="5")),
    case("LOT-040 reject prior_year_mark_to_market", lot(prior_year_mark_to_market="0.01"), lot(type="08", prior_year_mark_to_market="5")),
    case("LOT-041 reject control_number", [*lot(), lot_of(FIRST, control_number="20263480000002")], lot()),
    case("LOT-041 reject control_number", [lot_of(FIRST), *lot()], lot(), alone=True),
    case("LOT-042 reject isin_country cusip isin_check_digit", [*lot(), lot_of(FIRST, cusip="38259P508")], lot(isin_country=None)),
    case("LOT-043 reject put_or_call option_symbol option_expiry_date strike_whole strike_fraction",
         [*transfer(**OPTION), lot_of(asset(**OPTION), put_or_call="P")], transfer(**OPTION)),
    case("LOT-044 reject asset_description", transfer("41", cusip=None, lot={"asset_description": "OTHER"}), transfer("41", cusip=None), also="CBRS-111"),
]
