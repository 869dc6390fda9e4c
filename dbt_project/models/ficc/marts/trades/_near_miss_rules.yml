unit_tests:
  - name: a_trade_and_an_advisory_one_term_apart_name_each_other
    model: int_trade_near_misses
    given:
      - &on_the_14th
        input: ref('int_trade_events')
        rows: [{business_date: 2026-12-14}]
      - input: ref('int_trades')
        format: sql
        rows: |
          select trade.*
          from (
              values ('money', 'uncompared', '1', 'BUY', 5, 99, 495, '2026-12-15'),
                  ('MONEY', 'advisory', '1', 'SELL', 5, 99, 496, '2026-12-15'),
                  ('par', 'uncompared', '2', 'BUY', 5, 99, 495, '2026-12-15'),
                  ('PAR', 'advisory', '2', 'BUY', 6, 99, 594, '2026-12-15'),
                  ('price', 'uncompared', '3', 'BUY', 5, 99, 495, '2026-12-15'),
                  ('PRICE', 'advisory', '3', 'BUY', 5, 98, 490, '2026-12-15'),
                  ('day', 'uncompared', '4', 'BUY', 5, 99, 495, '2026-12-15'),
                  ('DAY', 'advisory', '4', 'BUY', 5, 99, 495, '2026-12-16'),
                  ('two terms', 'uncompared', '5', 'BUY', 5, 99, 495, '2026-12-15'),
                  ('TWO TERMS', 'advisory', '5', 'BUY', 6, 98, 588, '2026-12-15'),
                  ('side', 'uncompared', '6', 'BUY', 5, 99, 495, '2026-12-15'),
                  ('SIDE', 'advisory', '6', 'SELL', 5, 99, 495, '2026-12-15')
          ) as given (
              transaction_id, status, contra_id, transaction_type, quantity, price_or_rate, amount,
              settlement_date
          ),
          jsonb_populate_record(null::intermediate.int_trades, to_jsonb(given) || '{
              "service": "GSD", "participant_id": "1", "id_use": 1, "needs_attention": true, "has_terms": true
          }') as trade
    expect:
      format: csv
      rows: |
        transaction_id,probable_reference,probable_reason
        money,MONEY,"Only the amount differs: 495 in our trade, 496 in the advisory."
        MONEY,money,"Only the amount differs: 495 in our trade, 496 in the advisory."
        par,PAR,"Only the par differs, with the money that follows: 5 in our trade, 6 in the advisory."
        PAR,par,"Only the par differs, with the money that follows: 5 in our trade, 6 in the advisory."
        price,PRICE,"Only the price or rate differs, with the money that follows: 99 in our trade, 98 in the advisory."
        PRICE,price,"Only the price or rate differs, with the money that follows: 99 in our trade, 98 in the advisory."
        day,DAY,"Only the settlement date differs: 2026-12-15 in our trade, 2026-12-16 in the advisory."
        DAY,day,"Only the settlement date differs: 2026-12-15 in our trade, 2026-12-16 in the advisory."

  - name: with_a_third_as_near_no_trade_names_another
    model: int_trade_near_misses
    given:
      - *on_the_14th
      - input: ref('int_trades')
        format: sql
        rows: |
          select trade.*
          from (
              values ('torn', 'uncompared', '1', 'A', 5, null), ('BY PAR', 'advisory', '1', 'A', 6, null),
                  ('BY CUSIP', 'advisory', '1', 'B', 5, null),
                  ('one', 'uncompared', '2', 'A', 5, null), ('other', 'uncompared', '2', 'A', 7, null),
                  ('TORN', 'advisory', '2', 'A', 6, null),
                  ('ours', 'uncompared', '3', 'A', 5, null), ('THEIRS', 'advisory', '3', 'A', 6, '2026-12-15'),
                  ('EXPIRED', 'advisory', '3', 'A', 7, '2026-12-14'), ('done', 'compared', '3', 'A', 8, null)
          ) as given (transaction_id, status, contra_id, cusip, quantity, expires_on),
          jsonb_populate_record(null::intermediate.int_trades, to_jsonb(given) || '{
              "service": "GSD", "participant_id": "1", "id_use": 1, "needs_attention": true, "has_terms": true
          }') as trade
    expect:
      format: csv
      rows: |
        transaction_id,probable_reference,expires_on
        ours,THEIRS,2026-12-15
        THEIRS,ours,2026-12-15

  - name: a_trade_names_its_advisory_only_until_that_expires
    model: fct_trades
    overrides:
      macros: {latest_business_date: "date '2026-12-15'"}
    given:
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,id_use,transaction_id
          GSD,1,1,today
          GSD,1,1,tomorrow
      - input: ref('int_trade_near_misses')
        format: csv
        rows: |
          service,participant_id,id_use,transaction_id,probable_reference,expires_on
          GSD,1,1,today,A,2026-12-15
          GSD,1,1,tomorrow,B,2026-12-16
    expect:
      format: csv
      rows: |
        transaction_id,probable_reference
        today,
        tomorrow,B
