models:
  - name: ficc__kinds
    description: The kinds of item about GSD and GCF.

  - name: ficc__items
    description: All of FICC's items.

  - name: ficc__rejects
    description: FICC's records that cannot be read.

  - name: ficc__trade_items
    description: >-
      The items about trades, with their ids and what an unreadable record changes of their
      advice.

  - name: ficc__trade_states
    description: The items that follow from a trade's status and terms.

  - name: ficc__rejected_commands
    description: The commands that FICC rejected, and that were not sent again.

  - name: ficc__unread_items
    description: FICC's rejected records that nothing has made good.

  - name: ficc__fails
    description: GSD's open fails.

  - name: ficc__breaks
    description: The breaks of both reconciliations.

  - name: ficc__break_items
    description: Those breaks, with a past day's taken together.

  - name: ficc__repeats
    description: The files alike whose records do not count twice.

unit_tests:
  - name: a_fail_stays_an_item_while_its_next_18_cannot_be_read
    model: ficc__fails
    overrides:
      macros: {latest_business_date: "date '2026-12-15'", causes_since: "date '2026-01-01'"}
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 9 as file_id, 'gsd-1019' as format, '3' as participant_id,
              date '2026-12-16' as business_date
      - input: ref('int_ficc_unread_records')
        rows:
          - {service: GSD, participant_id: "1", business_date: 2026-12-15, record_type: "18"}
          - {service: GSD, participant_id: "3", business_date: 2026-12-15, record_type: "18"}
      - input: ref('fct_gsd_obligations')
        format: csv
        rows: |
          participant_id,obligation_id,original_obligation_id,is_fail,status,first_reported_on,closed_on
          1,unread,A,true,failed,2026-12-14,2026-12-15
          1,cleared,B,true,cleared,2026-12-14,2026-12-15
          1,followed,C,true,failed,2026-12-14,2026-12-15
          1,its successor,C,true,open,2026-12-15,
          3,in no later 1019,E,true,failed,2026-12-14,2026-12-15
          2,of another,D,true,failed,2026-12-14,2026-12-15
    expect:
      rows: [{reference: unread}, {reference: its successor}]

  - name: reversed_signs_are_one_item_that_names_the_setting
    model: ficc__breaks
    overrides:
      macros: {listed_since: "date '2026-11-15'", causes_since: "date '2026-01-01'"}
    given:
      - {input: ref('fct_gsd_reconciliation'), rows: []}
      - input: ref('fct_gcf_reconciliation')
        format: csv
        rows: |
          participant_id,business_date,check_name,difference,is_break,is_sign_reversed
          1,2026-11-13,position,900,true,true
          1,2026-12-14,position,500,true,true
          1,2026-12-15,position,-200,true,true
          1,2026-12-15,forward_position,80,true,true
          1,2026-12-14,tap,-7,true,false
          1,2026-12-14,lock_up,0,false,false
    expect:
      format: csv
      rows: |
        kind,reference,amount_at_stake,opened_on
        gcf_break,gcf_long_side,280,2026-12-14
        gcf_break,tap,7,2026-12-14

  - name: a_past_days_breaks_are_one_item_for_each_participant_and_check
    model: ficc__break_items
    overrides:
      macros: {latest_business_date: "date '2026-12-15'"}
    given:
      - input: source('ledger', 'items')
        rows:
          - {action_item_id: closed, kind: gsd_break, state: closed}
          - {action_item_id: "a985159d957f2b09", kind: gsd_break, state: open}  # C's, when it was one of two
      - input: ref('ficc__breaks')
        format: sql
        rows: |
          select *, cusip as action_item_id, 'GSD' as service, 'gsd_break' as kind,
              '' as what_to_do, 1 as file_id, '' as file_name, 1 as record_number
          from (
              values ('1', 'tap', date '2026-12-14', 'A', 1), ('1', 'tap', '2026-12-14', 'B', 2),
                  ('1', 'tap', '2026-12-14', 'closed', 4), ('2', 'tap', '2026-12-14', 'C', 8),
                  ('1', 'position', '2026-12-14', 'D', 16),
                  ('1', 'tap', '2026-12-15', 'E', 32), ('1', 'tap', '2026-12-15', 'F', 64)
          ) as breaks (participant_id, reference, opened_on, cusip, amount_at_stake)
    expect:
      format: csv
      rows: |
        cusip,amount_at_stake,merged_into
        A,1,ac2b02dbcd76e65c
        B,2,ac2b02dbcd76e65c
        ,3,
        closed,4,
        C,8,a985159d957f2b09
        ,8,
        D,16,
        E,32,
        F,64,
