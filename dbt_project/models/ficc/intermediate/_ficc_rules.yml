unit_tests:
  - name: a_day_with_funds_or_an_obligation_due_is_a_settlement_day
    model: int_ficc_extra_days
    given:
      - &good_friday
        input: source('ledger', 'calendar')
        format: csv
        rows: |
          calendar_date,is_settlement_day
          2026-04-02,true
          2026-04-03,false
          2026-04-04,false
          2026-05-25,false
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select file_id as load_id, *
          from (
              values (1, 'gsd-1019', date '2026-04-02', true), (2, 'gcf-754', '2026-04-03', true),
                  (3, 'gcf-754', '2026-04-03', false), (4, 'gsd-1017', '2026-04-03', true)
          ) as files (file_id, format, business_date, is_format_certain)
      - {input: "source('gsd_1018', '50')", rows: []}
      - input: ref('stg_ficc__due_dates')
        format: sql
        rows: |
          select 1 as load_id, unnest('{2026-04-03,2026-04-04,2026-05-25}'::date[]) as settlement_date
    expect:
      rows:
        - {file_id: 1, service: GSD, calendar_date: 2026-04-03}
        - {file_id: 2, service: GCF, calendar_date: 2026-04-03}

  - name: funds_settle_on_the_next_day_that_calendar_or_files_open
    model: int_ficc_cycles
    given:
      - *good_friday
      - input: ref('int_ficc_extra_days')
        rows: [{service: GSD, calendar_date: 2026-04-03}]
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 0 as file_id, 0 as load_id, 'f' as file_name, '1' as participant_id,
              null::timestamp as created_at, true as is_format_certain, *
          from (
              values ('gsd-1019', date '2026-04-02'), ('gsd-1019', '2026-04-03'),
                  ('gsd-1018', '2026-04-06'), ('gcf-754', '2026-04-02'), ('gcf-754', '2026-04-06')
          ) as files (format, business_date)
    expect:
      format: csv
      rows: |
        source,business_date,settles_on,previous_date
        GSD funds AM,2026-04-02,2026-04-03,2026-04-02
        GSD funds AM,2026-04-03,2026-04-06,2026-04-03
        GSD funds PM,2026-04-06,2026-04-06,2026-04-03
        GCF funds,2026-04-02,2026-04-06,2026-04-01
        GCF funds,2026-04-06,2026-04-07,2026-04-02

  - name: a_record_counts_as_often_as_in_the_file_that_has_it_most
    model: int_ficc_repeated_records
    given:
      - input: ref('int_trade_records')
        format: csv
        rows: |
          service,participant_id,transaction_id,business_date,event_at,file_id,record_number,digest,is_rejected
          GSD,1,A,2026-12-14,2026-12-14 12:00,1,1,7,false
          GSD,1,A,2026-12-14,2026-12-14 13:00,2,1,7,false
          GSD,1,A,2026-12-14,2026-12-14 13:00,2,2,7,false
          GSD,1,A,2026-12-15,2026-12-15 13:00,3,1,7,false
          GSD,2,A,2026-12-14,2026-12-14 13:00,4,1,7,false
          GSD,1,B,2026-12-14,2026-12-14 12:00,1,2,8,false
          GSD,1,B,2026-12-14,2026-12-14 13:00,2,3,8,false
    expect:
      rows: [{file_id: 1, record_number: 1}, {file_id: 2, record_number: 3}]

  - name: an_unreadable_record_finds_its_trade_by_id_or_reference
    model: int_ficc_unread_records
    given:
      - &no_holidays {input: "source('ledger', 'calendar')", rows: []}
      - &one_file
        input: source('ledger', 'files')
        rows:
          - {file_id: 1, load_id: 1, format: gsd-1019, status: loaded, participant_id: "1", business_date: 2026-12-14, records_rejected: 9, records_dropped: 1}
      - &no_gsd_funds {input: ref('stg_gsd__funds'), format: sql, rows: select 0 as load_id}
      - &no_gcf_funds {input: ref('stg_gcf__funds'), format: sql, rows: select 0 as load_id}
      - &no_others
        input: ref('stg_ficc__unread_records')
        format: sql
        rows: |
          select 0 as load_id, 0 as record_number, '' as record_type, '' as xref, '' as cusip,
              '' as transaction_id, null::date as settlement_date, 0 as amount
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,transaction_id,xref,is_contras_submission,amount
          GSD,1,advised,C,true,1
          GSD,1,000001-1214,X,false,5
      - input: ref('int_trade_records')
        format: csv
        rows: |
          service,participant_id,file_id,transaction_id,xref,record_type,business_date,is_rejected,quantity,price_or_rate,price_method
          GSD,1,1,000001-1214,,03,2026-12-14,true,,,
          GSD,1,1,garbled,X,33,2026-12-14,true,,,
          GSD,1,1,,C,07,2026-12-14,true,1000,99.5,P
    expect:
      format: csv
      rows: |
        transaction_id,xref,amount
        000001-1214,,5
        000001-1214,X,5
        ,C,995.00

  - name: a_record_bears_on_funds_obligations_trades_or_nothing
    model: int_ficc_unread_records
    given:
      - *no_holidays
      - *one_file
      - *no_gsd_funds
      - *no_gcf_funds
      - {input: ref('int_trades'), rows: []}
      - input: ref('stg_ficc__unread_records')
        format: sql
        rows: |
          select 1 as load_id, 0 as record_number, unnest('{21,18,09,NULL}'::text[]) as record_type,
              '' as xref, '' as cusip, '' as transaction_id, null::date as settlement_date, 0 as amount
      - input: ref('int_trade_records')
        rows:
          - {file_id: 1, is_rejected: true, record_type: "17"}
          - {file_id: 1, is_rejected: true, record_type: "39"}
    expect:
      format: csv
      rows: |
        record_type,bears_on,may_be_funds,has_own_item
        21,funds,true,true
        18,obligations,false,true
        09,,false,true
        ,trades,true,false
        17,trades,false,true
        39,,false,true

  - name: a_later_record_with_the_terms_makes_an_unreadable_one_good
    model: int_ficc_unread_records
    given:
      - *no_holidays
      - *one_file
      - *no_gsd_funds
      - *no_gcf_funds
      - *no_others
      - {input: ref('int_trades'), rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          service,participant_id,file_id,transaction_id,record_type,business_date,event_at,record_number,is_rejected,cusip,settlement_date,amount
          GSD,1,1,termed-1214,07,2026-12-14,2026-12-14,1,true,,,
          GSD,1,2,termed-1214,02,2026-12-15,2026-12-15,9,false,A,2026-12-17,5
          GSD,1,1,netted-1214,07,2026-12-14,2026-12-14,2,true,,,
          GSD,1,2,netted-1214,17,2026-12-15,2026-12-15,8,false,,,
          GSD,1,1,before-1214,07,2026-12-14,2026-12-14,3,false,A,2026-12-17,5
          GSD,1,1,before-1214,02,2026-12-14,2026-12-14,4,true,,,
          GSD,1,1,undone-1214,02,2026-12-14,2026-12-14,5,true,,,
          GSD,1,2,undone-1214,03,2026-12-15,2026-12-15,7,false,,,
          GSD,1,1,cancel-1214,03,2026-12-14,2026-12-14,6,true,,,
          GSD,1,2,cancel-1214,27,2026-12-14,2026-12-15,6,false,A,2026-12-17,5
    expect:
      format: csv
      rows: |
        transaction_id,mended_on
        termed-1214,2026-12-15
        netted-1214,
        before-1214,
        undone-1214,2026-12-15
        cancel-1214,

  - name: an_unreadable_records_item_ages_from_its_trades_settlement
    model: int_ficc_unread_records
    given:
      - *no_holidays
      - *one_file
      - *no_gsd_funds
      - *no_gcf_funds
      - *no_others
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,transaction_id,status,items_age_from,amount
          GSD,1,00kept-1214,compared,2026-12-21,2
          GSD,1,00open-1214,uncompared,,3
          GSD,1,00bare-1214,compared,,
          GSD,1,00past-1214,compared,2025-12-15,5
      - input: ref('int_trade_records')
        format: csv
        rows: |
          service,participant_id,file_id,business_date,is_rejected,record_number,transaction_id,record_type,settlement_date,amount
          GSD,1,1,2026-12-14,true,2,00kept-1214,02,2026-12-15,
          GSD,1,1,2026-12-14,true,3,00open-1214,02,2026-12-15,
          GSD,1,1,2026-12-14,true,4,00bare-1214,07,2026-12-15,
          GSD,1,1,2026-12-14,true,5,00bare-1214,07,0001-01-01,
          GSD,1,1,2026-12-14,true,6,00past-1214,07,2026-12-15,60
          GSD,1,1,2026-12-14,true,7,00none-1214,02,2026-12-15,
    expect:
      format: csv
      rows: |
        record_number,amount,ages_from
        2,2,2026-12-21
        3,3,
        4,,2026-12-15
        5,,
        6,60,
        7,,2026-12-15
