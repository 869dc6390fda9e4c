unit_tests:
  - name: net_money_outranks_first_money_which_outranks_price
    model: fct_correspondent_trades
    given:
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
        record_number,status,ended_by_record_number
        1,reversal,
        2,reversed,7
        3,superseded,4
        4,reversed,6
        5,live,
        6,reversal,
        7,reversal,
        8,live,
        9,live,
        10,reversal,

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
      - input: source('ledger', 'changed_files')
        rows: []
    expect:
      format: csv
      rows: |
        file_id,weight,net_quantity,net_amount,trade_count,unpriced_count
        1,1,15,-150,2,0
        2,1,6,50,2,1
        2,-1,-10,100,-1,0
