unit_tests:
  - name: a_record_marked_as_both_amendments_is_a_reversal
    model: stg_nscc__trades
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select * from json_populate_record(null::ledger.files, '{"load_id":1}')
      - input: source('nscc_03701', 'detail')
        format: csv
        rows: |
          load_id,is_rejected,xref,trade_type,reversal,submitter_side
          1,false,both,C,R,2
          1,false,corrected,C,,1
          1,false,as of,A,,1
          1,true,rejected,,,1
          2,false,file not loaded,,,1
    expect:
      format: csv
      rows: |
        xref,record_kind,side
        both,reversal,SELL
        corrected,correction,BUY
        as of,as_of,BUY
