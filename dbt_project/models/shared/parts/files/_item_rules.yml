unit_tests:
  - name: only_a_later_record_of_its_transfer_closes_a_rejected_asset
    model: action_items__rejected_records
    given:
      - &today
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, date '2026-12-16' as business_date
      - &latest_book
        input: ref('int_loanet_files')
        format: sql
        rows: select 1 as file_id, null::date as next_compare_date
      - &no_echoes {input: ref('int_cbrs_echoes'), rows: []}
      - &no_books {input: ref('int_books'), rows: []}
      - &no_contracts {input: ref('fct_loan_contracts'), rows: []}
      - input: ref('int_rejected_records')
        format: csv
        rows: |
          format,business_date,file_id,file_name,record_number,reference,stage,cusip,acats_sequence,asset_description
          cbrs-asset,2026-12-15,2,m,1,corrected,1,C,1,
          cbrs-asset,2026-12-15,2,m,2,only its original,3,C,1,
          cbrs-asset,2026-12-15,2,m,3,other security,1,C,1,
          cbrs-asset,2026-12-15,2,m,4,other sequence,1,C,1,
          cbrs-asset,2026-12-15,2,m,5,given its cusip,1,,,SHARES
          cbrs-asset,2026-12-15,2,m,6,only a neighbour,1,,,
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          business_date,file_id,file_name,record_number,control_number,record_content,cusip,acats_sequence,asset_description
          2026-12-15,1,a,1,corrected,02,C,1,
          2026-12-15,3,z,1,only its original,01,C,1,
          2026-12-16,4,z,1,other security,01,D,1,
          2026-12-16,4,z,2,other sequence,01,C,2,
          2026-12-16,4,z,3,given its cusip,01,C,1,SHARES
          2026-12-15,2,m,7,only a neighbour,01,C,1,SHARES
    expect:
      rows:
        - {reference: only its original}
        - {reference: other security}
        - {reference: other sequence}
        - {reference: only a neighbour}

  - name: a_rejected_loanet_contract_calls_for_the_whole_book
    model: action_items__rejected_records
    given:
      - *today
      - *latest_book
      - *no_echoes
      - *no_books
      - *no_contracts
      - {input: ref('int_cbrs_records'), rows: []}
      - input: ref('int_rejected_records')
        format: csv
        rows: |
          format,business_date,file_id,record_number,reference
          loanet-input,2026-12-16,1,2,latest
          loanet-input,2026-12-15,2,2,compared since
    expect:
      rows:
        - reference: latest
          what_to_do: >-
            This contract failed an edit. See why on the record, correct it and send the whole
            book again: a new file replaces all of that day's contracts.
