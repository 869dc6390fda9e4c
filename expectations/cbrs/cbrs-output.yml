title: CBRS output
formats: [cbrs-output]
records: [AO, TO]

# What CBRS rejected (action 3) may come back with asterisks or the very values that failed, so the
# edits of the submitted part are only for what it took (1) or changed (2).

lookups:
  - records: [AO, TO]
    query: |
      select file_id, record_number,
        max(asset_record) over (partition by file_id order by record_number) as asset_record
      from (
        select file_id, record_number, record_number as asset_record from records(AO) as assets
        union all
        select file_id, record_number, null from records(TO) as lots
      ) as both_types

edits:
  # CBRS's own part
  - id: CBOUT-001
    records: [unknown]
    outcome: drop
    fields: [output_record_id]
    fails_if: "true"
    message: Expected record type AO or TO; this record is kept as text and not read.
  - id: CBOUT-002
    outcome: reject
    fails_if: length(raw) > 1500
    found: record_size || ' bytes'
    stops: true
    message: Expected a record of 1500 bytes.
  - {id: CBOUT-003, outcome: reject, each: [system_action], required: true, one_of: [1, 2, 3]}
  - {id: CBOUT-004, records: [AO], outcome: reject, each: [distribution_firm_id], required: true}
  - {id: CBOUT-005, records: [AO], outcome: reject, each: [distribution_firm_type], required: true,
     one_of: &firm_types [AGTNBR, CBRACT, DTCPRT, NSCPRT]}
  - {id: CBOUT-006, outcome: warn, each: [output_record_length], required: true, readable: true, one_of: [1500]}
  - {id: CBOUT-007, outcome: warn, each: [distribution_side], required: true, one_of: [S, B]}
  - {id: CBOUT-008, outcome: warn, each: [processing_date], required: true, readable: true}
  - {id: CBOUT-009, outcome: warn, each: [system_reject_reason], required: true,
     one_of: [01, 02, 03, 04, 05, 06, 07, 08, 09, 10], when: {system_action: [3]}}
  - id: CBOUT-010
    outcome: warn
    each: ["*_status"]
    one_of: [0, 1, 2]
    message: Expected a field's status to be 0, 1, 2 or blank.

  # The submitted part
  - {id: CBOUT-011, records: [AO], outcome: reject, each: [record_content], required: true,
     one_of: [01, 02, 03, 04], when: &taken {system_action: [1, 2]}}
  - id: CBOUT-012
    records: [AO]
    outcome: reject
    each: [transaction_type, control_number, submitter_id, submitter_firm_type]
    required: true
    when: *taken
    message: Expected a transaction type, a control number, and the submitter's number and type.
  - id: CBOUT-013
    outcome: reject
    each: [quantity, current_cost, original_cost, initiated_date, settlement_date, acquisition_date]
    when: *taken
    fails_if: "'$field' = any(undecodable)"
    message: Expected a real date as CCYYMMDD, or a number with at most one comma as the decimal mark.
  - id: CBOUT-014
    outcome: warn
    each: ["kind:int", "kind:implied", "kind:comma_decimal", "kind:date_ymd", "kind:flag", "kind:filler"]
    but: [output_record_length, processing_date, quantity, current_cost, original_cost, initiated_date, settlement_date, acquisition_date]
    when: *taken
    fails_if: undecodable is not null and '$field' = any(undecodable)
    message: Expected a value that can be read as the layout's kind, or a blank; it is taken as blank.
  - {id: CBOUT-015, records: [AO], outcome: warn, each: [transaction_type], when: *taken,
     one_of: [01, 02, 03, 04, 05, 06, 07, 08, 09, 10, 26, 27, 28, 36, 37, 41, 46, 51, 56, 57, 58, 59]}
  - {id: CBOUT-016, records: [AO], outcome: warn, each: [contra_firm_type, submitter_firm_type], one_of: *firm_types, when: *taken,
     message: "Expected a firm type of AGTNBR, CBRACT, DTCPRT or NSCPRT."}

  # The package
  - id: CBOUT-017
    records: [TO]
    outcome: warn
    when: *taken
    fails_if: asset_record is null
    message: Expected an asset before this lot, which does not count without one.
  - id: CBOUT-018
    outcome: reject
    falls_with: asset_record
    message: An asset and its lots stand or fall together, and another of them is rejected.
