title: Loanet contracts sent
formats: [loanet-input]

lookups:
  - query: |
      select * from (
        select file_id, record_number,
          min(record_number) over (partition by file_id, xref collate "C", participant_id) as first_with_xref
        from records(detail) as contracts
        where xref is not null
      ) as contracts
      where first_with_xref < record_number

edits:
  # The record
  - id: LNIN-002
    records: [unknown]
    outcome: drop
    fields: [record_id]
    fails_if: "true"
    message: Expected record type 1, 2 or 3; this record is kept as text and not read.
  # A line that lost only trailing blanks is an ordinary form; one that is short and still ends
  # in a blank lost something else, unless all its fields are there.
  - id: LNIN-001
    outcome: reject
    fails_if: record_size <> 1000 and (length(raw) > 1000 or record_size between length(raw) + 1 and last_field_end() - 1)
    found: record_size || ' bytes'
    stops: true
    message: Expected a record of 1000 bytes.
  - id: LNIN-001
    outcome: warn
    fails_if: record_size <> 1000
    once_per_file: true
    message: Expected records of 1000 bytes; these were read as if only trailing blanks differ.
  - {id: LNIN-030, outcome: reject, each: [vendor_constant], required: true, one_of: [N]}

  # The parties
  - id: LNIN-004
    outcome: reject
    fields: [participant_id]
    fails_if: is_full(participant_id) is not true
    message: Expected a participant id of 8 characters, padded with leading zeros.
  - id: LNIN-005
    outcome: warn
    fields: [participant_id]
    fails_if: participant_id <> header_participant_id
    found: participant_id || ', but ' || header_participant_id || ' in the header'
    message: Expected the participant that the header names.
  - {id: LNIN-010, outcome: reject, each: [contra_id], required: true}
  - id: LNIN-011
    outcome: warn
    fields: [contra_id]
    fails_if: not is_full(contra_id)
    message: Expected a contra id of 8 characters, padded with leading zeros.
  - id: LNIN-012
    outcome: reject
    needs: firm directory's clearing firms
    fields: [contra_id]
    fails_if: not is_listed(contra_id)
    message: Expected the contra's clearing number, not an in-house number.
  - {id: LNIN-013, outcome: reject, each: [borrow_or_loan], required: true, one_of: [B, L]}
  - {id: LNIN-014, outcome: reject, each: [xref], required: true}
  - id: LNIN-015
    outcome: reject
    fields: [xref]
    fails_if: first_with_xref is not null
    found: xref || ', as in record ' || first_with_xref
    message: Expected a reference that no earlier contract of this participant in the file has.
  - id: LNIN-032
    outcome: warn
    fields: [internal_account]
    fails_if: indented(internal_account)
    message: Expected the account to be left-justified.
  - id: LNIN-043
    outcome: warn
    fields: [custodian_id, custodian_sub_account]
    fails_if: supplied(custodian_sub_account) and blank(custodian_id)
    message: Expected a custodian with a custodian's sub-account.
  - id: LNIN-044
    outcome: warn
    needs: firm directory's third-party lenders
    fields: [custodian_id, custodian_sub_account]
    fails_if: >-
      supplied(custodian_id)
      and not is_listed_as(case borrow_or_loan when 'L' then participant_id when 'B' then contra_id end, 'LENDER')
    message: Expected a custodian only for a third-party lender.

  # The security
  - id: LNIN-016
    outcome: reject
    fields: [cusip]
    fails_if: blank(cusip) or length(cusip) <> 9 or strpos(cusip, ' ') > 0 or indented(cusip)
    message: Expected a CUSIP of 9 characters, left-justified.
  - id: LNIN-017
    outcome: warn
    fields: [cusip]
    fails_if: not is_cusip(cusip)
    message: Expected the CUSIP to end in its check digit.
  - {id: LNIN-018, outcome: reject, each: [security_id_type], required: true, one_of: [C]}

  # The terms
  - {id: LNIN-019, outcome: reject, each: [quantity], required: true, readable: true}
  - id: LNIN-020
    outcome: warn
    fields: [quantity]
    fails_if: quantity = 0
    message: Expected a quantity above zero on an open contract.
  - {id: LNIN-021, outcome: reject, each: [amount], required: true, readable: true}
  - {id: LNIN-025, outcome: reject, each: [collateral_type], required: true, one_of: [B, C, L, M, N, P, S, T]}
  - id: LNIN-022
    outcome: warn
    fields: [amount, collateral_type]
    fails_if: amount = 0 and collateral_type = 'C'
    message: Expected an amount above zero on a contract with cash collateral.
  - {id: LNIN-023, outcome: reject, each: [rebate_rate_sign], one_of: [N]}
  - {id: LNIN-024, outcome: reject, each: [rebate_rate], required: true, readable: true}
  - {id: LNIN-026, outcome: reject, each: [delivery_date], required: true, readable: true}
  - id: LNIN-027
    outcome: reject
    fields: [term_date]
    fails_if: term_date is null and bytes(term_date) <> '00000000'
    message: Expected term_date to be a real date as MMDDYYYY, or zeros on an open contract.
  - id: LNIN-028
    outcome: warn
    fields: [delivery_date, term_date]
    fails_if: term_date < delivery_date
    message: Expected a term date on or after the delivery date.
  - id: LNIN-029
    outcome: warn
    fields: [delivery_date]
    fails_if: delivery_date > business_date
    message: Expected a delivery date no later than the file's date.

  # Marks, dividends and settlement
  - {id: LNIN-031, outcome: reject, each: [mark_eligible], readable: true}
  - {id: LNIN-033, outcome: reject, each: [margin_percent], readable: true}
  - id: LNIN-034
    outcome: warn
    fields: [margin_percent]
    fails_if: margin_percent > 0 and margin_percent < 10
    message: Expected a margin with 2 implied decimals, such as 010200 for 102%.
  - {id: LNIN-035, outcome: reject, each: [rounding_direction], one_of: [U, D, N]}
  - {id: LNIN-037, outcome: reject, each: [rounding_factor], readable: true}
  - id: LNIN-036
    outcome: warn
    fields: [rounding_direction]
    fails_if: blank(rounding_direction) and rounding_factor > 0
    message: Expected a rounding direction with a rounding factor above zero.
  - {id: LNIN-038, outcome: reject, each: [marks_include_interest], readable: true}
  - {id: LNIN-039, outcome: reject, each: [dividend_rate], readable: true}
  - {id: LNIN-040, outcome: reject, each: [income_tracking], readable: true}
  - {id: LNIN-041, outcome: reject, each: [occ_hedge], readable: true}
  - id: LNIN-042
    outcome: warn
    each: [margin_percent, rounding_factor, dividend_rate, "kind:flag"]
    required: true
    message: Expected a value; the layout offers no blank here.
