unit_tests:
  - name: net_money_outranks_first_money_which_outranks_price
    model: fct_correspondent_trades
    given:
      - &no_answers {input: ref('fct_nscc_trades'), rows: []}
      - &no_days {input: ref('int_nscc_days'), rows: []}
      - &corrections_replace
        input: source('ledger', 'state')
        rows: [{name: setting nscc_corrections, value: replace}]
      - input: ref('stg_nscc__trades')
        format: sql
        # A table's row type supplies the columns that do not matter here, as nulls.
        rows: |
          select *, '' as sha256, array[null]::text[] as undecodable
          from json_populate_recordset(null::marts.fct_correspondent_trades, '[
            {"xref": "net", "net_amount": 3, "principal_amount": 2, "quantity": 1, "price": 1},
            {"xref": "first", "net_amount": 0, "principal_amount": 2, "quantity": 1, "price": 1},
            {"xref": "half up", "principal_amount": 0, "quantity": 1, "price": 10.005},
            {"xref": "bond", "stock_or_bond": "B", "net_amount": 0, "quantity": 1, "price": 99},
            {"xref": "bond, first", "stock_or_bond": "B", "principal_amount": 7}
          ]')
    expect:
      rows:
        - {xref: net, settlement_amount: 3}
        - {xref: first, settlement_amount: 2}
        - {xref: half up, settlement_amount: 10.01}
        - {xref: bond, settlement_amount: null}
        - {xref: "bond, first", settlement_amount: 7}

  - name: an_amendment_ends_the_latest_live_record_of_its_number
    model: fct_correspondent_trades
    given:
      - *no_answers
      - *no_days
      - *corrections_replace
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'A', 'X', 'reversal'), (2, 'A', 'X', 'original'),
                  (3, 'A', 'X', 'original'), (4, 'A', 'X', 'correction'), (5, 'B', 'X', 'original'),
                  (6, 'A', 'X', 'reversal'), (7, 'A', 'X', 'reversal'), (8, 'A', 'X', 'correction'),
                  (9, 'A', null, 'original'), (10, 'A', null, 'reversal')
          ) as given (record_number, submitter_id, xref, record_kind),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades, to_jsonb(given) || '{"file_id": 1}'
          ) as trade
    expect:
      format: csv
      rows: |
        record_number,status,ended_by_record_number,is_unmatched
        1,reversal,,true
        2,reversed,7,false
        3,superseded,4,false
        4,reversed,6,false
        5,live,,false
        6,reversal,,false
        7,reversal,,false
        8,live,,true
        9,live,,false
        10,reversal,,true

  - name: a_days_nscc_files_go_by_first_record_then_by_name
    model: fct_correspondent_trades
    given:
      - *no_answers
      - *no_days
      - *corrections_replace
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'a', 1, 'X', 'correction', 14), (2, 'b', 1, 'X', 'as_of', 14),
                  (1, 'a', 2, 'Y', 'original', 14), (1, 'a', 3, 'Y', 'correction', 14),
                  (2, 'b', 2, 'Y', 'original', 14),
                  (1, 'a', 4, 'Z', 'reversal', 14), (2, 'b', 3, 'Z', 'correction', 14),
                  (3, 'c', 1, 'Z', 'original', 14),
                  (1, 'a', 5, 'W', 'reversal', 14), (4, 'd', 1, 'W', 'original', 15)
          ) as given (file_id, file_name, record_number, xref, record_kind, day),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              to_jsonb(given)
              || jsonb_build_object('submitter_id', 'A', 'business_date', '2026-12-' || day)
          ) as trade
    expect:
      format: csv
      rows: |
        xref,file_name,status,ended_by_file_name,is_unmatched
        X,b,superseded,a,false
        X,a,live,,false
        Y,a,superseded,a,false
        Y,a,live,,false
        Y,b,live,,false
        Z,c,reversed,a,false
        Z,a,reversal,,false
        Z,b,live,,true
        W,a,reversal,,true
        W,d,live,,false

  - name: a_correction_that_adds_leaves_its_original_live
    model: fct_correspondent_trades
    given:
      - *no_answers
      - *no_days
      - input: source('ledger', 'state')
        rows: [{name: setting nscc_corrections, value: add}]
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'X', 'original'), (2, 'X', 'correction'), (3, 'X', 'reversal'),
                  (4, 'X', 'correction'),
                  (5, 'Y', 'original'), (6, 'Y', 'reversal'), (7, 'Y', 'correction')
          ) as given (record_number, xref, record_kind),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              to_jsonb(given) || '{"file_id": 1, "submitter_id": "A"}'
          ) as trade
    expect:
      format: csv
      rows: |
        record_number,status,ended_by_record_number,is_unmatched
        1,live,,false
        2,reversed,3,false
        3,reversal,,false
        4,live,,false
        5,reversed,6,false
        6,reversal,,false
        7,live,,true

  - name: nscc_positions_count_every_record_but_the_superseded
    model: correspondent_positions
    given:
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,ended_by_file_id,status,side,quantity,settlement_amount,submitter_id,cusip,settlement_date
          1,2,superseded,BUY,10,100,A,X,2026-12-15
          1,2,reversed,BUY,5,50,A,X,2026-12-15
          2,,reversal,SELL,5,50,A,X,2026-12-15
          2,,live,BUY,11,,A,X,2026-12-15
      - *no_answers
      - input: source('ledger', 'changed_files')
        rows: []
    expect:
      format: csv
      rows: |
        file_id,weight,net_quantity,net_amount,trade_count,unpriced_count
        1,1,15,-150,2,0
        2,1,6,50,2,1
        2,-1,-10,100,-1,0

  - name: an_acceptance_outranks_a_rejection_which_outranks_a_pend
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - input: ref('int_nscc_days')
        format: sql
        rows: |
          select * from (values (date '2026-12-14', true), ('2026-12-15', false))
              as days (business_date, is_complete)
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (values (1, 14), (2, 14), (3, 14), (4, 14), (5, 15), (6, 16)) as given (number, day),
          jsonb_populate_record(null::marts.fct_correspondent_trades, jsonb_build_object(
              'file_id', 1, 'record_number', number, 'business_date', '2026-12-' || day
          )) as trade
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          answers_file_id,answers_record_number,record_number,outcome,reason
          1,1,1,accepted,
          1,1,2,rejected,twice
          1,2,3,rejected,price
          1,2,4,pended,security
          1,3,5,pended,security
    expect:
      format: csv
      rows: |
        record_number,house_status,house_reason
        1,accepted,
        2,rejected,price
        3,pended,security
        4,not_returned,
        5,,
        6,,

  - name: a_record_that_nscc_rejected_neither_acts_nor_is_acted_on
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - *no_days
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'X', 'original'), (2, 'X', 'correction'), (3, 'X', 'reversal'),
                  (4, 'Y', 'original'), (5, 'Y', 'original'), (6, 'Y', 'correction'),
                  (7, 'Z', 'original'), (8, 'Z', 'reversal')
          ) as given (record_number, xref, record_kind),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              to_jsonb(given) || '{"file_id": 1, "submitter_id": "A"}'
          ) as trade
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          answers_file_id,answers_record_number,outcome
          1,2,rejected
          1,3,rejected
          1,5,rejected
          1,7,rejected
    expect:
      format: csv
      rows: |
        record_number,status,ended_by_record_number,is_unmatched
        1,live,,false
        2,live,,false
        3,reversal,,false
        4,superseded,6,false
        5,live,,false
        6,live,,false
        7,live,,false
        8,reversal,,true

  - name: positions_lose_what_nscc_rejected_and_gain_the_streets_trades
    model: correspondent_positions
    given:
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,house_status,side,quantity,settlement_amount,submitter_id,cusip,settlement_date
          1,accepted,BUY,1,10,501,X,2026-12-15
          1,pended,BUY,2,20,501,X,2026-12-15
          1,not_returned,BUY,4,40,501,X,2026-12-15
          1,rejected,BUY,8,80,501,X,2026-12-15
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          file_id,answers_file_id,outcome,side,quantity,settlement_amount,participant_id,cusip,settlement_date
          2,1,accepted,BUY,1,10,0501,X,2026-12-15
          2,,accepted,SELL,16,160,0501,X,2026-12-15
          2,,pended,SELL,32,320,0501,X,2026-12-15
          2,,rejected,SELL,64,640,0501,X,2026-12-15
      - input: source('ledger', 'changed_files')
        rows: []
    expect:
      rows:
        - {file_id: 1, participant_id: "0501", net_quantity: 7, net_amount: -70}
        - {file_id: 2, participant_id: "0501", net_quantity: -16, net_amount: 160}
