unit_tests:
  - name: a_day_is_complete_with_its_summary_or_later_output
    model: int_nscc_days
    given:
      - {input: "source('nscc_utc', 'detail')", rows: []}
      - {input: "source('nscc_cts', 'SR')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select format, date '2026-12-01' + day - 1 as business_date
          from (
              values ('nscc-utc', 14), ('nscc-utc', 15), ('nscc-cts', 15), ('nscc-utc', 16),
                  ('nscc-utc', 16), ('nscc-cts', 17), ('nscc-03701', 18)
          ) as files (format, day)
    expect:
      format: csv
      rows: |
        business_date,has_cts,is_complete
        2026-12-14,false,true
        2026-12-15,true,true
        2026-12-16,false,false

  - name: a_correction_takes_back_the_trade_that_it_supersedes
    model: correspondent_positions
    given:
      - {input: "source('ledger', 'changed_files')", rows: []}
      - input: ref('nscc__trades')
        format: csv
        rows: |
          file_id,ended_by_file_id,status,side,quantity,amount,participant_id,cusip,settlement_date
          1,2,superseded,BUY,10,100,A,X,2026-12-15
          1,2,reversed,BUY,5,50,A,X,2026-12-15
          2,,reversal,SELL,5,50,A,X,2026-12-15
          2,,live,BUY,11,,A,X,2026-12-15
    expect:
      format: csv
      rows: |
        file_id,weight,net_quantity,net_amount,trade_count,unpriced_count
        1,1,15,-150,2,0
        2,1,6,50,2,1
        2,-1,-10,100,-1,0

  - name: nscc_has_what_it_accepted_and_what_it_has_yet_to_answer
    model: nscc__trades
    given:
      - {input: ref('int_nscc_street_links'), rows: []}
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          xref,is_counted,is_restated,quantity,house_quantity
          as sent,true,false,1,
          restated,true,true,2,20
          pended,false,false,3,
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          client_order_id,outcome,answers_file_id,is_repeat,quantity
          restated,accepted,1,false,20
          street,accepted,,false,4
          street,accepted,,true,4
          held,pended,,false,5
    expect:
      format: csv
      rows: |
        reference,quantity
        as sent,1
        restated,20
        street,4

  - name: a_street_correction_replaces_the_trade_that_it_names
    model: int_nscc_street_links
    given:
      - &one_file
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, date '2026-12-16' as business_date
      - input: source('settings', 'nscc_corrections')
        rows: [{name: setting nscc_corrections, value: replace}]
      - {input: ref('fct_correspondent_trades'), rows: []}
      - input: ref('fct_nscc_trades')
        format: sql
        rows: |
          select trade.*
          from (
              values (1, 'original', 'A', null, '{}'), (2, 'correction', 'B', 'A', '{}'),
                  (3, 'correction', 'C', 'B', '{}'), (4, 'correction', 'D', 'A', '{}'),
                  (5, 'correction', 'E', 'A', '{"market": "060"}'),
                  (6, 'correction', 'F', 'A', '{"participant_id": "0502"}'),
                  (7, 'correction', 'G', 'A', '{"trade_date": "2026-12-11"}'),
                  (8, 'correction', 'H', 'A', '{"outcome": "rejected"}'),
                  (9, 'original', null, null, '{}'), (10, 'correction', null, null, '{}')
          ) as given (record_number, record_kind, execution_id, original_execution_id, others),
          jsonb_populate_record(
              null::marts.fct_nscc_trades,
              to_jsonb(given) || '{"file_id": 1, "participant_id": "0501", "market": "010",
                  "trade_date": "2026-12-14", "outcome": "accepted", "is_repeat": false}'
              || others::jsonb
          ) as trade
    expect:
      format: csv
      rows: |
        record_number,status,ended_by_record_number,is_unmatched
        1,superseded,2,false
        2,superseded,3,false
        3,superseded,4,false
        4,live,,false
        5,live,,true
        6,live,,true
        7,live,,true
        10,live,,true

  - name: unconfirmed_once_for_each_control_number_until_one_is_accepted
    model: int_nscc_unaccepted
    given:
      - *one_file
      - {input: ref('fct_nscc_trades'), rows: []}
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,business_date,submitter_id,record_number,xref,record_kind,house_status,is_copy
          1,2026-12-16,A,1,sent again,original,not_returned,false
          1,2026-12-16,A,2,sent again,as_of,accepted,false
          1,2026-12-16,A,3,twice,original,not_returned,false
          1,2026-12-16,A,4,twice,original,pended,false
          1,2026-12-16,A,5,twice,original,,false
          1,2026-12-16,A,6,amended,original,accepted,false
          1,2026-12-16,A,7,amended,correction,pended,false
          1,2026-12-16,A,8,amended,original,accepted,false
          1,2026-12-16,A,9,amended,original,pended,true
          1,2026-12-16,A,10,,original,not_returned,false
          1,2026-12-16,A,11,refused,original,rejected,false
          1,2026-12-16,A,12,rebooked,original,accepted,false
          1,2026-12-16,A,13,rebooked,reversal,accepted,false
          1,2026-12-16,A,14,rebooked,original,pended,false
    expect:
      format: csv
      rows: |
        record_number,is_made_good,is_unconfirmed
        1,true,false
        3,false,false
        4,false,true
        7,false,false
        9,true,false
        10,false,true
        11,false,false
        14,false,true

  - name: a_record_counts_as_often_as_in_the_file_that_has_it_most
    model: int_nscc_overlaps
    given:
      - input: source('ledger', 'repeats')
        format: csv
        rows: |
          load_id,earlier_load_id
          2,1
          3,1
      - {input: "source('ledger', 'loads')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select id as load_id, id as file_id, 'nscc-utc' as format, date '2026-12-14' + id / 3 as business_date
          from generate_series(1, 3) as id
      - input: ref('stg_nscc__raw_records')
        format: sql
        rows: |
          select *, 'nscc-utc' as format, date '2026-12-14' + file_id / 3 as business_date,
              file_id::text as file_name, '' as sha256
          from (
              values (1, 1, 'E', 'same'), (1, 2, null, 'no id'), (1, 3, 'F', 'one'),
                  (2, 1, 'E', 'same'), (2, 2, 'E', 'same'), (2, 3, null, 'no id'), (2, 4, 'F', 'other'),
                  (3, 1, 'E', 'same')
          ) as records (file_id, record_number, house_id, raw)
    expect:
      format: csv
      rows: |
        file_id,record_number
        2,1

  - name: only_a_later_record_of_its_kind_or_its_own_terms_mend_a_reject
    model: int_nscc_own_rejects
    given:
      - {input: "source('ledger', 'loads')", rows: []}
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,load_id,file_name,format,status,records_rejected,business_date
          2,2,m,nscc-03701,loaded,1,2026-12-15
      - input: source('ledger', 'findings')
        format: sql
        rows: |
          select 2 as load_id, generate_series(1, 20) as record_number, 'reject' as outcome,
              array['price'] as fields
      - input: ref('stg_nscc__rejects')
        format: sql
        rows: |
          select trade.*, 2 as load_id
          from (
              values (5, 'next day', 'original'), (6, 'day before', 'original'),
                  (7, 'further down', 'original'), (8, 'further up', 'original'),
                  (9, 'later name', 'original'), (10, 'earlier name', 'original'),
                  (11, 'same name', 'original'), (12, 'other kind', 'correction'),
                  (13, 'file opens earlier', 'correction'), (14, 'same terms', 'original'),
                  (15, null, 'original'), (16, null, 'original')
          ) as given (record_number, xref, record_kind),
          jsonb_to_record(to_jsonb(given) || jsonb_build_object(
              'submitter_id', 'A', 'quantity', case when xref is null then 3 else 1 end
          )) as trade (
              record_number int, xref text, record_kind text, submitter_id text, side text,
              buyer_id text, seller_id text, cusip text, quantity numeric, price numeric,
              settlement_amount numeric, trade_date date, trade_time time, settlement_date date
          )
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          submitter_id,business_date,file_id,file_name,record_number,xref,record_kind,quantity,price
          A,2026-12-16,5,a,1,next day,original,2,
          A,2026-12-14,6,z,1,day before,original,1,
          A,2026-12-15,2,m,20,further down,original,2,
          A,2026-12-15,2,m,1,further up,original,1,
          A,2026-12-15,1,z,1,later name,as_of,2,
          A,2026-12-15,3,a,1,earlier name,original,2,
          A,2026-12-15,4,m,1,same name,original,2,
          A,2026-12-16,5,a,2,other kind,original,1,
          A,2026-12-15,1,z,2,file opens earlier,original,2,
          A,2026-12-15,1,z,3,file opens earlier,correction,2,
          A,2026-12-15,3,a,2,same terms,original,1,9
          A,2026-12-15,3,a,3,,original,3,9
    expect:
      format: csv
      rows: |
        record_number,mended_by_file_id
        5,5
        6,
        7,2
        8,
        9,1
        10,
        11,4
        12,
        13,
        14,3
        15,3
        16,

  - name: output_is_missing_where_the_days_around_have_it
    model: int_nscc_silent_days
    given:
      - {input: "source('nscc_utc', 'detail')", rows: []}
      - {input: "source('ledger', 'calendar')", rows: []}
      - {input: ref('int_nscc_totals'), rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, format, make_date(2026, 12, day) as business_date
          from (
              values ('nscc-03701', 11), ('nscc-utc', 14), ('nscc-03701', 15), ('nscc-03701', 16),
                  ('nscc-utc', 17), ('nscc-03701', 18)
          ) as files (format, day)
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          business_date,submitter_id,settlement_date,house_status,is_counted
          2026-12-11,501,2026-12-14,,true
          2026-12-15,501,2026-12-18,,true
          2026-12-16,501,2026-12-17,accepted,true
          2026-12-18,501,2026-12-21,,true
    expect:
      format: csv
      rows: |
        business_date,participant_id,settlement_date
        2026-12-15,0501,2026-12-16
        2026-12-15,0501,2026-12-18
