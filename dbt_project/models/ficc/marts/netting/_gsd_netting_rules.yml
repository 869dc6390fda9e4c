unit_tests:
  - name: a_fail_is_as_old_as_its_chain_and_a_new_original_starts_another
    model: fct_gsd_obligations
    given:
      - {input: ref('int_ficc_cycles'), rows: []}
      - &all_read {input: ref('int_ficc_unread_records'), rows: []}
      - input: ref('int_gsd_obligations')
        format: csv
        rows: |
          obligation_id,original_obligation_id,first_reported_on,settlement_date,is_fail
          A,A,2025-12-12,2025-12-15,false
          B,A,2025-12-15,2025-12-16,true
          C,A,2025-12-16,2025-12-17,true
          A,A,2026-12-11,2026-12-14,false
          D,A,2026-12-15,2026-12-16,true
          E,not loaded,2026-12-15,2026-12-16,true
    expect:
      format: csv
      rows: |
        obligation_id,failing_since
        A,
        B,2025-12-15
        C,2025-12-15
        A,
        D,2026-12-14
        E,2026-12-15

  - name: a_fail_ends_when_its_chain_goes_on_or_a_whole_1019_lacks_it
    model: fct_gsd_obligations
    given:
      - input: ref('int_ficc_cycles')
        format: csv
        rows: |
          file_id,source,participant_id,business_date
          1,GSD funds PM,1,2026-12-15
          2,GSD funds AM,2,2026-12-15
          3,GSD funds AM,1,2026-12-16
      - input: ref('int_ficc_unread_records')
        rows: [{file_id: 3, record_type: "18", cusip: unread}, {file_id: 3, record_type: "23"}]
      - input: ref('int_gsd_obligations')
        format: csv
        rows: |
          participant_id,obligation_id,original_obligation_id,cusip,first_reported_on,last_reported_on,is_fail,status
          1,continued,A,X,2026-12-14,2026-12-14,true,open
          1,its successor,A,X,2026-12-16,2026-12-16,true,open
          1,left out,B,X,2026-12-14,2026-12-14,true,open
          1,held,C,X,2026-12-14,2026-12-16,true,open
          1,in doubt,D,unread,2026-12-14,2026-12-14,true,open
    expect:
      format: csv
      rows: |
        obligation_id,status,closed_on,is_end_assumed
        continued,failed,2026-12-16,true
        its successor,open,,false
        left out,ended,2026-12-16,true
        held,open,,false
        in doubt,open,,false

  - name: a_cycle_opens_with_the_one_before_and_no_total_breaks
    model: fct_gsd_reconciliation
    given:
      - input: ref('int_ficc_cycles')
        format: csv
        rows: |
          service,participant_id,file_id,cycle,business_date,previous_date
          GSD,1,1,intraday,2026-12-24,2026-12-23
          GSD,1,2,end_of_day,2026-12-24,2026-12-24
          GSD,1,3,intraday,2026-12-28,2026-12-24
          GSD,1,4,intraday,2026-12-29,2026-12-28
      - *all_read
      - &within_a_dollar
        input: source('tolerances', 'gsd_reconciliation')
        rows: [{name: gsd_reconciliation, amount: 1}]
      - input: ref('fct_gsd_funds')
        format: csv
        rows: |
          file_id,opening_balance,next_day_tap,forward_mark_allocation,forward_mark_allocation_return,total_funds_obligation
          1,,,40,,70
          2,71,5,30,-42,64
          3,60,,,-30,30
      - input: ref('int_gsd_netted_legs')
        format: sql
        rows: |
          select 0 as file_id, '' as cusip, false as is_fail, 0 as quantity, 0 as contract_money
          where false
      - &no_obligations
        input: ref('stg_gsd__obligation_records')
        format: sql
        rows: |
          select 0 as file_id, 0 as record_number, '23' as record_type, '' as cusip,
              '' as clearance_type, 1 as direction, 0 as par, 0 as amount
      - input: ref('stg_gsd__positions')
        format: sql
        rows: |
          select 0 as file_id, 0 as record_number, '' as cusip, 0 as next_day_position,
              0 as fail_position, 0 as next_day_tap
          where false
    expect:
      format: csv
      rows: |
        file_id,check_name,reported,computed,is_break
        1,total_funds,70,40,false
        2,opening_balance,71,70,false
        2,mark_return,-42,-40,true
        2,tap_total,5,0,true
        2,total_funds,64,64,false
        3,opening_balance,60,64,true
        3,mark_return,-30,-30,false
        3,total_funds,30,30,false
        4,total_funds,0,0,false

  - name: cusips_reconcile_without_held_fails_and_a_fail_has_no_tap_check
    model: fct_gsd_reconciliation
    given:
      - &one_night
        input: ref('int_ficc_cycles')
        rows: [{service: GSD, file_id: 1, cycle: end_of_day}]
      - *all_read
      - *within_a_dollar
      - &no_funds
        input: ref('fct_gsd_funds')
        rows: []
      - input: ref('int_gsd_netted_legs')
        format: sql
        rows: |
          select 1 as file_id, *
          from (
              values ('A', false, 100, 98), ('A', false, -300, -290), ('F', true, 50, 49),
                  ('unreported', false, 10, 9)
          ) as legs (cusip, is_fail, quantity, contract_money)
      - input: ref('stg_gsd__obligation_records')
        format: sql
        rows: |
          select 1 as file_id, 2 as record_number, *
          from (
              values ('18', 'A', 'N', -1, 200, 199), ('23', 'A', null, 1, 500, null),
                  ('18', 'F', 'F', 1, 50, 49), ('18', 'F', 'H', 1, 70, 69)
          ) as records (record_type, cusip, clearance_type, direction, par, amount)
      - input: ref('stg_gsd__positions')
        format: sql
        rows: |
          select 1 as file_id, 3 as record_number, *
          from (values ('A', -200, 0, -7), ('F', 0, 50, 7))
              as positions (cusip, next_day_position, fail_position, next_day_tap)
    expect:
      format: csv
      rows: |
        check_name,cusip,reported,computed,is_break
        position,A,-200,-200,false
        position,F,0,0,false
        position,unreported,0,10,true
        obligations,A,-200,-200,false
        obligations,F,50,50,false
        tap,A,-7,-7,false
        tap,unreported,0,-9,true
        tap_total,,0,0,false
        total_funds,,0,0,false

  - name: a_side_that_needs_missing_terms_is_null_and_no_break
    model: fct_gsd_reconciliation
    given:
      - input: ref('int_ficc_cycles')
        rows: [{service: GSD, file_id: 1, cycle: end_of_day}, {service: GSD, file_id: 2, cycle: end_of_day}]
      - *all_read
      - *within_a_dollar
      - *no_funds
      - *no_obligations
      - input: ref('int_gsd_netted_legs')
        format: sql
        rows: |
          select false as is_fail, *
          from (values (1, 'A', 100, null), (1, 'A', 20, 19), (2, null, null, null))
              as legs (file_id, cusip, quantity, contract_money)
      - input: ref('stg_gsd__positions')
        format: sql
        rows: |
          select generate_series(1, 2) as file_id, 3 as record_number, 'A' as cusip,
              120 as next_day_position, 0 as fail_position, 0 as next_day_tap
    expect:
      format: csv
      rows: |
        file_id,check_name,computed,is_break
        1,position,120,false
        1,obligations,120,true
        1,tap,,false
        1,tap_total,0,false
        1,total_funds,0,false
        2,position,,false
        2,obligations,120,true
        2,tap,,false
        2,tap_total,0,false
        2,total_funds,0,false

  - name: nothing_is_checked_against_an_unreadable_netting_record
    model: fct_gsd_reconciliation
    given:
      - *one_night
      - *within_a_dollar
      - *no_funds
      - *no_obligations
      - input: ref('int_ficc_unread_records')
        rows:
          - {file_id: 1, record_type: "18", cusip: A}
          - {file_id: 1, record_type: "21", may_be_funds: true}
      - input: ref('int_gsd_netted_legs')
        format: sql
        rows: |
          select 0 as file_id, '' as cusip, false as is_fail, 0 as quantity, 0 as contract_money
          where false
      - input: ref('stg_gsd__positions')
        format: sql
        rows: |
          select 1 as file_id, 3 as record_number, unnest(array['A', 'B']) as cusip,
              0 as next_day_position, 120 as fail_position, 5 as next_day_tap
    expect:
      format: csv
      rows: |
        check_name,cusip,reported,computed,is_break
        position,A,0,0,false
        position,B,0,0,false
        obligations,A,,120,false
        obligations,B,0,120,true
        tap_total,,,10,false
        total_funds,,,,false
