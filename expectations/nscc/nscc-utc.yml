title: NSCC trade output
formats: [nscc-utc]

# The firm cannot correct what NSCC sends, so a record is rejected only if it cannot be counted.
# What NSCC itself rejects or pends may hold the very value that failed, and is kept as it is.

terms:
  answer_code: lpad(reject_code, 2, '0')
  is_accepted: $answer_code = '00'

edits:
  - id: UTC-001
    outcome: reject
    fails_if: length(raw) > 477
    found: record_size || ' bytes'
    stops: true
    message: Expected a record of 477 bytes.
  - id: UTC-001
    outcome: warn
    fails_if: record_size <> 477
    once_per_file: true
    message: Expected records of 477 bytes; these were read as if only trailing blanks differ.

  # NSCC's answer
  - id: UTC-002
    outcome: reject
    fields: [reject_code]
    fails_if: reject_code is null or reject_code !~ '^ ?[0-9]+$'
    message: Expected a number in reject_code, without which NSCC's answer is not known.
  - id: UTC-003
    outcome: warn
    fields: [reject_code]
    fails_if: $answer_code ~ '^[0-9]+$' and $answer_code !~ '^(0[0-9]|1[02-9]|2[0-9]|3[0-3]|5[03])$'
    message: Expected a code from 0 to 10 or 12 to 33, or 50 or 53. Any other number counts as a rejection.

  # What an accepted trade needs, to count in a position
  - id: UTC-004
    outcome: reject
    each: [clearing_broker, market, quantity, trade_date, settlement_date]
    fails_if: $is_accepted and (blank($field) or unreadable($field))
    message: Expected a readable value on a trade that NSCC accepted.
  - id: UTC-005
    outcome: reject
    fields: [isin]
    fails_if: $is_accepted and is_full(isin) is not true
    message: Expected an ISIN of 12 characters on a trade that NSCC accepted.
  - id: UTC-006
    outcome: reject
    fields: [side]
    fails_if: $is_accepted and (side in ('1', '2', '3', '4', '5', '6', 'B')) is not true
    message: Expected side 1 to 6 or B on a trade that NSCC accepted.
  - id: UTC-007
    outcome: reject
    each: [principal_amount, net_amount]
    fails_if: $is_accepted and unreadable($field)
    message: Expected digits, a point and 2 decimals on a trade that NSCC accepted.
  - id: UTC-008
    outcome: reject
    fields: [trade_report_type]
    fails_if: $is_accepted and (trade_report_type in ('0', '2', '4')) is not true
    message: Expected report type 0, 2 or 4 on a trade that NSCC accepted.

  # Dates
  - id: UTC-009
    outcome: warn
    fields: [trade_date, settlement_date]
    fails_if: $is_accepted and settlement_date < trade_date
    message: Expected settlement on or after the trade date.
  - id: FILE-DATE
    outcome: warn
    fields: [trade_date]
    fails_if: is_date_from_name and $is_accepted and trade_date > business_date
    once_per_file: true
    message: Expected no accepted trade of a day after the date in the file's name.

  # Other values
  - id: UTC-010
    outcome: warn
    each: [price, commission, other_fees, taxes, accrued_interest, odd_lot]
    fails_if: $is_accepted and unreadable($field)
    message: Expected a readable value or a blank; this one counts as unknown.
  - id: UTC-011
    outcome: warn
    fields: [security_type]
    fails_if: $is_accepted and lpad(security_type, 2, '0') !~ '^(0[35]|1[124-9])$'
    message: Expected security type 3, 5, 11, 12 or 14 to 19, or blank.
  - id: UTC-012
    outcome: warn
    fields: [netting]
    fails_if: $is_accepted and netting not in ('1', '2', '3', '4', '5', '6')
    message: Expected a netting code from 1 to 6, or blank.
  - id: UTC-013
    outcome: warn
    fields: [settlement_type]
    fails_if: $is_accepted and settlement_type not in ('0', '1', '2', '6', '7')
    message: Expected settlement type 0, 1, 2, 6 or 7, or blank.
  - id: UTC-014
    outcome: warn
    fields: [currency]
    fails_if: $is_accepted and currency <> 'USD'
    message: Expected USD, or blank. The money counts as dollars.
  - {id: UTC-015, outcome: warn, each: ["kind:filler"], readable: true}
