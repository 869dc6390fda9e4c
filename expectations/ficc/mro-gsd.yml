title: FICC GSD comparison (137, 1017)
formats: [gsd-137, gsd-1017]

lookups:
  - records: [01, 02]
    key: [file_id, transaction_id]
    query: select distinct file_id, transaction_id, true as has_par_summary from records(32) as summaries
  - records: [01, 03, 07]
    query: |
      select file_id, record_number,
        lag(message_sequence) over (partition by file_id order by record_number) as previous_sequence
      from (
        select file_id, record_number, message_sequence from records(01) as compared
        union all
        select file_id, record_number, message_sequence from records(03) as cancelled
        union all
        select file_id, record_number, message_sequence from records(07) as accepted
      ) as messages
      where message_sequence is not null

edits:
  - id: GSD-001
    records: [02, 07, 22, 24]
    outcome: warn
    fields: [transaction_type, price_method]
    fails_if: >-
      transaction_type in ('BUY', 'SELL') and price_method = 'R'
      or transaction_type in ('REPO', 'REVR') and price_method in ('D', 'P', 'Y')
    message: Expected price method R on a repo, and D, P or Y on a purchase or sale.
  - id: GSD-002
    records: [02, 07, 22, 24]
    outcome: warn
    each: [start_amount, start_date, give_up_broker, secondary_xref, "substitution_*"]
    but: ["*_modified"]
    when: {transaction_type: [BUY, SELL]}
    fails_if: $field is not null
    message: Expected the terms of a repo to be blank on a purchase or sale.
  - id: GSD-003
    records: [01, 02]
    outcome: warn
    each: [associated_xref, additional_contra_xref]
    fields: [expanded_comparison]
    fails_if: expanded_comparison is not null and supplied($field)
    message: Expected no par-summary references for a member whose comparison indicator is Y or N.
  - id: GSD-004
    records: [01, 02]
    outcome: warn
    fields: [expanded_comparison]
    fails_if: expanded_comparison and has_par_summary is null
    message: Expected a record 32 for this trade in the file, since its comparison indicator is Y.
  - id: GSD-005
    records: [01, 03, 07]
    outcome: warn
    fields: [message_sequence]
    fails_if: message_sequence <= previous_sequence
    found: message_sequence || ', after ' || previous_sequence
    message: Expected message sequence numbers to rise through the file.
