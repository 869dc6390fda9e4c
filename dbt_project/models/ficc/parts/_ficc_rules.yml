unit_tests:
  - name: a_rejected_record_is_old_five_days_after_settlement
    model: ficc__unread_items
    overrides:
      macros: {latest_business_date: "date '2026-12-28'", causes_since: "date '2026-01-01'"}
    given:
      - &no_blank_funds
        input: ref('ficc__blank_funds')
        format: sql
        rows: |
          select
              '' as action_item_id, '' as service, '' as participant_id,
              null::date as business_date, 0 as file_id, '' as file_name, 0 as record_number
          where false
      - input: source('ledger', 'calendar')
        rows: [{calendar_date: 2026-12-25, is_settlement_day: false}]
      - input: ref('int_ficc_unread_records')
        format: csv
        rows: |
          xref,has_own_item,is_trade_record,has_trade,business_date,ages_from,mended_on
          gone,true,true,true,2026-12-14,2026-12-18,
          kept,true,true,true,2026-01-05,2026-12-21,
          old and of no trade,true,true,false,2026-01-05,,
          mended,true,true,true,2026-12-14,,2026-12-15
          dropped,false,false,false,2026-12-14,,
          funds,true,false,false,2026-12-14,2026-12-15,
    expect:
      format: csv
      rows: |
        reference,is_old
        gone,true
        kept,false
        old and of no trade,true
        funds,false

  - name: uncompared_legs_are_unconfirmed_money_beside_the_amount
    model: ficc__payments
    given:
      - {input: ref('int_ficc_cycles'), rows: []}
      - {input: ref('fct_gsd_funds'), rows: []}
      - {input: ref('fct_funds_settlement'), rows: []}
      - input: ref('fct_net_positions')
        rows: [{service: GSD, settlement_date: 2026-12-15, net_amount: 1000}]
      - input: ref('int_trades')
        format: csv
        rows: |
          service,status,transaction_type,start_date,start_amount,settlement_date,amount
          GSD,uncompared,BUY,,,2026-12-15,7
          GSD,uncompared,REPO,2026-12-15,100,2026-12-16,101
          GSD,advisory,SELL,,,2026-12-15,50
    expect:
      format: csv
      rows: |
        settlement_date,amount,unconfirmed_to_pay,unconfirmed_to_receive
        2026-12-15,1000,7,100
        2026-12-16,,101,0

  - name: an_early_1018_is_not_final_until_the_1019_opens_on_it
    model: ficc__funds_doubts
    given:
      - {input: ref('int_ficc_unread_records'), rows: []}
      - *no_blank_funds
      - input: ref('int_ficc_cycles')
        format: csv
        rows: |
          file_id,participant_id,cycle,business_date,settles_on,created_at
          1,early,intraday,2026-12-14,2026-12-14,2026-12-14 15:29
          2,late,intraday,2026-12-14,2026-12-14,2026-12-14 15:30
          3,confirmed,intraday,2026-12-14,2026-12-14,2026-12-14 14:00
          4,contradicted,intraday,2026-12-14,2026-12-14,2026-12-14 14:00
          5,after midnight,intraday,2026-12-14,2026-12-14,2026-12-15 00:20
      - input: ref('fct_gsd_funds')
        format: csv
        rows: |
          file_id,participant_id,cycle,business_date,total_funds_obligation,opening_balance
          1,early,intraday,2026-12-14,5,
          2,late,intraday,2026-12-14,5,
          3,confirmed,intraday,2026-12-14,5,
          4,contradicted,intraday,2026-12-14,5,
          5,after midnight,intraday,2026-12-14,5,
          6,confirmed,end_of_day,2026-12-14,0,5
          7,contradicted,end_of_day,2026-12-14,0,6
    expect:
      rows:
        - {participant_id: early, standing: estimated}
        - {participant_id: contradicted, standing: estimated}

  - name: a_record_bears_on_its_dates_else_on_its_day_and_the_next
    model: ficc__trade_doubts
    given:
      - &no_holidays {input: "source('ledger', 'calendar')", rows: []}
      - &no_extra_days {input: ref('int_ficc_extra_days'), rows: []}
      - {input: ref('int_ficc_cycles'), rows: []}
      - {input: ref('int_trade_events'), rows: []}
      - input: ref('ficc__payments')
        format: sql
        rows: |
          select 'GSD trades' as source, 'GSD' as service, '1' as participant_id,
              date '2026-12-22' as settlement_date
      - input: ref('int_ficc_unread_records')
        format: csv
        rows: |
          service,participant_id,record_number,business_date,bears_on,transaction_type,settlement_date,leg_dates,mended_on
          GSD,1,1,2026-12-11,trades,BUY,2026-12-17,{2026-12-17},
          GSD,1,2,2026-12-11,trades,BUY,,{},
          GSD,1,3,2026-12-11,trades,BUY,,{},2026-12-14
          GSD,1,4,2026-12-11,,BUY,,{},
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,record_number,status,has_terms,has_amounts,start_date,start_amount,settlement_date
          GSD,1,5,compared,true,false,2026-12-14,100,2026-12-18
          GSD,1,6,cancelled,true,false,,,2026-12-18
    expect:
      format: csv
      rows: |
        record_number,settlement_date,standing
        1,2026-12-17,incomplete
        2,2026-12-11,incomplete
        2,2026-12-14,incomplete
        ,2026-12-22,estimated
        5,2026-12-18,incomplete

  - name: a_format_of_the_last_five_settlement_days_is_expected
    model: ficc__missing_files
    overrides:
      macros: {now: "timestamptz '2026-12-15 05:59 America/New_York'"}
    given:
      - *no_extra_days
      - input: source('ledger', 'calendar')
        format: sql
        rows: |
          select day::date as calendar_date, extract(isodow from day) < 6 as is_settlement_day,
              '{}'::text[] as settlement_exceptions
          from generate_series(date '2026-12-01', '2026-12-31', '1 day') as day
      - input: source('ledger', 'files')
        format: csv
        rows: |
          participant_id,format,business_date,status,is_format_certain
          left,gcf-754,2026-12-01,loaded,true
          tonight,gcf-754,2026-12-11,loaded,true
          tonight,gcf-752,2026-12-14,loaded,true
          moved,gsd-137,2026-12-09,loaded,true
          moved,gsd-1017,2026-12-10,refused,true
          moved,gsd-1017,2026-12-14,loaded,true
          moved,gsd-1018,2026-12-09,loaded,true
          moved,gsd-1019,2026-12-10,loaded,true
          moved,gsd-1019,2026-12-11,withdrawn,true
    expect:
      format: csv
      rows: |
        participant_id,format,business_date
        left,gcf-754,2026-12-02
        left,gcf-754,2026-12-03
        left,gcf-754,2026-12-04
        left,gcf-754,2026-12-07
        left,gcf-754,2026-12-08
        moved,gsd-137,2026-12-11
        moved,gsd-1019,2026-12-11
