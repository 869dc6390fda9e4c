title: Loanet contracts compared
formats: [loanet-output]

# The firm cannot correct what Loanet sends, so only a bad id, side, date, CUSIP, quantity, rate
# or amount rejects a contract. Any other bad value gets a warning and is null in the marts.

lookups:
  - query: |
      select * from (
        select file_id, record_number,
          min(record_number) over (partition by file_id, xref collate "C", participant_id) as first_with_xref
        from records(detail) as contracts
        where xref is not null and comparison_result in ('W', 'M')
      ) as contracts
      where first_with_xref < record_number

edits:
  # The record
  - id: LNOUT-002
    records: [unknown]
    outcome: drop
    fields: [record_id]
    fails_if: "true"
    message: Expected record type 1, 2 or 3; this record is kept as text and not read.
  - id: LNOUT-001
    outcome: warn
    fails_if: record_size <> 1000
    once_per_file: true
    message: Expected records of 1000 bytes; these were read by the positions of their fields.

  # The parties
  - id: LNOUT-004
    outcome: reject
    fields: [participant_id]
    fails_if: is_full(participant_id) is not true
    message: Expected a participant id of 8 characters, padded with leading zeros.
  - id: LNOUT-005
    outcome: warn
    fields: [participant_id]
    fails_if: participant_id <> header_participant_id
    found: participant_id || ', but ' || header_participant_id || ' in the header'
    message: Expected the participant that the header names.
  - {id: LNOUT-010, outcome: reject, each: [contra_id], required: true}
  - id: LNOUT-011
    outcome: warn
    fields: [contra_id]
    fails_if: not is_full(contra_id)
    message: Expected a contra id of 8 characters, padded with leading zeros.
  - id: LNOUT-012
    outcome: warn
    needs: firm directory's clearing firms
    fields: [contra_id]
    fails_if: not is_listed(contra_id)
    message: Expected the contra's clearing number, not an in-house number.
  - {id: LNOUT-013, outcome: reject, each: [borrow_or_loan], required: true, one_of: [B, L]}
  # It says whose contract this is, so it counts as a side.
  - {id: LNOUT-030, outcome: reject, each: [comparison_result], required: true, one_of: [W, T, M]}
  - {id: LNOUT-014, outcome: warn, each: [xref], required: true, when: {comparison_result: [W, M]}}
  - id: LNOUT-015
    outcome: warn
    fields: [xref]
    fails_if: first_with_xref is not null
    found: xref || ', as in record ' || first_with_xref
    message: Expected a reference that no earlier contract of this participant in the file has.
  - id: LNOUT-031
    outcome: warn
    fields: [internal_account]
    fails_if: indented(internal_account)
    message: Expected the account to be left-justified.
  - id: LNOUT-042
    outcome: warn
    fields: [custodian_id, custodian_sub_account]
    fails_if: supplied(custodian_sub_account) and blank(custodian_id)
    message: Expected a custodian with a custodian's sub-account.
  # Whose side a T record shows is not stated, so there either firm may be the lender.
  - id: LNOUT-043
    outcome: warn
    needs: firm directory's third-party lenders
    fields: [custodian_id, custodian_sub_account]
    fails_if: >-
      supplied(custodian_id)
      and not is_listed_as(case borrow_or_loan when 'L' then participant_id when 'B' then contra_id end, 'LENDER')
      and (comparison_result <> 'T' or not is_listed_as(participant_id, 'LENDER') and not is_listed_as(contra_id, 'LENDER'))
    message: Expected a custodian only for a third-party lender.

  # The security
  - id: LNOUT-016
    outcome: reject
    fields: [cusip]
    fails_if: blank(cusip) or length(cusip) <> 9 or strpos(cusip, ' ') > 0 or indented(cusip)
    message: Expected a CUSIP of 9 characters, left-justified.
  - id: LNOUT-017
    outcome: warn
    fields: [cusip]
    fails_if: not is_cusip(cusip)
    message: Expected the CUSIP to end in its check digit.
  - {id: LNOUT-018, outcome: warn, each: [security_id_type], required: true, one_of: [C]}

  # The terms
  - {id: LNOUT-019, outcome: reject, each: [quantity], required: true, readable: true}
  - id: LNOUT-020
    outcome: warn
    fields: [quantity]
    fails_if: quantity = 0
    message: Expected a quantity above zero on an open contract.
  - {id: LNOUT-021, outcome: reject, each: [amount], required: true, readable: true}
  - {id: LNOUT-025, outcome: warn, each: [collateral_type], required: true, one_of: [B, C, L, M, N, P, S, T]}
  - id: LNOUT-022
    outcome: warn
    fields: [amount, collateral_type]
    fails_if: amount = 0 and collateral_type = 'C'
    message: Expected an amount above zero on a contract with cash collateral.
  - {id: LNOUT-023, outcome: reject, each: [rebate_rate_sign], one_of: [N]}
  - {id: LNOUT-024, outcome: reject, each: [rebate_rate], required: true, readable: true}
  - {id: LNOUT-026, outcome: reject, each: [delivery_date], required: true, readable: true}
  - id: LNOUT-027
    outcome: reject
    fields: [term_date]
    fails_if: term_date is null and bytes(term_date) <> '00000000'
    message: Expected term_date to be a real date as MMDDYYYY, or zeros on an open contract.
  - id: LNOUT-028
    outcome: warn
    fields: [delivery_date, term_date]
    fails_if: term_date < delivery_date
    message: Expected a term date on or after the delivery date.
  - id: LNOUT-029
    outcome: warn
    fields: [delivery_date]
    fails_if: delivery_date > business_date
    message: Expected a delivery date no later than the file's date.

  # Marks, dividends and settlement
  - {id: LNOUT-032, outcome: warn, each: [margin_percent], readable: true}
  - id: LNOUT-033
    outcome: warn
    fields: [margin_percent]
    fails_if: margin_percent > 0 and margin_percent < 10
    message: Expected a margin with 2 implied decimals, such as 010200 for 102%.
  - {id: LNOUT-034, outcome: warn, each: [rounding_direction], one_of: [U, D, N]}
  - {id: LNOUT-036, outcome: warn, each: [rounding_factor], readable: true}
  - id: LNOUT-035
    outcome: warn
    fields: [rounding_direction]
    fails_if: blank(rounding_direction) and rounding_factor > 0
    message: Expected a rounding direction with a rounding factor above zero.
  - {id: LNOUT-037, outcome: warn, each: [marks_include_interest], readable: true}
  - {id: LNOUT-038, outcome: warn, each: [dividend_rate], readable: true}
  - {id: LNOUT-039, outcome: warn, each: [income_tracking], readable: true}
  - {id: LNOUT-040, outcome: warn, each: [occ_hedge], readable: true}
  - id: LNOUT-041
    outcome: warn
    each: [margin_percent, rounding_factor, dividend_rate, "kind:flag"]
    required: true
    message: Expected a value; the layout offers no blank here.
