title: FICC GSD netting and funds (1018, 1019), and new amounts (1017)
formats: [gsd-1017, gsd-1018, gsd-1019]

edits:
  # Funds. Without its overflow, a large amount would pass for zero.
  - id: DVP-001
    records: &funds [21, 50]
    outcome: reject
    fields: [continuation]
    fails_if: continuation is not null and raw_overflow is null
    message: Expected the overflow record that a continuation promises.
  - id: DVP-002
    records: *funds
    outcome: reject
    fields: [participant_id]
    fails_if: overflow(participant_id) <> bytes(participant_id)
    found: bytes(participant_id) || ', but ' || overflow(participant_id) || ' in the overflow'
    message: Expected the overflow record to repeat the main record's participant.
  - id: DVP-003
    records: *funds
    outcome: warn
    each: ["kind:money_or_cents"]
    fields: ["overflow_${field}"]
    fails_if: $field <> 0 and overflow_${field} not in (0, $field)
    message: Expected zero in the main record for an amount in the overflow, which is the one that counts.
  - id: DVP-004
    records: *funds
    outcome: warn
    fields: [total_funds_obligation]
    fails_if: blank(total_funds_obligation) and blank(overflow_total_funds_obligation)
    message: Expected a total; without one, the day's funds are unknown.
  - id: MRO-020
    formats: [gsd-1019]
    outcome: warn
    fields: [continuation]
    fails_if: continuation = '1' and record_id <> '21'
    message: Expected a blank continuation, since this record type has no overflow.

  # Obligations
  - {id: DVP-005, records: [18], outcome: reject, each: [quantity], required: true}
  - {id: DVP-005, records: [18], outcome: warn, each: [amount], required: true}
  - {id: DVP-006, records: [23, 49], outcome: warn, each: [quantity_sign], required: true, one_of: [L, S]}
  - {id: DVP-007, outcome: warn, each: [clearance_type], required: true, one_of: [N, F, H]}
  - {id: DVP-008, outcome: reject, each: [clearance_method], required: true, one_of: [C, B, H, M, N, P]}
  - id: DVP-009
    outcome: warn
    each: [previous_transaction_id, original_transaction_id, paired_transaction_id]
    fails_if: $field not like '______-____'
    message: Expected an obligation's id of 6 characters, a hyphen and 4 characters.

  # Trades and prices
  - {id: DVP-010, outcome: warn, each: [netting_status], one_of: [START LEG, END LEG, FAIL, TRADE]}
  - {id: DVP-010, records: [25], outcome: warn, each: [coupon_basis], one_of: [F, J]}
  - {id: DVP-010, outcome: warn, each: [reset_basis], one_of: [G, L, T]}
  - {id: DVP-010, outcome: warn, each: [reset_cycle], one_of: [D, M, Q, S, W]}
  - id: DVP-011
    outcome: warn
    each: [settlement_price, price, "*_rate", reset_spread]
    but: [price_or_rate]
    readable: true
    message: Expected a number or a fraction; it is kept as text only.
  - id: DVP-012
    records: [25, 29]
    outcome: warn
    fields: [amount]
    fails_if: amount !~ '^([0-9]+|[0-9]{1,3}(,[0-9]{3})+)([.][0-9]{0,2})?$|^[.][0-9]{1,2}$'
    message: Expected dollars such as 1,234.50, or digits alone; the trade's new amount is not known.
