unit_tests:
  - name: an_amendment_that_finds_nothing_is_an_item_for_30_days
    model: action_items__business
    given:
      - &today
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, date '2026-12-16' as business_date
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,file_name,xref,business_date,is_unmatched,settlement_amount
          1,f,unmatched,2026-11-16,true,5
          1,f,,2026-12-16,true,6
          1,f,too old,2026-11-15,true,7
          1,f,matched,2026-12-16,false,8
      - &latest_book
        input: ref('int_loanet_files')
        format: sql
        rows: select 1 as file_id, null::date as next_compare_date
      - {input: "source('ledger', 'state')", rows: []}
      - {input: ref('fct_loan_breaks'), rows: []}
    expect:
      rows:
        - {kind: nscc_amendment_unmatched, reference: unmatched, amount_at_stake: 5}
        - {kind: nscc_amendment_unmatched, reference: f, amount_at_stake: 6}

  - name: only_a_later_record_of_its_kind_closes_a_rejected_nscc_record
    model: action_items__rejected_records
    given:
      - *today
      - *latest_book
      - &no_answers {input: ref('fct_nscc_trades'), rows: []}
      - &no_echoes {input: ref('int_cbrs_echoes'), rows: []}
      - &no_books {input: ref('int_books'), rows: []}
      - &no_contracts {input: ref('fct_loan_contracts'), rows: []}
      - {input: ref('int_cbrs_records'), rows: []}
      - input: ref('int_rejected_records')
        format: csv
        rows: |
          format,business_date,file_id,file_name,record_number,reference,stage,is_amendment
          nscc-03701,2026-12-15,2,m,5,next day,0,false
          nscc-03701,2026-12-15,2,m,6,day before,0,false
          nscc-03701,2026-12-15,2,m,7,further down,0,false
          nscc-03701,2026-12-15,2,m,8,further up,0,false
          nscc-03701,2026-12-15,2,m,9,later name,0,false
          nscc-03701,2026-12-15,2,m,10,earlier name,0,false
          nscc-03701,2026-12-15,2,m,11,same name,0,false
          nscc-03701,2026-12-15,2,m,12,other kind,1,true
          nscc-03701,2026-12-15,2,m,13,file opens earlier,1,true
          nscc-03701,2026-12-15,2,m,14,file opens later,0,false
          nscc-03701,2026-12-15,2,m,15,file opens later,1,true
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          submitter_id,business_date,file_id,file_name,record_number,xref,record_kind
          A,2026-12-16,5,a,1,next day,original
          A,2026-12-14,6,z,1,day before,original
          A,2026-12-15,2,m,20,further down,original
          A,2026-12-15,2,m,1,further up,original
          A,2026-12-15,1,z,1,later name,as_of
          A,2026-12-15,3,a,1,earlier name,original
          A,2026-12-15,4,m,1,same name,original
          A,2026-12-16,5,a,2,other kind,original
          A,2026-12-15,1,z,2,file opens earlier,original
          A,2026-12-15,1,z,3,file opens earlier,correction
          A,2026-12-15,3,a,2,file opens later,correction
    expect:
      format: csv
      rows: |
        reference,record_number
        day before,6
        further up,8
        earlier name,10
        other kind,12
        file opens earlier,13
        file opens later,14

  - name: only_a_later_record_of_its_transfer_closes_a_rejected_asset
    model: action_items__rejected_records
    given:
      - *today
      - *latest_book
      - *no_answers
      - *no_echoes
      - *no_books
      - *no_contracts
      - &no_trades {input: ref('fct_correspondent_trades'), rows: []}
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
      - *no_answers
      - *no_echoes
      - *no_books
      - *no_contracts
      - *no_trades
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
