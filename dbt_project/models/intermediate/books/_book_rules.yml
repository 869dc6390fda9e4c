unit_tests:
  - name: rows_pair_by_any_reference_and_add_up
    model: int_book_outcomes
    given:
      - &book
        input: ref('int_books')
        format: csv
        rows: |
          file_id,business_date,service,scope,quantity_unit,has_trade_date,has_contra_id,has_start_date,has_start_amount
          1,2026-12-14,GSD,open,1,false,true,false,false
      - &no_submissions {input: "ref('fct_correspondent_trades')", rows: []}
      - &no_answers {input: "ref('fct_nscc_trades')", rows: []}
      - &tolerance
        input: source('ledger', 'tolerances')
        rows: [{name: book_amount, amount: 1}]
      - &files
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select 2 as file_id, null::date as business_date, '' as file_name, '' as sha256
      - input: ref('stg_book__rows')
        format: sql
        rows: |
          select *, 1 as file_id, 1 as record_number, false as is_rejected, 'GSD' as service,
              'BUY' as side, 5.0 as quantity, date '2026-01-01' as trade_date,
              date '2026-12-15' as settlement_date, '0777' as contra_id, null as participant_id,
              null::date as start_date, null::numeric as start_amount, null::text[] as shifted_cells
          from (
              values ('old', 'A', 50.0), ('old', 'A', 51), ('off', 'B', 52), ('mixed', 'A', 50),
                  ('mixed', 'B', 50), ('mixed', 'D', 50)
          ) as given (reference, cusip, amount)
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,transaction_id,id_use,event_number,xref,business_date,next_event_date,status_after,transaction_type,cusip,quantity,amount,trade_date,settlement_date,contra_id
          GSD,9501,1,1,1,old,2026-12-11,2026-12-14,uncompared,BUY,A,10,100,2026-12-11,2026-12-15,777
          GSD,9501,1,1,2,new,2026-12-14,,compared,REVR,A,10,100,2026-12-11,2026-12-15,777
          GSD,9501,2,1,1,off,2026-12-14,,netted,SELL,B,5,50,2026-12-11,2026-12-15,777
          GSD,9501,3,1,1,mixed,2026-12-14,,compared,BUY,A,5,50,2026-12-11,2026-12-15,777
          GSD,9501,4,1,1,mixed,2026-12-14,,compared,BUY,C,5,50,2026-12-11,2026-12-15,777
          GSD,9501,5,1,1,mixed,2026-12-14,,compared,BUY,D,5,50,2026-12-11,2026-12-15,777
    expect:
      rows:
        - {outcome: all, our_reference: null, differing_fields: null, their_cusip: null}
        - {outcome: mismatch, our_reference: "off", differing_fields: "{amount,side}", their_cusip: B}
        - {outcome: mismatch, our_reference: mixed, differing_fields: "{cusip}", their_cusip: C}

  - name: the_rest_match_as_a_group_unless_a_row_is_rejected
    model: int_book_outcomes
    given:
      - *book
      - *no_submissions
      - *no_answers
      - *tolerance
      - *files
      - input: ref('stg_book__rows')
        format: sql
        rows: |
          select *, 1 as file_id, 'GSD' as service, 'BUY' as side, 50.0 as amount,
              null::date as trade_date, date '2026-12-15' as settlement_date, '0777' as contra_id,
              null as participant_id, null::date as start_date, null::numeric as start_amount,
              null::text[] as shifted_cells
          from (
              values (1, 'a1', 'A', 5.0, false), (2, 'a2', 'A', 5, false), (3, 'b1', 'B', 5, false),
                  (4, null, 'C', null, true), (5, null, null, null, true)
          ) as given (record_number, reference, cusip, quantity, is_rejected)
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,transaction_id,xref,business_date,status_after,transaction_type,cusip,quantity,amount,settlement_date,contra_id
          GSD,9501,1,split,2026-12-14,compared,BUY,A,10,100,2026-12-15,777
          GSD,9501,2,short,2026-12-14,compared,BUY,B,10,100,2026-12-15,777
          GSD,9501,3,unread,2026-12-14,compared,BUY,C,10,100,2026-12-15,777
          GSD,9501,4,sold,2026-12-14,compared,SELL,C,10,100,2026-12-15,777
          GSD,9501,5,settled,2026-12-14,compared,BUY,D,10,100,2026-12-14,777
          GSD,9501,6,later,2026-12-15,compared,BUY,D,10,100,2026-12-16,777
          GSD,9501,7,advised,2026-12-14,advisory,BUY,D,10,100,2026-12-15,777
    expect:
      format: csv
      rows: |
        outcome,our_reference,their_reference,our_count,their_count
        all,,,3,4
        book_only,b1,,1,0
        house_only,,short,0,1
        house_only,,sold,0,1
        withheld,,unread,0,1
        withheld,,,0,0
        withheld,,,0,0

  - name: a_book_waits_for_a_file_unless_the_day_was_quiet
    model: int_books
    given:
      - {input: "ref('int_trade_events')", rows: []}
      - {input: "ref('fct_correspondent_trades')", rows: []}
      - {input: "source('ledger', 'calendar')", rows: []}
      - input: source('ledger', 'state')
        rows: []
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select file_id, format, make_date(2026, 12, day) as business_date, participant_id,
              '' as file_name, null as feed, true as is_format_certain
          from (
              values (14, 'book-trades', 14, null), (15, 'book-trades', 15, null),
                  (16, 'book-trades', 16, null), (1, 'gsd-137', 14, '9501'),
                  (2, 'gsd-137', 14, '9502'), (3, 'gsd-137', 15, '9501'), (4, 'nscc-03701', 14, null)
          ) as files (file_id, format, day, participant_id)
      - input: ref('stg_book__rows')
        format: sql
        rows: |
          select file_id, service, make_date(2026, 12, day) as trade_date, false as is_rejected,
              null as participant_id, null as contra_id, null as start_date, null as start_amount
          from (
              values (14, 'GSD', 14), (14, 'GCF', 11), (15, 'GSD', 15), (15, 'NSCC', 14),
                  (16, 'NSCC', 14)
          ) as given (file_id, service, day)
    expect:
      format: csv
      rows: |
        file_id,service,is_awaiting_file
        14,GSD,false
        14,GCF,true
        15,GSD,true
        15,NSCC,false
        16,NSCC,true
