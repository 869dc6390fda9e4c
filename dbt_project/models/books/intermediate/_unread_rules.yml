unit_tests:
  - name: no_break_is_claimed_while_the_houses_record_is_unreadable
    model: int_book_outcomes
    given:
      - &weekdays {input: "source('ledger', 'calendar')", rows: []}
      - &book
        input: ref('int_books')
        rows: [{file_id: 1, service: GSD, business_date: 2026-12-15}]
      - input: ref('int_book_unread_trades')
        format: sql
        rows: |
          select 'GSD' as service, '9501' as participant_id, make_date(2026, 12, day) as unread_from,
              make_date(2026, 12, mended) as mended_on, reference, house_id, may_be_new, cusip,
              null as contra_id, null::date as settlement_date
          from (
              values (14, null, 'named', null, true, 'A'), (14, null, null, 'id', false, null),
                  (14, 15, 'mended', null, true, null), (14, 16, 'mended later', null, true, null),
                  (16, null, 'unread later', null, true, null), (1, null, 'used again', null, true, null),
                  (14, null, 'garbled', null, true, 'B'), (14, null, 'matched', null, false, 'C'),
                  (14, null, 'not booked', null, true, 'D')
          ) as given (day, mended, reference, house_id, may_be_new, cusip)
      - input: ref('int_book_differences')
        format: sql
        rows: |
          select outcome.*
          from (
              values ('book_only', 'named', null, 'A'), ('book_only', 'its like', null, 'A'),
                  ('house_only', 'by its id', 'id', 'E'), ('book_only', 'mended', null, 'E'),
                  ('mismatch', 'mended later', null, 'E'), ('book_only', 'unread later', null, 'E'),
                  ('book_only', 'used again', null, 'E'), ('book_only', 'by its terms', null, 'B'),
                  ('house_only', 'its other half', null, 'B'), ('book_only', 'another', null, 'C'),
                  ('house_only', 'missed as well', null, 'D')
          ) as given (outcome, our_reference, house_id, our_cusip),
          jsonb_populate_record(
              null::intermediate.int_book_outcomes,
              to_jsonb(given) || '{"file_id": 1, "service": "GSD", "our_trade_date": "2026-12-14"}'
          ) as outcome
    expect:
      format: csv
      rows: |
        our_reference,outcome
        named,withheld
        its like,book_only
        by its id,withheld
        mended,book_only
        mended later,withheld
        unread later,book_only
        used again,book_only
        by its terms,withheld
        its other half,withheld
        another,book_only
        missed as well,house_only

  - name: a_record_of_which_nothing_is_known_may_be_any_trade_of_its_day
    model: int_book_outcomes
    given:
      - *weekdays
      - *book
      - input: ref('int_book_unread_trades')
        format: sql
        rows: |
          select 'GSD' as service, '9501' as participant_id, date '2026-12-14' as unread_from,
              null::date as mended_on, null as reference, null as house_id, true as may_be_new,
              null as cusip, null as contra_id, null::date as settlement_date
      - input: ref('int_book_differences')
        format: sql
        rows: |
          select outcome.*
          from (
              values ('of its day', '9501', '2026-12-14', '2026-12-18'), ('due', '9501', null, '2026-12-15'),
                  ('older', '9501', '2026-12-11', '2026-12-18'), ('newer', '9501', '2026-12-15', '2026-12-15'),
                  ('not its own', '9502', '2026-12-14', '2026-12-15')
          ) as given (our_reference, participant_id, our_trade_date, our_settlement_date),
          jsonb_populate_record(
              null::intermediate.int_book_outcomes,
              to_jsonb(given) || '{"file_id": 1, "service": "GSD", "outcome": "book_only"}'
          ) as outcome
    expect:
      format: csv
      rows: |
        our_reference,outcome
        of its day,withheld
        due,withheld
        older,book_only
        newer,book_only
        not its own,book_only
