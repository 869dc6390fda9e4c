unit_tests:
  - name: positions_reconcile_by_cusip_and_a_missing_side_is_zero
    model: fct_gcf_reconciliation
    given:
      - &files
        input: ref('int_ficc_cycles')
        format: csv
        rows: |
          service,participant_id,file_id,business_date
          GCF,1,1,2026-12-11
          GCF,1,2,2026-12-14
          GCF,1,4,2026-12-16
      - &revr_is_long
        input: source('settings', 'gcf_long_side')
        rows: [{name: setting gcf_long_side, value: REVR}]
      - &all_read
        input: ref('int_ficc_unread_records')
        rows: []
      - &within_a_dollar
        input: source('tolerances', 'gcf_reconciliation')
        rows: [{name: gcf_reconciliation, amount: 1}]
      - &no_funds
        input: ref('stg_gcf__funds')
        format: sql
        rows: |
          select 0 as file_id, 0 as record_number, 0 as opening_balance, 0 as next_day_tap,
              0 as misc_adjustment, 0 as forward_mark_allocation, 0 as collected_paid,
              0 as forward_mark_allocation_return, 0 as invoice_amount, 0 as margin_interest,
              0 as total_funds_obligation
      - input: ref('stg_gcf__netting_amounts')
        format: sql
        rows: |
          select 2 as file_id, 2 as record_number, 0 as tap, *
          from (
              values ('17', 'A', 'START LEG', 100), ('17', 'A', 'BETWEEN', -30),
                  ('17', 'A', 'END LEG', 500), ('20', 'A', null, 71), ('18', 'B', null, 9),
                  ('28', 'F', null, 40)
          ) as amounts (record_type, cusip, netting_status, amount)
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,cusip,status_after,transaction_type,start_amount,business_date,next_event_date
          GCF,1,F,forward_pending,REVR,50,2026-12-11,2026-12-16
          GCF,1,F,forward_pending,REPO,10,2026-12-14,2026-12-15
          GCF,1,F,forward_pending,REPO,999,2026-12-14,2026-12-14
          GSD,1,F,forward_pending,REPO,777,2026-12-14,
          GCF,1,F,netted,REVR,50,2026-12-16,
    expect:
      format: csv
      rows: |
        business_date,check_name,cusip,reported,computed,is_break
        2026-12-11,forward_position,F,0,50,true
        2026-12-14,forward_position,F,40,40,false
        2026-12-14,position,A,71,70,false
        2026-12-14,lock_up,A,0,71,true
        2026-12-14,lock_up,B,9,0,true
        2026-12-11,tap,,0,0,false
        2026-12-14,tap,,0,0,false
        2026-12-16,tap,,0,0,false
        2026-12-11,total_funds,,0,0,false
        2026-12-14,total_funds,,0,0,false
        2026-12-16,total_funds,,0,0,false

  - name: funds_add_up_and_open_with_the_previous_days_total
    model: fct_gcf_reconciliation
    given:
      - input: ref('int_ficc_cycles')
        format: csv
        rows: |
          service,participant_id,file_id,business_date,previous_date
          GCF,1,1,2026-12-11,2026-12-10
          GCF,1,2,2026-12-14,2026-12-11
          GCF,1,4,2026-12-16,2026-12-15
      - *revr_is_long
      - *all_read
      - input: source('tolerances', 'gcf_reconciliation')
        rows: [{name: gcf_reconciliation, amount: 0}]
      - input: ref('int_trade_events')
        rows: []
      - input: ref('stg_gcf__netting_amounts')
        format: sql
        rows: |
          select 1 as file_id, 2 as record_number, '20' as record_type, 'A' as cusip,
              null as netting_status, 0 as amount, unnest(array[3, -1]) as tap
      - input: ref('stg_gcf__funds')
        format: sql
        rows: |
          select 2 as record_number, 2 as next_day_tap, 4 as misc_adjustment,
              8 as forward_mark_allocation, -16 as forward_mark_allocation_return,
              32 as collected_paid, null::int as invoice_amount, 64 as margin_interest,
              1000 as forward_mark_collateral, *
          from (values (1, 1, 95), (2, 96, 189), (4, 0, 94))
              as funds (file_id, opening_balance, total_funds_obligation)
    expect:
      format: csv
      rows: |
        business_date,check_name,reported,computed,is_break
        2026-12-11,position,0,0,false
        2026-12-11,lock_up,0,0,false
        2026-12-11,tap,2,2,false
        2026-12-11,total_funds,95,95,false
        2026-12-14,opening_balance,96,95,true
        2026-12-14,tap,2,0,true
        2026-12-14,total_funds,189,190,true
        2026-12-16,tap,2,0,true
        2026-12-16,total_funds,94,94,false

  - name: gcf_long_side_sets_the_sign_of_computed_positions
    model: fct_gcf_reconciliation
    given:
      - &one_night
        input: ref('int_ficc_cycles')
        rows: [{service: GCF, participant_id: "1", file_id: 1, business_date: 2026-12-14}]
      - input: source('settings', 'gcf_long_side')
        rows: [{name: setting gcf_long_side, value: REPO}]
      - *all_read
      - *within_a_dollar
      - *no_funds
      - input: ref('stg_gcf__netting_amounts')
        format: sql
        rows: |
          select 1 as file_id, 2 as record_number, 0 as tap, null as netting_status, *
          from (values ('17', 'A', 100), ('20', 'A', -100), ('18', 'A', -100), ('28', 'F', 40))
              as amounts (record_type, cusip, amount)
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,cusip,status_after,transaction_type,start_amount,business_date
          GCF,1,F,forward_pending,REPO,40,2026-12-14
    expect:
      format: csv
      rows: |
        check_name,reported,computed,is_sign_reversed
        position,-100,-100,false
        lock_up,-100,-100,false
        forward_position,40,40,false
        tap,0,0,false
        total_funds,0,0,false

  - name: signs_are_reversed_only_if_every_position_of_the_day_is
    model: fct_gcf_reconciliation
    given:
      - *files
      - *revr_is_long
      - *all_read
      - *within_a_dollar
      - *no_funds
      - input: ref('stg_gcf__netting_amounts')
        format: sql
        rows: |
          select 2 as record_number, 0 as tap, null as netting_status, *
          from (
              values (1, '17', 'A', 100), (1, '20', 'A', -101), (1, '28', 'F', 40),
                  (1, '17', 'Z', 0), (2, '17', 'A', 100), (2, '20', 'A', -100), (2, '28', 'F', -40)
          ) as amounts (file_id, record_type, cusip, amount)
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,cusip,status_after,transaction_type,start_amount,business_date,next_event_date
          GCF,1,F,forward_pending,REPO,40,2026-12-11,2026-12-15
    expect:
      format: csv
      rows: |
        business_date,check_name,cusip,is_break,is_sign_reversed
        2026-12-11,position,A,true,true
        2026-12-11,position,Z,false,false
        2026-12-11,forward_position,F,true,true
        2026-12-11,lock_up,A,true,false
        2026-12-14,position,A,true,false
        2026-12-14,forward_position,F,false,false
        2026-12-14,lock_up,A,true,false
        2026-12-11,tap,,false,false
        2026-12-14,tap,,false,false
        2026-12-16,tap,,false,false
        2026-12-11,total_funds,,false,false
        2026-12-14,total_funds,,false,false
        2026-12-16,total_funds,,false,false

  - name: nothing_is_checked_against_an_unreadable_gcf_record
    model: fct_gcf_reconciliation
    given:
      - *one_night
      - *revr_is_long
      - *within_a_dollar
      - *no_funds
      - {input: ref('int_trade_events'), rows: []}
      - input: ref('int_ficc_unread_records')
        format: csv
        rows: |
          service,participant_id,file_id,business_date,record_type,bears_on,cusip,may_be_funds
          GCF,1,1,2026-12-14,21,funds,,true
          GCF,1,1,2026-12-14,17,trades,A,false
          GCF,1,9,2026-12-11,26,trades,F,false
      - input: ref('stg_gcf__netting_amounts')
        format: sql
        rows: |
          select 1 as file_id, 2 as record_number, 3 as tap, null as netting_status, *
          from (values ('20', 'A', 100), ('18', 'A', 100), ('28', 'F', 40), ('28', 'G', 40))
              as amounts (record_type, cusip, amount)
    expect:
      format: csv
      rows: |
        check_name,cusip,reported,computed,is_break
        position,A,100,,false
        lock_up,A,100,100,false
        forward_position,F,40,,false
        forward_position,G,40,0,true
        tap,,,3,false
        total_funds,,,,false
