unit_tests:
  - name: net_money_outranks_first_money_which_outranks_price
    model: fct_correspondent_trades
    given:
      - &no_answers {input: ref('fct_nscc_trades'), rows: []}
      - &no_days {input: ref('int_nscc_days'), rows: []}
      - &one_file
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, date '2026-12-16' as business_date
      - &all_read {input: ref('int_nscc_unread_records'), rows: []}
      - &corrections_replace
        input: source('settings', 'nscc_corrections')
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
      - *one_file
      - *all_read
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
      - *one_file
      - *all_read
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
      - input: source('settings', 'nscc_corrections')
        rows: [{name: setting nscc_corrections, value: add}]
      - *one_file
      - *all_read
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

  - name: an_acceptance_outranks_a_rejection_which_outranks_a_pend
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - *one_file
      - *all_read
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
          answers_file_id,answers_record_number,record_number,is_repeat,outcome,reason
          1,1,1,false,accepted,
          1,1,2,false,rejected,twice
          1,2,3,false,rejected,price
          1,2,4,false,pended,security
          1,3,5,false,pended,security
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

  - name: a_record_that_nscc_did_not_take_neither_acts_nor_is_acted_on
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - *one_file
      - *all_read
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
          answers_file_id,answers_record_number,outcome,is_repeat
          1,2,rejected,false
          1,3,pended,false
          1,5,pended,false
          1,7,rejected,false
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

  - name: an_accepted_record_counts_with_nsccs_terms
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - *one_file
      - *all_read
      - *no_days
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'same', 0), (2, 'quantity', 0), (3, 'money', 20), (4, 'unstated', 0),
                  (5, 'date', 0), (6, 'no money', 0), (7, 'twice', 0)
          ) as given (record_number, xref, net_amount),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              '{"file_id": 1, "submitter_id": "501", "quantity": 10, "price": 2,
              "settlement_date": "2026-12-15"}' || to_jsonb(given)
          ) as trade
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          answers_file_id,answers_record_number,outcome,is_repeat,quantity,settlement_amount,settlement_date
          1,1,accepted,false,10,20,2026-12-15
          1,1,accepted,true,10,20,2026-12-15
          1,2,accepted,false,1,2,2026-12-15
          1,3,accepted,false,10,21,2026-12-15
          1,4,accepted,false,10,21,2026-12-15
          1,5,accepted,false,10,20,2026-12-16
          1,6,accepted,false,10,0,2026-12-15
          1,7,accepted,false,10,20,2026-12-15
          1,7,accepted,false,10,20,2026-12-15
    expect:
      format: csv
      rows: |
        xref,house_quantity,house_amount,is_restated,differing_terms
        same,10,20,false,
        quantity,1,2,true,{quantity}
        money,10,21,true,{amount}
        unstated,10,21,true,
        date,10,20,true,{settlement_date}
        no money,10,20.00,false,
        twice,20,40,true,{quantity}

  - name: an_unanswered_copy_of_an_accepted_record_does_not_count
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - *one_file
      - *all_read
      - *no_days
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'A', 'original', 1), (2, 'A', 'correction', 2), (3, 'A', 'as_of', 1),
                  (4, 'A', 'correction', 2), (5, 'B', 'original', 1), (6, 'B', 'original', 2),
                  (7, 'rebooked', 'original', 1), (8, 'rebooked', 'reversal', 1),
                  (9, 'rebooked', 'original', 1), (10, null, 'original', 1), (11, null, 'original', 1)
          ) as given (record_number, xref, record_kind, quantity),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              '{"file_id": 1, "submitter_id": "501"}' || to_jsonb(given)
          ) as trade
      - input: ref('fct_nscc_trades')
        format: sql
        rows: |
          select answer.* from unnest(array[1, 2, 5, 7, 8, 10]) as number,
          jsonb_populate_record(null::marts.fct_nscc_trades, jsonb_build_object(
              'answers_file_id', 1, 'answers_record_number', number, 'outcome', 'accepted',
              'is_repeat', false
          )) as answer
    expect:
      format: csv
      rows: |
        record_number,status,is_counted
        1,superseded,true
        2,live,true
        3,live,false
        4,live,false
        5,live,true
        6,live,true
        7,reversed,true
        8,reversal,true
        9,live,true
        10,live,true
        11,live,true

  - name: what_only_our_edits_rejected_still_amends_and_is_amended
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - *one_file
      - *all_read
      - *no_days
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'A', 'correction', '2026-12-15'), (2, 'B', 'original', '2026-12-14'),
                  (3, 'C', 'correction', '2026-12-15')
          ) as given (record_number, xref, record_kind, business_date),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              '{"file_id": 2, "submitter_id": "501"}' || to_jsonb(given)
          ) as trade
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          file_id,record_number,business_date,participant_id,client_order_id,record_kind,market,outcome,is_repeat
          1,1,2026-12-14,0501,A,original,100,accepted,false
          1,2,2026-12-14,0501,B,correction,100,accepted,false
          1,3,2026-12-14,0501,C,original,010,accepted,false
    expect:
      format: csv
      rows: |
        xref,status,is_unmatched
        A,live,false
        B,superseded,false
        C,live,true

  - name: a_record_is_not_lost_while_its_answer_may_be_unreadable
    model: fct_correspondent_trades
    given:
      - *corrections_replace
      - *one_file
      - *no_answers
      - input: ref('int_nscc_days')
        format: sql
        rows: |
          select date '2026-12-14' + generate_series(0, 2) as business_date, true as is_complete
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'A', 'X', '2026-12-14'), (2, 'A', 'X', '2026-12-15'), (3, 'B', 'X', '2026-12-15'),
                  (4, 'mended', 'X', '2026-12-15'), (5, 'street', 'X', '2026-12-15'),
                  (6, null, 'X', '2026-12-15'), (7, null, 'Y', '2026-12-15'), (8, 'C', 'X', '2026-12-16')
          ) as given (record_number, xref, cusip, business_date),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              '{"file_id": 1, "submitter_id": "501"}' || to_jsonb(given)
          ) as trade
      - input: ref('int_nscc_unread_records')
        format: csv
        rows: |
          record_type,business_date,trade_date,client_order_id,cusip,market,is_garbled,is_mended
          UTC,2026-12-15,2026-12-14,A,X,100,false,false
          UTC,2026-12-15,,mended,X,100,false,true
          UTC,2026-12-15,,street,X,010,false,false
          UTC,2026-12-15,,,Y,,false,false
          UTC,2026-12-16,,,,,true,false
    expect:
      format: csv
      rows: |
        record_number,house_status,is_counted
        1,,true
        2,,false
        3,not_returned,false
        4,not_returned,false
        5,not_returned,false
        6,not_returned,false
        7,,true
        8,,true
