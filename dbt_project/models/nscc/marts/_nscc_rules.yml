unit_tests:
  - name: an_answer_needs_the_whole_key_and_finds_the_likeliest_record
    model: fct_nscc_trades
    given:
      - &one_file
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, date '2026-12-16' as business_date
      - &no_changes {input: "source('ledger', 'changed_files')", rows: []}
      - {input: ref('int_nscc_overlaps'), rows: []}
      - &trade_dates
        input: ref('int_nscc_trade_dates')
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
      - &all_read {input: ref('int_nscc_unread_records'), rows: []}
      - &days
        input: ref('int_nscc_days')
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

  - name: an_acceptance_counts_again_only_under_a_new_execution_id
    model: fct_nscc_trades
    given:
      - *one_file
      - *no_changes
      - *trade_dates
      - input: ref('int_nscc_overlaps')
        format: csv
        rows: |
          format,file_id,record_number
          nscc-utc,2,1
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'A')
          ) as given (record_number, xref),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              '{"file_id": 1, "submitter_id": "501", "record_kind": "original", "cusip": "X",
              "trade_date": "2026-12-14"}' || to_jsonb(given)
          ) as trade
      - input: ref('stg_nscc__utc')
        format: sql
        rows: |
          select trade.*, '' as sha256
          from (
              values (1, 'accepted', 'E'), (2, 'rejected', 'D'), (3, 'accepted', 'E'),
                  (4, 'accepted', 'E'), (5, 'accepted', null), (6, 'accepted', 'F')
          ) as given (record_number, outcome, execution_id),
          jsonb_populate_record(
              null::marts.fct_nscc_trades,
              to_jsonb(given) || '{"file_id": 2, "participant_id": "0501", "client_order_id": "A",
                  "cusip": "X", "trade_date": "2026-12-14", "market": "100", "record_kind": "original"}'
          ) as trade
    expect:
      format: csv
      rows: |
        record_number,answers_record_number,is_repeat
        1,1,true
        2,1,false
        3,1,false
        4,1,true
        5,1,true
        6,1,false

  - name: a_total_is_checked_against_positions_and_no_unreadable_record
    model: fct_nscc_reconciliation
    given:
      - *one_file
      - *days
      - input: ref('int_nscc_unread_records')
        format: csv
        rows: |
          business_date,record_type,cusip,is_mended
          2026-12-14,UTC,unread,false
          2026-12-14,SR,mended,true
          2026-12-14,BO,mended,false
          2026-12-15,UTC,,false
      - input: ref('int_nscc_totals')
        format: csv
        rows: |
          file_id,business_date,cusip,is_reported,weight,net_quantity,net_amount
          1,2026-12-14,unread,true,1,1,-10
          1,2026-12-14,mended,true,1,1,-10
          1,2026-12-14,replaces,true,1,2,-20
          1,2026-12-14,replaces,false,1,3,-30
          1,2026-12-14,replaces,false,-1,-1,10
          1,2026-12-14,adds,true,1,3,-30
          1,2026-12-14,adds,false,1,3,-30
          1,2026-12-14,adds,false,-1,-1,10
    expect:
      format: csv
      rows: |
        cusip,is_checked,is_break,agrees_if_corrections_add
        unread,false,false,false
        mended,true,true,false
        replaces,true,false,false
        adds,true,true,true
