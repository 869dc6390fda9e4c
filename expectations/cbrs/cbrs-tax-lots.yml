title: CBRS tax lots
formats: [cbrs-asset]
records: [T]

# The columns that start with `its_` describe the lot's asset (see cbrs-transfers.yml). They are
# null for a lot that has none, so the edits that use them pass over it.

terms:
  is_covered: noncovered_code is null
  is_debt: its_category in ('CDCP', 'CORP', 'FDEB', 'GOVT', 'MBS', 'MUNI', 'ZERO')
  # Not the same as `not $is_debt`: an unknown category is the asset's fault alone.
  is_other_than_debt: >-
    its_category in ('ALT', 'ANNU', 'EQU', 'FCUR', 'FEQU', 'LPAR', 'MFNM', 'OPT', 'REIT', 'RGT',
    'UARP', 'UDSC', 'UIT', 'UNT', 'WAR')
  is_basis_unknown: zero_basis_code is not distinct from '02'
  takes_certificate: its_type = '27' or its_type = '41' and its_submitter_type in ('AGTNBR', 'CBRACT')

normalised:
  isin_country: coalesce(isin_country, 'US')
  contra_firm_type: $contra_type
  submitter_firm_type: $submitter_type
  quantity: trunc(quantity, 4)
  gift_exchange_rate: trunc(gift_exchange_rate, 9)
  exchange_rate: trunc(exchange_rate, 9)
  gift_fair_market_value: trunc(gift_fair_market_value, 2)
  wash_sale_amount: trunc(wash_sale_amount, 2)
  original_cost: trunc(original_cost, 2)
  current_cost: trunc(current_cost, 2)
  market_discount: trunc(market_discount, 2)
  bond_premium: trunc(bond_premium, 2)
  acquisition_premium: trunc(acquisition_premium, 2)
  accrued_oid: trunc(accrued_oid, 2)
  carryover_offset: trunc(carryover_offset, 2)
  prior_year_mark_to_market: trunc(prior_year_mark_to_market, 2)
  accrued_unrealized_market_discount: trunc(accrued_unrealized_market_discount, 2)

edits:
  # The record
  - {id: LOT-001, outcome: reject, each: [record_length], required: true, readable: true, one_of: [1000]}
  - {id: LOT-002, outcome: reject, each: [record_content], required: true, one_of: [01, 02]}
  - {id: LOT-003, outcome: reject, each: [strike_whole, strike_fraction], readable: true}
  - {id: LOT-003, outcome: reject, each: ["kind:comma_decimal"], readable: true,
     message: Expected a number to be digits with at most one comma as the decimal mark.}
  - {id: LOT-004, outcome: reject, each: ["kind:date_ymd"], readable: true,
     message: "Expected a real date as CCYYMMDD; where a date may be left out, it is blank, not zeros."}
  - {id: LOT-005, outcome: warn, each: ["kind:flag"], readable: true}
  - id: LOT-006
    outcome: normalise
    each: ["kind:comma_decimal"]
    but: [original_unit_price]
    fails_if: sent_$field <> $field
    message: A quantity is cut to 4 decimals, money to 2 and a rate to 9, not rounded.

  # Quantity and position
  - id: LOT-007
    outcome: reject
    fields: [quantity]
    fails_if: blank(quantity) or quantity = 0
    message: Expected a quantity of at least 0,0001.
  - id: LOT-008
    outcome: reject
    fields: [quantity_sign]
    fails_if: (blank(quantity_sign) or quantity_sign not in ('L', 'S')) and not its_forced_long
    message: Expected position L or S.
  - id: LOT-009
    outcome: normalise
    fields: [quantity_sign]
    fails_if: its_forced_long and quantity_sign is distinct from 'L'
    message: A transfer with an agent or a fund is always long; the position is set to L.

  # Certificates
  - id: LOT-010
    outcome: reject
    fields: [certificate_number]
    fails_if: blank(certificate_number) and $takes_certificate
    message: Expected a certificate number on transaction type 27, and on 41 from an agent or a CBRS user.
  - id: LOT-011
    outcome: normalise
    each: [certificate_prefix, certificate_number]
    fails_if: supplied($field) and its_type not in ('27', '41')
    message: Only transaction types 27 and 41 take a certificate; it is blanked.

  # Codes
  - {id: LOT-012, outcome: reject, each: [noncovered_code], one_of: [01, 02, 03, 04]}
  - {id: LOT-013, outcome: reject, each: [zero_basis_code], one_of: [01, 02]}
  - {id: LOT-014, outcome: reject, each: [gift_code], one_of: [01, 02, 03]}
  - {id: LOT-015, outcome: warn, each: [employee_plan_code], one_of: [01, 02]}
  - {id: LOT-016, outcome: warn, each: [purchase_or_reinvestment], one_of: [P, R]}
  - id: LOT-017
    outcome: reject
    each: [currency]
    required: true
    one_of: [
      AED, AFN, ALL, AMD, ANG, AOA, ARS, AUD, AWG, AZN, BAM, BBD, BDT, BGN, BHD, BIF, BMD, BND, BOB,
      BOV, BRL, BSD, BTN, BWP, BYN, BZD, CAD, CDF, CHE, CHF, CHW, CLF, CLP, CNY, COP, COU, CRC, CUC,
      CUP, CVE, CZK, DJF, DKK, DOP, DZD, EGP, ERN, ETB, EUR, FJD, FKP, GBP, GEL, GHS, GIP, GMD, GNF,
      GTQ, GYD, HKD, HNL, HTG, HUF, IDR, ILS, INR, IQD, IRR, ISK, JMD, JOD, JPY, KES, KGS, KHR, KMF,
      KPW, KRW, KWD, KYD, KZT, LAK, LBP, LKR, LRD, LSL, LYD, MAD, MDL, MGA, MKD, MMK, MNT, MOP, MRU,
      MUR, MVR, MWK, MXN, MXV, MYR, MZN, NAD, NGN, NIO, NOK, NPR, NZD, OMR, PAB, PEN, PGK, PHP, PKR,
      PLN, PYG, QAR, RON, RSD, RUB, RWF, SAR, SBD, SCR, SDG, SEK, SGD, SHP, SLE, SLL, SOS, SRD, SSP,
      STN, SVC, SYP, SZL, THB, TJS, TMT, TND, TOP, TRY, TTD, TWD, TZS, UAH, UGX, USD, USN, UYI, UYU,
      UYW, UZS, VED, VES, VND, VUV, WST, XAF, XAG, XAU, XCD, XCG, XDR, XOF, XPD, XPF, XPT, XSU, XUA,
      YER, ZAR, ZMW, ZWG, ZWL,
      # Replaced by the euro, but an old lot was bought in them.
      ATS, BEF, CYP, DEM, EEK, ESP, FIM, FRF, GRD, HRK, IEP, ITL, LTL, LUF, LVL, MTL, NLG, PTE, SIT,
      SKK,
    ]
    message: Expected an ISO 4217 currency code, such as USD.
  - id: LOT-018
    outcome: reject
    fields: [noncovered_code]
    fails_if: $is_covered and (blank(acquisition_date) or $is_basis_unknown)
    message: Expected a noncovered code on a lot that has no acquisition date or an unknown basis.
  - id: LOT-019
    outcome: reject
    fields: [taxes_reported_by_agent]
    fails_if: supplied(taxes_reported_by_agent) and its_submitter_type <> 'AGTNBR'
    message: Expected taxes_reported_by_agent to be blank unless the submitter is an agent.

  # Gifts
  - id: LOT-020
    outcome: reject
    fields: [gift_code]
    fails_if: (blank(gift_code) or gift_code = '02') and (gift_date is not null or gift_fair_market_value is not null)
    message: Expected gift code 01 or 03 on a lot that has a gift date or value.
  - id: LOT-021
    outcome: reject
    fields: [gift_date]
    fails_if: supplied(gift_fair_market_value) and blank(gift_date)
    message: Expected a gift date on a lot that has a gift value.
  - id: LOT-022
    outcome: reject
    fields: [gift_exchange_rate]
    fails_if: supplied(gift_fair_market_value) and currency <> 'USD' and blank(gift_exchange_rate)
    message: Expected a gift exchange rate, since the gift value is not in USD.
  - id: LOT-023
    outcome: reject
    fields: [gift_exchange_rate]
    fails_if: supplied(gift_exchange_rate) and (currency = 'USD' or blank(gift_fair_market_value))
    message: Expected a gift exchange rate only with a gift value that is not in USD.

  # Acquisition and wash sales
  - id: LOT-024
    outcome: reject
    fields: [acquisition_date]
    fails_if: blank(acquisition_date) and not $is_basis_unknown
    message: Expected an acquisition date unless the basis is unknown (zero basis code 02).
  - id: LOT-025
    outcome: reject
    fields: [acquisition_date, zero_basis_code]
    fails_if: acquisition_date is not null and $is_basis_unknown
    message: Expected no acquisition date when the basis is unknown (zero basis code 02).
  - id: LOT-026
    outcome: reject
    each: [acquisition_date, lot_settlement_date]
    fails_if: $field > business_date
    message: Expected a date no later than the file's business date.
  - id: LOT-027
    outcome: reject
    fields: [acquisition_date, wash_sale_original_date]
    fails_if: acquisition_date > nullif(wash_sale_original_date, '1901-01-01')  # various dates
    message: Expected an acquisition date no later than the wash-sale date.
  - id: LOT-028
    outcome: reject
    fields: [wash_sale_amount, wash_sale_original_date]
    fails_if: wash_sale_amount > 0 and blank(wash_sale_original_date)
    message: Expected a wash-sale date with a wash-sale amount above zero.
  - id: LOT-029
    outcome: reject
    fields: [wash_sale_amount]
    fails_if: >-
      wash_sale_original_date is not null and blank(wash_sale_amount)
      and $is_covered and $is_debt and its_category <> 'FDEB'
    message: Expected a wash-sale amount on a covered debt lot that has a wash-sale date.

  # Cost
  - id: LOT-030
    outcome: reject
    fields: [exchange_rate]
    fails_if: currency <> 'USD' and blank(exchange_rate)
    message: Expected an exchange rate, since the currency is not USD.
  - id: LOT-031
    outcome: reject
    fields: [exchange_rate]
    fails_if: supplied(exchange_rate) and currency = 'USD' and its_category <> 'MBS'
    message: Expected no exchange rate in USD, except for the factor of an MBS.
  - id: LOT-032
    outcome: reject
    fields: [current_cost]
    fails_if: blank(current_cost) and its_category <> 'MBS' and not $is_basis_unknown
    message: Expected a current cost, except on an MBS or when the basis is unknown (zero basis code 02).
  - id: LOT-033
    outcome: reject
    fields: [current_cost, zero_basis_code]
    fails_if: supplied(zero_basis_code) and current_cost > 0
    message: Expected no zero basis code on a lot whose current cost is above zero.
  - id: LOT-034
    outcome: reject
    fields: [current_cost, zero_basis_code]
    fails_if: blank(zero_basis_code) and current_cost = 0
    message: Expected a zero basis code on a lot whose current cost is zero.

  # Debt and options
  - id: LOT-035
    outcome: reject
    each: [original_cost, last_adjustment_date, lot_settlement_date]
    fails_if: $is_covered and $is_debt and blank($field)
    message: Expected an original cost, a last adjustment date and a settlement date on a covered debt lot.
  - id: LOT-036
    outcome: reject
    each: ["*_election"]
    fails_if: $is_covered and its_category in ('CORP', 'GOVT', 'MUNI', 'ZERO') and blank($field)
    message: Expected all four elections on a covered CORP, GOVT, MUNI or ZERO lot.
  - id: LOT-037
    outcome: reject
    each: ["*_election"]
    fails_if: supplied($field) and $is_other_than_debt
    message: Expected elections only on a debt lot.
  - id: LOT-038
    outcome: reject
    fields: [last_adjustment_date]
    fails_if: last_adjustment_date is not null and $is_other_than_debt
    message: Expected a last adjustment date only on a debt lot.
  - id: LOT-039
    outcome: reject
    each: [market_discount, bond_premium, acquisition_premium, accrued_oid, carryover_offset]
    fails_if: $field > 0 and $is_other_than_debt
    message: Expected a discount, premium or offset above zero only on a debt lot.
  - id: LOT-040
    outcome: reject
    fields: [prior_year_mark_to_market]
    fails_if: prior_year_mark_to_market > 0 and its_category <> 'OPT'
    message: Expected a mark to market above zero only on an option.
