unit_tests:
  - name: what_the_feeds_rows_had_on_the_date_before_is_still_covered
    model: int_book_coverage
    given:
      - {input: "source('settings', 'feeds')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select file_id, make_date(2026, 12, day) as business_date, feed, 'book-trades' as format,
              file_id::text as file_name, '' as sha256
          from (values (1, 11, null), (2, 14, null), (3, 14, null), (4, 15, null), (5, 14, 'other'))
              as files (file_id, day, feed)
      - input: ref('int_book_contents')
        format: csv
        rows: |
          file_id,service,row_count,names_participants,named_ids
          1,GSD,1,true,"{9501,9502}"
          1,GCF,1,false,
          1,NSCC,1,true,{0501}
          2,NSCC,1,true,{0501}
          3,GSD,1,true,{9501}
          4,GSD,1,false,
    expect:
      format: csv
      rows: |
        file_id,service,participant_ids
        1,GSD,"{9501,9502}"
        1,GCF,
        1,NSCC,{0501}
        2,NSCC,{0501}
        2,GCF,
        3,GSD,"{9501,9502}"
        4,GSD,
        4,GCF,
        4,NSCC,{0501}
        5,,

  - name: a_book_waits_for_a_file_unless_the_day_was_quiet
    model: int_books
    given:
      - {input: "source('ledger', 'calendar')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select format, make_date(2026, 12, day) as business_date, participant_id,
              true as is_format_certain
          from (
              values ('gsd-137', 14, '9501'), ('gsd-137', 14, '9502'), ('gsd-137', 15, '9501'),
                  ('nscc-03701', 14, null)
          ) as files (format, day, participant_id)
      - input: ref('int_book_coverage')
        format: sql
        rows: |
          select book.*, null::jsonb as stated, make_date(2026, 12, traded) as last_trade_date
          from (
              values (14, 'GSD', 14), (14, 'GCF', 11), (15, 'GSD', 15), (15, 'NSCC', 14),
                  (16, 'NSCC', 14)
          ) as given (file_id, service, traded),
          jsonb_populate_record(
              null::intermediate.int_books,
              to_jsonb(given) || jsonb_build_object('business_date', make_date(2026, 12, file_id))
          ) as book
    expect:
      format: csv
      rows: |
        file_id,service,is_awaiting_file
        14,GSD,false
        14,GCF,true
        15,GSD,true
        15,NSCC,false
        16,NSCC,true

  - name: a_row_that_settles_on_the_books_day_is_compared_too
    model: int_book_sides
    given:
      - &book
        input: ref('int_books')
        format: csv
        rows: |
          book_id,file_id,business_date,service,scope,quantity_unit,has_trade_date,has_contra_id,has_start_date,has_start_amount,other_books_ids
          1,1,2026-12-14,GSD,open,1,false,true,false,false,{9502}
      - {input: "ref('nscc__trades')", rows: []}
      - {input: "ref('int_nscc_unaccepted')", rows: []}
      - input: ref('int_book_nets')
        rows: [{file_id: 1, record_number: 16, row_count: 0}]
      - input: ref('stg_book__rows')
        format: sql
        rows: |
          select 1 as file_id, day as record_number, reference, false as is_rejected,
              'GSD' as service, 'BUY' as side, 'A' as cusip, 5.0 as quantity, 50.0 as amount,
              null::date as trade_date, make_date(2026, 12, day) as settlement_date,
              null as contra_id, null as participant_id, null::date as start_date,
              null::numeric as start_amount, null::text[] as shifted_cells
          from (values ('settled', 11), ('today', 14), ('tomorrow', 15), ('cancelled', 16))
              as given (reference, day)
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,xref,business_date,status_after,settlement_date
          GSD,9501,settled,2026-12-10,compared,2026-12-11
          GSD,9501,today,2026-12-14,compared,2026-12-14
          GSD,9501,later,2026-12-15,compared,2026-12-16
          GSD,9501,advised,2026-12-14,advisory,2026-12-15
          GSD,9502,in another book,2026-12-14,compared,2026-12-15
    expect:
      format: csv
      rows: |
        reference,is_ours,is_settling
        today,true,true
        tomorrow,true,false
        today,false,true

  - name: a_reference_that_plainly_agrees_is_only_counted
    model: int_book_sifted
    given:
      - input: ref('int_book_sides')
        format: sql
        rows: |
          select *, 1 as book_id, reference as pair_key, false as is_rejected, 0 as terms_digest,
              5 as quantity, '' as holder, null as participant_id, null as house_id,
              null::int as id_use, 1 as file_id, 1 as record_number, null as side, null as cusip,
              null as trade_date, null as settlement_date, null as contra_id, null as start_date,
              null as start_amount
          from (
              values ('same', true, 3, 50, false), ('same', false, 1, 50, false),
                  ('off', true, 1, 50, false), ('off', false, 1, 51, false),
                  ('settling', false, 1, 50, true)
          ) as given (reference, is_ours, row_count, amount, is_settling)
    expect:
      format: csv
      rows: |
        reference,is_plain,is_ours,row_count
        ,true,true,3
        ,true,false,1
        off,false,true,1
        off,false,false,1

  - name: rows_pair_by_any_reference_or_else_match_as_a_group
    model: int_book_pairs
    given:
      - *book
      - &tolerance
        input: source('tolerances', 'book_amount')
        rows: [{name: book_amount, amount: 1}]
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,transaction_id,id_use,event_number,xref,business_date
          GSD,9501,new,1,1,old,2026-12-11
      - input: ref('int_book_sifted')
        format: sql
        rows: |
          select *, 1 as book_id, '1  ' || reference as pair_key, false as is_plain,
              is_ours as has_ours, not is_ours as has_theirs, false as is_settling, 1 as row_count,
              '' as holder, '9501' as participant_id, reference as house_id, 1 as id_use,
              1 as file_id, 1 as record_number, quantity * 10 as amount, null::date as trade_date,
              date '2026-12-15' as settlement_date, '0777' as contra_id, null::date as start_date,
              null::numeric as start_amount, quantity is null as is_rejected
          from (
              values ('old', true, 'BUY', 'E', 5.0), ('new', false, 'BUY', 'E', 6),
                  ('a1', true, 'BUY', 'A', 5), ('a2', true, 'BUY', 'A', 5), ('split', false, 'BUY', 'A', 10),
                  ('b1', true, 'BUY', 'B', 5), ('short', false, 'BUY', 'B', 10),
                  ('spoilt', true, 'BUY', 'C', null), ('unread', false, 'BUY', 'C', 10),
                  ('sold', false, 'SELL', 'C', 10)
          ) as given (reference, is_ours, side, cusip, quantity)
    expect:
      format: csv
      rows: |
        reference,unit,is_matched,is_withheld
        old,1  old,false,false
        new,1  old,false,false
        a1,1  a1,true,false
        a2,1  a2,true,false
        split,1  split,true,false
        b1,1  b1,false,false
        short,1  short,false,false
        spoilt,1  spoilt,false,true
        unread,1  unread,false,true
        sold,1  sold,false,false

  - name: the_houses_trades_that_settle_on_the_books_day_are_not_missed
    model: int_book_pairs
    given:
      - *book
      - *tolerance
      - {input: "ref('int_trade_events')", rows: []}
      - input: ref('int_book_sifted')
        format: sql
        rows: |
          select *, 1 as book_id, reference as pair_key, false as is_plain, is_ours as has_ours,
              not is_ours as has_theirs, day = 14 as is_settling, false as is_rejected, 1 as row_count,
              '' as holder, '9501' as participant_id, null as house_id, null::int as id_use,
              1 as file_id, 1 as record_number, 'BUY' as side, 'A' as cusip, quantity * 10 as amount,
              null::date as trade_date, make_date(2026, 12, day) as settlement_date,
              '0777' as contra_id, null::date as start_date, null::numeric as start_amount
          from (
              values ('ticket', true, 5::numeric, 14), ('its twin', false, 5, 14), ('not listed', false, 6, 14),
                  ('ours alone', true, 7, 14),
                  ('order', true, 8, 15), ('order', false, 8, 15), ('order', false, 9, 14),
                  ('wrong day', true, 3, 15), ('wrong day', false, 3, 14)
          ) as given (reference, is_ours, quantity, day)
    expect:
      format: csv
      rows: |
        reference,quantity,is_matched
        ticket,5,true
        its twin,5,true
        ours alone,7,false
        order,8,false
        order,8,false
        wrong day,3,false
        wrong day,3,false

  - name: each_side_adds_up_and_a_term_that_differs_is_a_mismatch
    model: int_book_differences
    given:
      - *book
      - *tolerance
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select 2 as file_id, null::date as business_date, '' as file_name, '' as sha256
      - input: ref('int_book_pairs')
        format: sql
        rows: |
          select *, 1 as book_id, reference as unit, false as is_matched, false as is_withheld,
              1 as row_count, '' as holder, null as participant_id, null as house_id, 2 as file_id,
              1 as record_number, null::date as trade_date, null::date as settlement_date,
              '0777' as contra_id, null::date as start_date, null::numeric as start_amount
          from (
              values ('adds up', true, 'BUY', 'A', 5.0, 50.0), ('adds up', true, 'BUY', 'A', 5, 51),
                  ('adds up', false, 'REVR', 'A', 10, 100),
                  ('off', true, 'BUY', 'B', 5, 52), ('off', false, 'SELL', 'B', 5, 50),
                  ('mixed', true, 'BUY', 'A', 5, 50), ('mixed', true, 'BUY', 'B', 5, 50),
                  ('mixed', false, 'BUY', 'A', 5, 50), ('mixed', false, 'BUY', 'C', 5, 50),
                  ('ours', true, 'BUY', 'A', 5, 50)
          ) as given (reference, is_ours, side, cusip, quantity, amount)
    expect:
      format: csv
      rows: |
        outcome,our_reference,differing_fields,their_cusip,our_count,their_count
        all,,,,6,4
        mismatch,off,"{amount,side}",B,1,1
        mismatch,mixed,{cusip},C,2,2
        book_only,ours,{},,1,0
