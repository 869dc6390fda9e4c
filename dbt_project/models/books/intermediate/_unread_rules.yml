unit_tests:
  - name: a_record_is_a_blind_spot_from_its_day_until_it_is_mended
    model: int_book_blind_spots
    given:
      - input: ref('int_books')
        rows: [{file_id: 1, service: GSD, business_date: 2026-12-15}]
      - input: ref('int_book_unread_trades')
        format: sql
        rows: |
          select service, reference, make_date(2026, 12, day) as unread_from,
              make_date(2026, 12, mended) as mended_on
          from (
              values ('GSD', 'unread', 15, null), ('GSD', 'mended', 14, 15),
                  ('GSD', 'mended later', 14, 16), ('GSD', 'unread later', 16, null),
                  ('GCF', 'of another service', 14, null)
          ) as given (service, reference, day, mended)
    expect:
      rows: [{reference: unread}, {reference: mended later}]

  - name: no_break_is_claimed_while_the_houses_record_is_unreadable
    model: int_book_outcomes
    given:
      - &weekdays {input: "source('ledger', 'calendar')", rows: []}
      - input: ref('int_book_blind_spots')
        format: sql
        rows: |
          select 1 as file_id, 'GSD' as service, '9501' as participant_id,
              make_date(2026, 12, day) as unread_from, reference, house_id, may_be_new, cusip,
              null as contra_id, null::date as settlement_date
          from (
              values (14, 'named', null, true, 'A'), (14, null, 'id', false, null),
                  (14, 'differs', null, true, null), (1, 'used again', null, true, null),
                  (14, 'garbled', null, true, 'B'), (14, 'matched', null, false, 'C'),
                  (14, 'not booked', null, true, 'D')
          ) as given (day, reference, house_id, may_be_new, cusip)
      - input: ref('int_book_differences')
        format: sql
        rows: |
          select outcome.*
          from (
              values ('book_only', 'named', null, 'A'), ('book_only', 'its like', null, 'A'),
                  ('house_only', 'by its id', 'id', 'E'), ('mismatch', 'differs', null, 'E'),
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
        differs,withheld
        used again,book_only
        by its terms,withheld
        its other half,withheld
        another,book_only
        missed as well,house_only

  - name: a_record_of_which_nothing_is_known_may_be_any_trade_of_its_day
    model: int_book_outcomes
    given:
      - *weekdays
      - input: ref('int_book_blind_spots')
        format: sql
        rows: |
          select 1 as file_id, 'GSD' as service, '9501' as participant_id, true as may_be_new,
              date '2026-12-14' as unread_from, null as reference, null as house_id,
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
