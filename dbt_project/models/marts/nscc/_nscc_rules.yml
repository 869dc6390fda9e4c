unit_tests:
  - name: an_answer_needs_the_whole_key_and_finds_the_likeliest_record
    model: fct_nscc_trades
    given:
      - &one_file
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, date '2026-12-16' as business_date
      - {input: "source('ledger', 'changed_files')", rows: []}
      - input: ref('int_nscc_trade_dates')
        format: sql
        rows: select 1 as file_id, date '2026-12-14' as trade_date
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256
          from (
              values (1, 'A', 'as_of', 1, 14), (2, 'A', 'correction', 2, 14),
                  (3, 'A', 'correction', 3, 14),
                  (4, 'again', 'original', 1, 14), (5, 'again', 'original', 1, 15),
                  (6, null, 'original', 1, 14), (7, null, 'original', 1, 14)
          ) as given (record_number, xref, record_kind, price, day),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              to_jsonb(given) || jsonb_build_object('business_date', '2026-12-' || day)
              || '{"file_id": 1, "submitter_id": "501", "seller_id": "777", "side": "BUY",
                  "cusip": "X", "trade_date": "2026-12-14"}'
          ) as trade
      - input: ref('stg_nscc__utc')
        format: sql
        rows: |
          select trade.*, '' as sha256
          from (
              values
                  (1, 'A', '{"price": 9}'), (2, 'A', '{"outcome": "pended"}'),
                  (3, 'A', '{"record_kind": "correction", "price": 3.00}'),
                  (4, 'A', '{"record_kind": "reversal"}'), (5, 'A', '{"market": "010"}'),
                  (6, 'A', '{"side": "SELL"}'), (7, 'A', '{"cusip": "Y"}'),
                  (8, 'A', '{"participant_id": "0502"}'), (9, 'A', '{"trade_date": "2026-12-11"}'),
                  (10, 'again', '{"business_date": "2026-12-15"}'),
                  (11, null, '{"price": 2}'), (12, null, '{"contra_id": "0778"}'),
                  (13, null, '{}'), (14, null, '{}'), (15, null, '{}')
          ) as given (record_number, client_order_id, others),
          jsonb_populate_record(
              null::marts.fct_nscc_trades,
              to_jsonb(given)
              || '{"file_id": 2, "participant_id": "0501", "contra_id": "0777", "side": "BUY",
                  "cusip": "X", "trade_date": "2026-12-14", "business_date": "2026-12-14",
                  "market": "100", "record_kind": "original", "outcome": "accepted", "price": 1}'
              || others::jsonb
          ) as trade
    expect:
      format: csv
      rows: |
        record_number,answers_record_number
        1,1
        2,1
        3,3
        4,
        5,
        6,
        7,
        8,
        9,
        10,5
        11,
        12,
        13,6
        14,7
        15,

  - name: days_with_both_files_compare_and_as_of_ignores_settlement
    model: fct_nscc_reconciliation
    given:
      - *one_file
      - input: ref('int_nscc_days')
        format: sql
        rows: |
          select * from (values (date '2026-12-14', true), ('2026-12-15', false))
              as days (business_date, has_cts)
      - input: ref('int_nscc_totals')
        format: csv
        rows: |
          file_id,business_date,cusip,is_reported,is_settlement_as_of,settlement_date,net_quantity,net_amount
          1,2026-12-14,cycles,true,false,2026-12-15,1,-10
          1,2026-12-14,cycles,true,false,2026-12-15,2,-20
          1,2026-12-14,cycles,false,false,2026-12-15,3,-30
          1,2026-12-15,cycles,false,false,2026-12-15,4,-40
          1,2026-12-14,as of,true,true,2026-12-15,1,-10
          1,2026-12-14,as of,false,false,2026-12-11,1,-10
          1,2026-12-14,dates,true,false,2026-12-15,1,-10
          1,2026-12-14,dates,false,false,2026-12-11,1,-10
          1,2026-12-14,cent,true,false,2026-12-15,1,-10.01
          1,2026-12-14,cent,false,false,2026-12-15,1,-10
          1,2026-12-14,unpriced,true,false,2026-12-15,1,-10
          1,2026-12-14,unpriced,false,false,2026-12-15,1,
    expect:
      format: csv
      rows: |
        cusip,settlement_date,reported_quantity,computed_quantity,computed_amount,is_break
        cycles,2026-12-15,3,3,-30,false
        as of,2026-12-15,1,1,-10,false
        dates,2026-12-15,1,0,0,true
        dates,2026-12-11,0,1,-10,true
        cent,2026-12-15,1,1,-10,true
        unpriced,2026-12-15,1,1,,false

  - name: a_later_record_that_nscc_accepts_closes_the_item
    model: action_items__nscc
    given:
      - *one_file
      - {input: "source('ledger', 'files')", rows: []}
      - {input: "source('ledger', 'findings')", rows: []}
      - {input: ref('fct_nscc_reconciliation'), rows: []}
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,file_name,submitter_id,business_date,record_number,xref,record_kind,house_status
          1,f,A,2026-12-16,1,sent again,original,rejected
          1,f,A,2026-12-16,2,sent again,as_of,accepted
          1,f,A,2026-12-16,3,not yet answered,original,rejected
          1,f,A,2026-12-16,4,not yet answered,original,
          1,f,A,2026-12-16,5,only its original,original,accepted
          1,f,A,2026-12-16,6,only its original,correction,pended
          1,f,A,2026-12-16,7,only its original,original,accepted
          1,f,A,2026-12-16,8,,original,not_returned
          1,f,A,2026-11-15,9,too old,original,rejected
    expect:
      rows:
        - {kind: nscc_house_rejected, reference: not yet answered}
        - {kind: nscc_pended, reference: only its original}
        - {kind: nscc_not_returned, reference: f}
