unit_tests:
  - name: book_cancel_and_rebook_is_one_trade
    model: int_book_nets
    given:
      - &tolerance
        input: source('tolerances', 'book_amount')
        rows: [{name: book_amount, amount: 1}]
      - input: ref('stg_book__rows')
        format: sql
        rows: |
          select 1 as file_id, record_number, reference, side, abs(par) as quantity,
              sign(par) as quantity_sign, trim_scale(abs(par) * 99) as amount, sign(par) as amount_sign,
              make_date(2026, 12, day) as trade_date, true as is_side_stated, false as is_cancelled,
              false as is_rejected, 'GSD' as service, null as participant_id, 'A' as cusip,
              contra_id, null::date as settlement_date, null::date as start_date,
              null::numeric as start_amount
          from (
              values (1, 'by sign', 'BUY', 12.0, 14, 'c'), (2, 'by sign', 'BUY', 10, 11, 'c'),
                  (3, 'by sign', 'BUY', -10, 11, 'c'),
                  (4, 'by side', 'BUY', 10, 14, 'c'), (5, 'by side', 'SELL', 10, 14, 'c'),
                  (6, 'split', 'BUY', 10, 14, 'c'), (7, 'split', 'BUY', 10, 14, 'c'),
                  (8, 'two contras', 'BUY', 10, 14, 'c'), (9, 'two contras', 'SELL', 10, 14, 'd'),
                  (10, 'repo', 'BUY', 10, 14, 'c'), (11, 'repo', 'REPO', 10, 14, 'c'),
                  (12, 'turned', 'REPO', 10, 14, 'c'), (13, 'turned', 'REVR', 15, 14, 'c'),
                  (14, null, 'BUY', 7, 14, 'c'), (15, null, 'BUY', -7, 14, 'c'),
                  (16, null, 'BUY', 8, 14, 'c'), (17, null, 'SELL', 8, 14, 'c')
          ) as given (record_number, reference, side, par, day, contra_id)
    expect:
      format: csv
      rows: |
        record_number,row_count,side,quantity,amount
        1,3,BUY,12,1188
        2,0,,,
        3,0,,,
        4,0,,,
        5,0,,,
        12,0,,,
        13,2,REVR,5,495
        14,0,,,
        15,0,,,

  - name: a_sign_reverses_a_row_unless_usual_for_its_column_and_side
    model: int_book_nets
    given:
      - *tolerance
      - input: ref('stg_book__rows')
        format: sql
        rows: |
          select file_id, record_number, reference, side, abs(par) as quantity,
              sign(par) as quantity_sign, abs(money) as amount, sign(money) as amount_sign,
              file_id <> 4 as is_side_stated, false as is_cancelled, false as is_rejected,
              'GSD' as service, null as participant_id, 'A' as cusip, null as contra_id,
              null::date as trade_date, null::date as settlement_date, null::date as start_date,
              null::numeric as start_amount
          from (
              values
                  -- Sales are negative, and so is the money of purchases.
                  (1, 1, 'a', 'SELL', -5.0, 50.0), (1, 2, 'b', 'BUY', 5, -50),
                  (1, 3, 'c', 'SELL', -9, 90), (1, 4, 'c', 'SELL', 4, -40),
                  -- As many of one sign as of the other.
                  (2, 1, 'a', 'BUY', 5, -50), (2, 2, 'a', 'BUY', -5, 50),
                  -- Only the money is signed.
                  (3, 1, 'a', 'BUY', 5, 50), (3, 2, 'b', 'BUY', 5, 50), (3, 3, 'c', 'BUY', 5, -50),
                  -- The sign has given the side.
                  (4, 1, 'a', 'SELL', -5, 50), (4, 2, 'b', 'SELL', -5, 50), (4, 3, 'c', 'SELL', -5, -50)
          ) as given (file_id, record_number, reference, side, par, money)
    expect:
      format: csv
      rows: |
        file_id,record_number,side,quantity
        1,3,SELL,5
        1,4,,
        2,1,,
        2,2,,
        3,3,SELL,5

  - name: a_cancelled_row_is_left_out_unless_its_sign_reverses_another
    model: int_book_nets
    given:
      - *tolerance
      - input: ref('stg_book__rows')
        format: sql
        rows: |
          select 1 as file_id, record_number, reference, side, abs(par) as quantity,
              sign(par) as quantity_sign, abs(par) * 99 as amount, sign(par) as amount_sign,
              is_cancelled, true as is_side_stated, false as is_rejected, 'GSD' as service,
              null as participant_id, 'A' as cusip, null as contra_id, null::date as trade_date,
              null::date as settlement_date, null::date as start_date, null::numeric as start_amount
          from (
              values (1, 'alone', 'BUY', 10.0, true), (2, 'nothing to reverse', 'BUY', -10, true),
                  (3, 'reverses', 'BUY', 10, false), (4, 'reverses', 'BUY', -10, true),
                  (5, 'both marked', 'BUY', 10, true), (6, 'both marked', 'BUY', -10, true),
                  (7, 'both marked', 'BUY', 10, false),
                  (8, 'is reversed', 'BUY', 10, true), (9, 'is reversed', 'BUY', -10, false),
                  (10, 'is reversed', 'BUY', 12, false),
                  (11, 'wrong side', 'SELL', 10, true), (12, 'wrong side', 'BUY', 10, false)
          ) as given (record_number, reference, side, par, is_cancelled)
    expect:
      format: csv
      rows: |
        record_number,row_count,quantity
        1,0,
        2,0,
        3,0,
        4,0,
        5,0,
        6,0,
        8,0,
        9,0,
        10,3,12
        11,0,
