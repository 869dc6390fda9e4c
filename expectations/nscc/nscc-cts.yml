title: NSCC trade summary
formats: [nscc-cts]

# The firm cannot correct what NSCC sends, so a record is rejected only if it cannot be counted.

edits:
  - id: CTS-002
    records: [unknown]
    outcome: drop
    fields: [record_id]
    fails_if: "true"
    message: Expected record type SR or BO; this record is kept as text and not read.
  - id: CTS-001
    outcome: reject
    fails_if: length(raw) > 300
    found: record_size || ' bytes'
    stops: true
    message: Expected a record of 300 bytes.
  - id: CTS-001
    outcome: warn
    fails_if: record_size <> 300
    once_per_file: true
    message: Expected records of 300 bytes; these were read as if only trailing blanks differ.

  # What a total or an obligation needs
  - {id: CTS-003, outcome: reject, each: [participant_id, market], required: true}
  - id: CTS-004
    outcome: reject
    fields: [isin, cusip]
    fails_if: (is_full(isin) or is_full(cusip)) is not true
    message: Expected an ISIN of 12 characters, or else a CUSIP of 9.
  - {id: CTS-005, outcome: reject, each: [settlement_date, trade_date], required: true, readable: true}
  - {id: CTS-006, outcome: reject, each: ["*_quantity", "*_amount"], readable: true}

  # Dates
  - {id: CTS-007, outcome: warn, each: [report_date], required: true, readable: true}
  - id: FILE-DATE
    outcome: warn
    fields: [report_date]
    fails_if: is_date_from_name and report_date <> business_date
    once_per_file: true
    message: Expected the report date to be the date in the file's name.

  # Counts
  - id: CTS-008
    records: [SR]
    outcome: warn
    fields: [purchase_count, sell_count]
    fails_if: purchase_count = 0 and purchase_quantity > 0 or sell_count = 0 and sell_quantity > 0
    message: Expected a count of trades on each side that has a quantity.

  # Other values
  - id: CTS-009
    outcome: warn
    each: ["*_count", received_date, earliest_trade_date, price, cash_adjustment, "kind:flag"]
    fails_if: unreadable($field)
    message: Expected a readable value or a blank; this one counts as unknown.
  - {id: CTS-010, outcome: warn, each: [cycle], required: true, one_of: [1, 2, 3]}
  - {id: CTS-011, outcome: warn, each: [netting_type], one_of: [C, M, B, T]}
  - {id: CTS-012, outcome: warn, each: [as_of], one_of: [T, S]}
  - {id: CTS-013, outcome: warn, each: [order_type], required: true, one_of: [DO, DC, RO, RC, DS, RS]}
  - id: CTS-014
    records: [BO]
    outcome: warn
    fields: [cash_adjustment_sign]
    fails_if: cash_adjustment > 0 and (cash_adjustment_sign in ('+', '-')) is not true
    message: Expected + or - with a cash adjustment; without one it counts as unknown.
  - {id: CTS-015, outcome: warn, each: [currency], one_of: [USD]}
  - {id: CTS-016, outcome: warn, each: ["kind:filler"], readable: true}
