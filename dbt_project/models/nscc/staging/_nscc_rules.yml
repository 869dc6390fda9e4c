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

  - name: utc_codes_are_read_however_they_are_padded
    model: stg_nscc__utc
    given:
      - &one_load
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select * from json_populate_record(null::ledger.files, '{"load_id":1}')
      - input: source('nscc_utc', 'detail')
        format: csv
        rows: |
          load_id,is_rejected,reject_code,clearing_broker,side,principal_amount,net_amount,account_number
          1,false,0,501,1,5,0,ACCT123456
          1,false,00,00000501,3,5,6,
          1,false,3,00012345,B,5,,
          1,false,27,0501,2,,,
          1,false,28,0501,4,,,
          1,false,33,0501,5,,,
          1,false,34,0501,6,,,
          1,true,00,0501,1,,,
    expect:
      format: csv
      rows: |
        outcome,reason,participant_id,side,settlement_amount,account_number
        accepted,,0501,BUY,5,****3456
        accepted,,0501,BUY,6,
        rejected,security (code 3),12345,BUY,5,
        rejected,side (code 27),0501,SELL,,
        pended,participant (code 28),0501,SELL,,
        pended,affiliate (code 33),0501,SELL,,
        rejected,code 34,0501,SELL,,

  - name: what_a_balance_order_brings_us_is_positive
    model: stg_nscc__balance_orders
    given:
      - *one_load
      - input: source('nscc_cts', 'BO')
        format: csv
        rows: |
          load_id,is_rejected,purchase_quantity,sell_quantity,debit_amount,credit_amount,cash_adjustment_sign,cash_adjustment
          1,false,10,0,50,0,-,2
          1,false,,20,,70,+,3
          1,false,0,0,0,1,,4
    expect:
      format: csv
      rows: |
        quantity,amount,cash_adjustment
        10,-50,-2
        -20,70,3
        0,1,
