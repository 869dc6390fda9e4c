title: FICC output, all files
formats: [gsd-137, gsd-1017, gsd-1018, gsd-1019, gcf-752, gcf-754]

# The firm cannot correct what FICC sends, so only a bad id, side, date, CUSIP, quantity, rate or
# amount rejects a record. Any other bad value gets a warning and is null in the marts.
# An edit applies to the record types that have its fields; echoes of rejected input are exempt.

terms:
  has_overflow_layout: record_id in ('02', '07', '09', '22', '24')

edits:
  # The record
  - id: MRO-015
    records: [unknown]
    outcome: drop
    fields: [record_id]
    fails_if: (record_id ~ '^[0-9]{2}$') is not true
    message: Expected a record type of 2 digits; this record is kept as text and not read.
  - id: MRO-016
    records: [unknown]
    outcome: drop
    fields: [record_id]
    fails_if: record_id ~ '^[0-9]{2}$'
    message: Expected a record type that has a layout in this file; this record is kept as text and not read.
  - id: MRO-019
    outcome: reject
    fields: [continuation]
    fails_if: continuation = '2'
    stops: true
    message: Expected an overflow record to follow its main record, which has the same type and continuation 1.
  - id: MRO-012
    outcome: warn
    fails_if: record_size < 240
    found: record_size || ' bytes'
    message: Expected a length field of at least 240, which a record's fields take.
  - {id: MRO-017, outcome: warn, each: [continuation], one_of: [1, 2]}
  # The overflow holds the start amount and start date, so these are lost with it.
  - id: MRO-018
    records: &with_overflow [02, 07, 09, 22, 24]
    outcome: reject
    fields: [continuation]
    fails_if: continuation = '1' and raw_overflow is null
    message: Expected the overflow record that continuation 1 promises.
  - id: MRO-020
    formats: [gsd-137, gsd-1017]
    outcome: warn
    fields: [continuation]
    fails_if: continuation = '1' and not $has_overflow_layout
    message: &no_overflow Expected a blank continuation, since this record type has no overflow.
  - id: MRO-020
    formats: [gcf-752, gcf-754]
    outcome: warn
    fields: [continuation]
    fails_if: continuation = '1' and not $has_overflow_layout and record_id <> '34'
    message: *no_overflow
  - id: MRO-021
    formats: [gcf-752]
    records: [02, 07, 09, 22, 24, 34]
    outcome: warn
    each: [continuation]
    required: true
    message: Expected continuation 1, which this record type always has in GCF.
  - id: MRO-022
    records: *with_overflow
    outcome: reject
    fields: [xref]
    fails_if: overflow(xref) <> bytes(xref)
    found: bytes(xref) || ', but ' || overflow(xref) || ' in the overflow'
    message: Expected the overflow record to repeat the main record's reference.
  - id: MRO-022
    records: *with_overflow
    outcome: reject
    fields: [transaction_id]
    fails_if: overflow(transaction_id) <> bytes(transaction_id)
    found: bytes(transaction_id) || ', but ' || overflow(transaction_id) || ' in the overflow'
    message: Expected the overflow record to repeat the main record's transaction id.
  - {id: MRO-037, outcome: warn, each: ["kind:filler"], readable: true}

  # Values, by their kind
  - {id: MRO-024, outcome: reject, each: ["kind:date_mdy_slash"], readable: true}
  - {id: MRO-025, outcome: warn, each: ["kind:time_hms"], readable: true}
  - {id: MRO-026, outcome: reject, each: ["kind:money"], readable: true}
  - {id: MRO-027, outcome: reject, each: ["kind:implied", "kind:money_or_cents"], readable: true}
  - {id: MRO-028, outcome: warn, each: ["kind:int"], readable: true}
  - {id: MRO-029, outcome: reject, each: [repo_rate], readable: true}
  - {id: MRO-029, outcome: reject, each: [price_or_rate], readable: true, when: {price_method: [R]}}
  - id: MRO-029
    outcome: warn
    each: [price_or_rate]
    fails_if: unreadable(price_or_rate) and price_method is distinct from 'R'
    message: &kept_as_text Expected a number or a fraction; it is kept as text only.
  - {id: MRO-029, outcome: warn, each: ["*commission"], readable: true, message: *kept_as_text}
  - id: MRO-029
    outcome: warn
    each: ["kind:typed_money"]
    readable: true
    message: Expected an amount such as 1234 or 1,234.50; it is kept as text only, and the trade's new amount is not known.
  - id: MRO-031
    outcome: warn
    each: ["*_modified", "*_error"]
    fails_if: unreadable($field) or not $field
    message: Expected Y or a blank.
  - id: MRO-031
    outcome: warn
    each: ["kind:flag"]
    but: ["*_modified", "*_error", expanded_comparison]
    required: true
    readable: true
  - {id: MRO-031, outcome: warn, each: [expanded_comparison], readable: true}

  # Codes
  - {id: MRO-030, formats: [gsd-137, gsd-1017], outcome: reject, each: [transaction_type], one_of: [BUY, SELL, REPO, REVR]}
  - {id: MRO-030, formats: [gcf-752, gcf-754], outcome: reject, each: [transaction_type], one_of: [REPO, REVR]}
  - {id: MRO-030, formats: [gsd-137], outcome: warn, each: [origination], one_of: [T, V]}
  - {id: MRO-030, formats: [gsd-1017], outcome: warn, each: [origination], one_of: [T, N]}
  - {id: MRO-030, formats: [gcf-752, gcf-754], outcome: warn, each: [origination], one_of: [T, V, I, W]}
  - {id: MRO-030, formats: [gsd-137, gsd-1017], outcome: warn, each: [command], one_of: [INST, REPL, CAN]}
  - {id: MRO-030, formats: [gcf-752], outcome: warn, each: [command], one_of: [INST, REPL, CAN, LINT, LRPL, MFY]}
  - {id: MRO-030, outcome: warn, each: [price_method], one_of: [D, P, Y, R]}
  - {id: MRO-030, outcome: warn, each: [expected_settlement], one_of: [T, N]}
  - {id: MRO-030, outcome: warn, each: [locked_in], one_of: [X, L]}
  - {id: MRO-030, outcome: warn, each: [initiated_by], one_of: [SUB]}
  - {id: MRO-030, records: [26, 28, 29], outcome: warn, each: [coupon_basis], one_of: [A, R]}
  - {id: MRO-030, outcome: warn, each: [report_number], one_of: [03, 04, 05, 06, 07, 08, 09, 10, 12, 13, 14, 15, 16]}
  - {id: MRO-030, formats: [gcf-754], outcome: warn, each: [netting_status], one_of: [START LEG, END LEG, BETWEEN]}
  - {id: MRO-030, formats: [gcf-754], outcome: warn, each: [clearance_type], one_of: [N]}

  # Signs: long or short on positions and lock-ups, credit or debit on the rest
  - id: MRO-032
    outcome: reject
    each: &positions ["*_position", amount, quantity]
    fields: ["${field}_sign"]
    fails_if: $field <> 0 and (${field}_sign in ('L', 'S')) is not true
    message: Expected sign L or S beside a position that is not zero.
  - id: MRO-032
    outcome: reject
    each: &amounts ["kind:money", "kind:implied", "kind:money_or_cents"]
    but: *positions
    fields: ["${field}_sign"]
    fails_if: $field <> 0 and (${field}_sign in ('C', 'D')) is not true
    message: Expected sign C or D beside an amount that is not zero.
  - id: MRO-030
    outcome: warn
    each: *positions
    fields: ["${field}_sign"]
    fails_if: ${field}_sign not in ('L', 'S') and ($field <> 0) is not true
    message: Expected sign L or S, or a blank, beside a position of zero.
  - id: MRO-030
    outcome: warn
    each: *amounts
    but: *positions
    fields: ["${field}_sign"]
    fails_if: ${field}_sign not in ('C', 'D') and ($field <> 0) is not true
    message: Expected sign C or D, or a blank, beside an amount of zero.

  # The trade
  - {id: MRO-033, outcome: reject, each: [transaction_id], required: true}
  - id: MRO-033
    outcome: warn
    each: [cusip, transaction_type, trade_date, settlement_date]
    required: true
    message: Expected a value in each of the trade's main terms.
  - id: MRO-023
    outcome: warn
    each: [transaction_id, contra_transaction_id]
    fails_if: $field not like '______-____'
    message: Expected a transaction id of 6 characters, a hyphen and 4 characters.
  - id: MRO-034
    outcome: reject
    each: [cusip]
    fails_if: not is_full(cusip)
    message: Expected a CUSIP of 9 characters.
  - id: MRO-034
    outcome: warn
    each: [cusip]
    fails_if: not is_cusip(cusip)
    message: Expected the CUSIP to end in its check digit.
  - id: MRO-035
    outcome: warn
    each: [trade_date, start_date]
    fields: [settlement_date]
    fails_if: settlement_date < $field
    message: Expected settlement on or after the trade date and the start date.
  - id: MRO-036
    records: [09, 34]
    formats: [gcf-752]
    outcome: warn
    fails_if: not any_flag(_error)
    message: &no_error Expected a reject to flag at least one error.
  - {id: MRO-036, records: [09], formats: [gsd-137, gsd-1017], outcome: warn, fails_if: not any_flag(_error), message: *no_error}
