title: CBRS input, edition of 2023 only
formats: [cbrs-asset]
editions: [2023]
records: [A]

terms:
  has_factor_date: asset_category is not distinct from 'MBS'
  is_excused_dates: record_content in ('03', '04') and transaction_type in ('58', '59')
  parties_agree: >-
    (lot.submitter_id, lot.submitter_firm_type, lot.contra_id, lot.contra_firm_type,
    lot.receiver_account, lot.deliverer_account) is not distinct from
    (asset.submitter_id, asset.submitter_firm_type, asset.contra_id, asset.contra_firm_type,
    asset.receiver_account, asset.deliverer_account)
  counts_signs: "true"
  # Anything but ASCII's printing characters and the cent sign; also [, ], ^ and |.
  foreign_character: "'[^ -Z\\\\_-{}~¢]'"

# One pass over each record spares a sound one the test of every field.
lookups:
  - records: [A]
    query: select file_id, record_number, true as is_foreign from records(A) as assets where raw ~ $foreign_character
  - records: [T]
    query: select file_id, record_number, true as is_foreign from records(T) as lots where raw ~ $foreign_character

edits:
  - {id: CBRS-017, outcome: reject, each: [alternate_control_number], required: true, when: {transaction_type: [58]}}
  - id: CBRS-142
    outcome: reject
    fields: [alternate_control_number]
    when: {transaction_type: [58]}
    fails_if: length(alternate_control_number) <> 16
    message: Expected an alternate control number of exactly 16 characters on transaction type 58.
  - {id: CBRS-066, outcome: reject, each: [receiver_account], required: true, when: {record_content: [01, 02], transaction_type: [58, 59]}}
  - {id: CBRS-067, outcome: reject, each: [deliverer_account], required: true, when: {record_content: [01, 02], transaction_type: [58, 59]}}
  - id: CBRS-143
    records: [A, T]
    outcome: reject
    each: ["*"]
    fails_if: is_foreign is true and bytes($field) ~ $foreign_character
    message: >-
      Expected only unaccented letters, digits, blanks and common punctuation. CBRS takes no square
      bracket, caret, vertical bar or tab.

  # The firm types that differ from 2015's. Any firm may now deliver on types 26, 27 and 28.
  - {id: CBRS-036, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [01]}, one_of: &no_agent [CBRACT, DTCPRT, NSCPRT]}
  - {id: CBRS-037, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [02, 03, 08]}, one_of: *no_agent}
  - {id: CBRS-037, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [26, 27, 28]}, one_of: [DTCPRT]}
  - {id: CBRS-042, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [58, 59]}, one_of: *no_agent}
  - {id: CBRS-043, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [01]}, one_of: *no_agent}
  - {id: CBRS-044, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [02, 03, 08, 36, 37]}, one_of: *no_agent}
  - {id: CBRS-049, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [01, 02], transaction_type: [58, 59]}, one_of: *no_agent}
  - {id: CBRS-050, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [01]}, one_of: *no_agent}
  - {id: CBRS-051, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [02, 03, 08, 36, 37]}, one_of: *no_agent}
  - {id: CBRS-056, outcome: reject, each: [contra_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [58, 59]}, one_of: *no_agent}
  - {id: CBRS-057, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [01]}, one_of: *no_agent}
  - {id: CBRS-058, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [02, 03, 08]}, one_of: *no_agent}
  - {id: CBRS-058, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [26, 27, 28]}, one_of: [DTCPRT]}
  - {id: CBRS-063, outcome: reject, each: [submitter_firm_type], fields: [transaction_type],
     when: {record_content: [03, 04], transaction_type: [58, 59]}, one_of: *no_agent}

  # An asset against its lots, by the columns of cbrs-transfers.yml
  - id: CBRS-144
    outcome: reject
    fields: &parties [contra_id, contra_firm_type, submitter_id, submitter_firm_type, receiver_account, deliverer_account]
    fails_if: $lacks_its_lots and has_lot_of_its_security
    message: Expected the asset's lots to have its two firms, their types and its two accounts.
  - id: LOT-045
    records: [T]
    outcome: reject
    each: *parties
    fails_if: follows_its_number and has_its_security and $field is distinct from its_asset_$field
    message: Expected the lot to have its asset's two firms, their types and its two accounts.
  - id: LOT-046
    records: [T]
    outcome: reject
    fields: [record_content]
    fails_if: record_content = '02' and its_content = '01'
    message: Expected no corrected lot under an original asset.
  - id: LOT-047
    records: [T]
    outcome: reject
    fields: [option_expiry_date]
    fails_if: its_category = 'MBS' and option_expiry_date is distinct from its_factor_date
    message: Expected the lot of an MBS to have its asset's last factor date.
