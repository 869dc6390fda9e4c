models:
  - name: fct_tax_lots
    config: {contract: {enforced: true}}
    description: >-
      One row per tax lot of a transfer's current version. Money is cut to two decimals and rates to
      nine.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, record_number]}}
    columns:
      - {name: transfer_id, data_type: text, description: Its transfer in fct_cost_basis_transfers.}
      - {name: control_number, data_type: text, description: The transfer's reference.}
      - {name: security, data_type: text, description: The transfer's security.}
      - {name: cusip, data_type: text, description: "The security's id, if it has one."}
      - {name: is_corrected, data_type: boolean, description: The lot is marked as a correction.}
      - {name: quantity, data_type: numeric, description: "The quantity, cut to four decimals."}
      - {name: position_code, data_type: text, description: L long or S short.}
      - name: acquisition_date
        data_type: date
        description: When it was acquired; 1901-01-01 for various dates; null if unknown.
      - {name: has_various_dates, data_type: boolean, description: It was acquired on several days.}
      - {name: lot_settlement_date, data_type: date, description: When its purchase settled.}
      - {name: is_covered, data_type: boolean, description: Its basis is reportable to the IRS.}
      - name: noncovered_code
        data_type: text
        description: Why it is not covered, from 01 to 04.
      - {name: original_cost, data_type: numeric, description: The cost when acquired.}
      - {name: current_cost, data_type: numeric, description: The adjusted cost; null if unknown.}
      - name: zero_basis_code
        data_type: text
        description: 01 if the cost is truly zero, 02 if it is unknown.
      - {name: original_unit_price, data_type: numeric, description: The unit price when acquired.}
      - {name: currency, data_type: text, description: The ISO code of its currency.}
      - name: exchange_rate
        data_type: numeric
        description: The rate to dollars; on a mortgage-backed security, the factor.
      - name: wash_sale_original_date
        data_type: date
        description: The purchase date of a wash sale.
      - {name: wash_sale_amount, data_type: numeric, description: The wash-sale adjustment.}
      - {name: gift_code, data_type: text, description: "01 gifted, 02 inherited, 03 both."}
      - {name: gift_date, data_type: date, description: The date of the gift.}
      - {name: gift_fair_market_value, data_type: numeric, description: Its value on that date.}
      - {name: gift_exchange_rate, data_type: numeric, description: The rate on that date.}
      - {name: market_discount, data_type: numeric, description: Market discount on debt.}
      - name: accrued_unrealized_market_discount
        data_type: numeric
        description: Market discount accrued and not yet realised.
      - {name: bond_premium, data_type: numeric, description: Bond premium on debt.}
      - {name: acquisition_premium, data_type: numeric, description: Acquisition premium on debt.}
      - {name: accrued_oid, data_type: numeric, description: Accrued original issue discount.}
      - {name: carryover_offset, data_type: numeric, description: The offset carried over on debt.}
      - name: prior_year_mark_to_market
        data_type: numeric
        description: An option's mark at the end of the year before.
      - {name: last_adjustment_date, data_type: date, description: When debt was last adjusted.}
      - name: employee_plan_code
        data_type: text
        description: 01 purchase plan, 02 incentive option plan.
      - {name: purchase_or_reinvestment, data_type: text, description: P (also if blank) or R.}
      - {name: certificate_prefix, data_type: text, description: Only on types 27 and 41.}
      - {name: certificate_number, data_type: text, description: Only on types 27 and 41.}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file that holds the record.}
      - name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.
