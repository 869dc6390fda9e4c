unit_tests:
  - name: an_advisory_is_expired_once_its_day_of_expiry_is_loaded
    model: fct_trades
    overrides: &on_the_15th
      macros: {latest_business_date: "date '2026-12-15'"}
    given:
      - &no_near_misses {input: "ref('int_trade_near_misses')", rows: []}
      - input: ref('int_trades')
        format: csv
        rows: |
          transaction_id,status,expires_on
          today,advisory,2026-12-15
          tomorrow,advisory,2026-12-16
          never,advisory,
    expect:
      format: csv
      rows: |
        transaction_id,status
        today,expired
        tomorrow,advisory
        never,advisory

  - name: a_replacement_links_by_reference_to_the_trade_that_it_replaced
    model: fct_trades
    overrides: *on_the_15th
    given:
      - *no_near_misses
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,transaction_id,status,submitted_xref,xref,submitted_at,submitted_record_number,is_replacement,is_contras_submission
          GSD,1,mid-life,replaced,,A,-infinity,,false,false
          GSD,1,renamed,replaced,A,B,2026-12-14,2,true,false
          GSD,1,third,replaced,B,B,2026-12-14,5,true,false
          GSD,1,fourth,compared,B,B,2026-12-15,2,true,false
          GSD,1,new-instruction,compared,A,A,2026-12-16,2,false,false
          GSD,1,contras,replaced,,C,-infinity,,false,true
          GSD,1,ours,compared,C,C,2026-12-16,3,true,false
    expect:
      format: csv
      rows: |
        transaction_id,replaces_transaction_id,replaced_by_transaction_id
        mid-life,,renamed
        renamed,mid-life,third
        third,renamed,fourth
        fourth,third,
        new-instruction,,
        contras,,
        ours,,

  - name: an_event_lists_the_terms_that_it_changed
    model: fct_trade_events
    given:
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,transaction_id,id_use,event_number,xref,amount
          GSD,1,T,1,1,A,
          GSD,1,T,1,2,B,10
          GSD,1,T,1,3,B,10.00
          GSD,1,T,2,1,C,99
    expect:
      rows:
        - {trade_id: "GSD:1:T:1", event_number: 1, changed_fields: "{}"}
        - {trade_id: "GSD:1:T:1", event_number: 2, changed_fields: "{xref,amount}"}
        - {trade_id: "GSD:1:T:1", event_number: 3, changed_fields: "{}"}
        - {trade_id: "GSD:1:T:2", event_number: 1, changed_fields: "{}"}

  - name: a_reject_is_resubmitted_by_a_later_07_with_its_reference
    model: fct_trade_rejects
    given:
      - &one_file
        input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, '1' as participant_id,
              date '2026-12-14' as business_date, timestamp '2026-12-14 17:00' as created_at
      - input: ref('stg_ficc__command_rejects')
        format: sql
        rows: |
          select 'GSD' as service, 1 as file_id, 5 as record_number, '09' as record_type, 0 as digest,
              null as transaction_id, null as cusip, null as contra_id, null as error_fields,
              null as command, null as amount_text, null as start_amount_text,
              null as quantity_text,
              unnest(array['next-day', 'same-file', 'before', 'advisory', 'gcf']) as xref
      - input: ref('int_trade_records')
        format: csv
        rows: |
          service,participant_id,transaction_id,record_type,xref,event_at,record_number,is_rejected
          GSD,1,T1,07,next-day,2026-12-15 17:00,2,false
          GSD,1,T2,07,same-file,2026-12-14 17:00,6,false
          GSD,1,T3,07,before,2026-12-14 17:00,4,false
          GSD,1,T4,22,advisory,2026-12-15 17:00,3,false
          GCF,1,T5,07,gcf,2026-12-15 17:00,2,false
    expect:
      format: csv
      rows: |
        xref,is_resubmitted
        next-day,true
        same-file,true
        before,false
        advisory,false
        gcf,false

  - name: a_rejects_stake_is_its_amount_else_start_amount_else_par
    model: fct_trade_rejects
    given:
      - *one_file
      - input: ref('int_trade_records')
        rows: []
      - input: ref('stg_ficc__command_rejects')
        format: sql
        rows: |
          select 'GSD' as service, 1 as file_id, 5 as record_number, '09' as record_type, 0 as digest,
              null as transaction_id, null as cusip, null as contra_id, null as error_fields,
              null as command, *
          from (
              values ('amount', '1,000.50', '2', '3'), ('start', null, '200000000', '3'),
                  ('par', '1,0O0.00', '#VALUE!', '3,000,000'), ('zero', '0.00', null, '3'),
                  ('padded', '0000995000.5', null, null), ('point', '25.', null, null),
                  ('signed', '-$ 1,250.00', null, null), ('trailing', '.75-', null, null),
                  ('in-doubt', '1000,50', '1.000.000', '5M'), ('no-digits', '.', '$', '-')
          ) as echoes (xref, amount_text, start_amount_text, quantity_text)
    expect:
      format: csv
      rows: |
        xref,amount
        amount,1000.50
        start,200000000.00
        par,3000000.00
        zero,3.00
        padded,995000.50
        point,25.00
        signed,1250.00
        trailing,0.75
        in-doubt,
        no-digits,

  - name: positions_count_compared_trades_and_both_legs_of_a_repo
    model: fct_net_positions
    given:
      - input: ref('correspondent_positions')
        rows: []
      - input: ref('int_trades')
        format: csv
        rows: |
          cusip,status,has_terms,transaction_type,start_date,settlement_date,quantity,start_amount,amount
          cash,compared,true,BUY,,2026-12-15,100,,99
          cash,compared,true,SELL,,2026-12-15,30,,31
          cash,compared,true,BUY,,2026-12-15,5,,
          cash,uncompared,true,BUY,,2026-12-15,1000,,1000
          cash,cancelled,true,BUY,,2026-12-15,1000,,1000
          cash,compared,false,,,2026-12-15,,,1000
          revr,netted,true,REVR,2026-12-14,2026-12-15,100,98,99
          repo,forward_pending,true,REPO,2026-12-14,2026-12-15,100,98,99
    expect:
      format: csv
      rows: |
        cusip,settlement_date,net_quantity,net_amount,trade_count,unpriced_count
        cash,2026-12-15,75,-68,3,1
        revr,2026-12-14,100,-98,1,0
        revr,2026-12-15,-100,99,1,0
        repo,2026-12-14,-100,98,1,0
        repo,2026-12-15,100,-99,1,0

  - name: a_superseded_nscc_record_leaves_no_position_and_no_zero_amount
    model: fct_net_positions
    given:
      - input: ref('int_trades')
        rows: []
      - input: ref('correspondent_positions')
        format: csv
        rows: |
          cusip,net_quantity,net_amount,trade_count,unpriced_count
          gone,10,-50,1,0
          gone,-10,50,-1,0
          bond,30,-50,2,1
          bond,-10,50,-1,0
    expect:
      rows:
        - {service: NSCC, cusip: bond, net_quantity: 20, net_amount: null, trade_count: 1}
