unit_tests:
  - name: a_trade_is_an_action_item_while_something_is_owed_on_it
    model: ficc__trade_states
    overrides: &on_monday_the_28th
      macros: {latest_business_date: "date '2026-12-28'", causes_since: "date '2026-01-01'"}
    given:
      - &no_near_misses {input: "ref('int_trade_near_misses')", rows: []}
      - &christmas
        input: source('ledger', 'calendar')
        rows: [{calendar_date: 2026-12-25, is_settlement_day: false}]
      - &no_records
        input: ref('int_trade_records')
        rows: []
      - input: ref('int_trades')
        format: csv
        rows: |
          transaction_id,needs_attention,status,expires_on,is_cancel_requested,has_terms,has_amounts,amount,deletion_date
          advised,true,advisory,2026-12-29,false,true,true,1,
          expired,true,advisory,2026-12-28,false,true,true,2,
          deleted,true,advisory,2026-12-28,false,true,true,2,2026-12-27
          doubted,true,uncompared,,true,true,true,3,
          mid-life,true,compared,,false,false,false,,
          well,false,compared,,false,true,true,5,
    expect:
      format: csv
      rows: |
        kind,reference,amount_at_stake,is_old
        trade_advisory,advised,1,false
        trade_advisory,expired,2,true
        trade_uncompared,doubted,3,false
        trade_cancel_requested,doubted,3,false
        trade_terms_missing,mid-life,,false

  - name: a_cancel_request_can_be_withdrawn_and_its_item_says_so
    model: ficc__trade_states
    overrides: *on_monday_the_28th
    given:
      - *no_near_misses
      - *christmas
      - *no_records
      - input: ref('int_trades')
        rows: [{needs_attention: true, status: compared, is_cancel_requested: true}]
    expect:
      rows:
        - what_to_do: >-
            The contra asked to cancel this trade. A request can be withdrawn with no record, so
            ask them first. Then cancel our side, or say that it stands.

  - name: a_trades_item_is_old_five_settlement_days_after_settlement
    model: ficc__trade_states
    overrides: *on_monday_the_28th
    given:
      - *no_near_misses
      - *christmas
      - *no_records
      - input: ref('int_trades')
        format: csv
        rows: |
          transaction_id,items_age_from,needs_attention,is_cancel_requested,has_terms,is_interest_break,last_event_date
          five-days,2026-12-18,true,true,true,false,2026-12-18
          sunday,2026-12-20,true,false,false,false,2026-12-18
          four-days,2026-12-21,true,true,false,true,2026-12-18
          year-9999,9999-12-31,true,true,true,false,2026-12-18
    expect:
      format: csv
      rows: |
        kind,reference,is_old
        trade_cancel_requested,five-days,true
        trade_terms_missing,sunday,true
        trade_cancel_requested,four-days,false
        trade_terms_missing,four-days,false
        repo_interest_break,four-days,false
        trade_cancel_requested,year-9999,false

  - name: a_deleted_trade_is_an_item_until_it_is_resubmitted
    model: ficc__trade_states
    overrides: *on_monday_the_28th
    given:
      - *no_near_misses
      - *christmas
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,transaction_id,xref,amount,items_age_from,deleted_on,deleted_at,deleted_record_number
          GSD,1,30-days,A,1,2026-11-27,2026-11-28,2026-11-28 17:00,5
          GSD,1,31-days,A,2,2026-11-27,2026-11-27,2026-11-27 17:00,5
          GSD,1,sent-again,B,3,,2026-12-14,2026-12-14 17:00,5
          GSD,1,not-sent-again,C,4,,2026-12-14,2026-12-14 17:00,5
      - input: ref('int_trade_records')
        format: csv
        rows: |
          service,participant_id,record_type,xref,event_at,record_number,is_rejected
          GSD,1,07,B,2026-12-14 17:00,6,false
          GSD,1,07,C,2026-12-14 17:00,4,false
          GSD,1,07,C,2026-12-15 17:00,2,true
          GSD,1,22,C,2026-12-15 17:00,3,false
          GSD,2,07,C,2026-12-15 17:00,2,false
          GCF,1,07,C,2026-12-15 17:00,2,false
    expect:
      format: csv
      rows: |
        kind,reference,amount_at_stake,opened_on,is_old
        trade_deleted,30-days,1,2026-11-28,false
        trade_deleted,31-days,2,2026-11-27,true
        trade_deleted,not-sent-again,4,2026-12-14,false

  - name: a_rejected_change_ages_with_its_trade_but_a_submission_does_not
    model: ficc__rejected_commands
    overrides: *on_monday_the_28th
    given:
      - *christmas
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,transaction_id,xref,is_contras_submission,status,items_age_from,amount
          GSD,1,00gone-1214,gone,false,compared,2026-12-18,1
          GSD,1,00kept-1214,kept,false,compared,2026-12-21,2
          GSD,1,00open-1214,open,false,uncompared,,3
          GSD,1,00bare-1214,bare,false,compared,,
          GSD,1,00past-1214,past,false,compared,2025-12-15,5
      - input: ref('fct_trade_rejects')
        format: csv
        rows: |
          service,participant_id,record_number,record_type,command,transaction_id,xref,business_date,is_resubmitted
          GSD,1,1,10,,00gone-1214,,2026-12-14,false
          GSD,1,2,34,MFY,,gone,2026-12-14,false
          GSD,1,3,09,REPL,,gone,2026-12-14,false
          GSD,1,4,09,INST,,gone,2026-01-05,false
          GSD,1,5,10,,,kept,2026-12-14,false
          GSD,1,6,35,,,open,2026-12-14,false
          GSD,1,7,10,,,past,2026-12-14,false
          GSD,1,8,10,,,unknown,2026-01-05,false
          GSD,1,9,09,INST,,sent-again,2026-12-14,true
    expect:
      format: csv
      rows: |
        record_number,is_old
        1,true
        2,true
        3,true
        4,false
        5,false
        6,false
        7,false
        8,true
