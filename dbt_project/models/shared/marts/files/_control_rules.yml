unit_tests:
  - name: a_deadline_follows_the_calendar_and_new_yorks_clock
    model: fct_feed_arrivals
    overrides: &on_tuesday_evening
      macros: {now: "timestamptz '2026-03-10 23:00Z'"}
    given:
      # Daylight saving starts on Sunday the 8th.
      - &calendar
        input: source('ledger', 'calendar')
        format: csv
        rows: |
          calendar_date,is_settlement_day,is_trading_day
          2026-01-05,true,true
          2026-02-02,true,true
          2026-03-03,true,true
          2026-03-04,true,true
          2026-03-05,true,true
          2026-03-06,true,true
          2026-03-07,false,false
          2026-03-09,true,true
          2026-03-10,true,true
          2026-03-11,true,true
      - input: source('ledger', 'feeds')
        format: csv
        rows: |
          feed,expected,deadline,deadline_days_after,first_expected_on
          gsd,settlement_days,07:00,1,2026-03-04
          by hand,never,,0,2026-03-04
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,feed,business_date,status,received_at,duplicate_of
          1,gsd,2026-03-03,duplicate,2026-03-10 00:00Z,8
          2,gsd,2026-03-04,superseded,2026-03-05 12:00Z,
          3,gsd,2026-03-04,loaded,2026-03-06 12:00Z,
          4,gsd,2026-03-05,refused,2026-03-06 01:00Z,
          5,gsd,2026-03-06,refused,2026-03-07 01:00Z,
          6,gsd,2026-03-06,loaded,2026-03-09 11:30Z,
          7,gsd,2026-03-09,withdrawn,2026-03-10 01:00Z,
          8,,2026-03-03,loaded,2026-03-04 00:00Z,
          9,gsd,2026-03-09,duplicate,2026-03-10 01:00Z,6
    expect:
      format: csv
      rows: |
        business_date,is_expected,deadline,status,file_id
        2026-03-03,false,,on_time,1
        2026-03-04,true,2026-03-05 12:00Z,on_time,2
        2026-03-05,true,2026-03-06 12:00Z,refused,4
        2026-03-06,true,2026-03-09 11:00Z,late,6
        2026-03-09,true,2026-03-10 11:00Z,missing,
        2026-03-10,true,2026-03-11 11:00Z,not_yet_due,

  - name: a_feed_is_expected_on_its_own_services_days
    model: fct_feed_arrivals
    overrides: *on_tuesday_evening
    given:
      - input: source('ledger', 'calendar')
        format: csv
        rows: |
          calendar_date,is_settlement_day,settlement_exceptions
          2026-03-09,true,{GSD}
          2026-03-10,false,{NSCC}
      - input: source('ledger', 'feeds')
        format: csv
        rows: |
          feed,format,expected,deadline_days_after,first_expected_on
          by format,nscc-utc,settlement_days,0,2026-03-09
          by files,,settlement_days,0,2026-03-09
          unknown,,settlement_days,0,2026-03-09
      - input: source('ledger', 'files')
        rows: [{feed: by files, format: gsd-137, status: loaded, business_date: 2026-03-06}]
    expect:
      format: csv
      rows: |
        feed,business_date
        by format,2026-03-09
        by format,2026-03-10
        by files,2026-03-06
        unknown,2026-03-09

  - name: a_format_stands_in_for_a_feed_only_near_loaded_files
    model: fct_feed_arrivals
    overrides: *on_tuesday_evening
    given:
      - *calendar
      - input: source('ledger', 'feeds')
        rows: []
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,format,is_format_certain,business_date,status,received_at
          1,gcf-754,true,2026-01-05,loaded,2026-03-10 00:00Z
          2,gcf-752,false,2026-03-04,loaded,2026-03-10 00:00Z
    expect:
      format: csv
      rows: |
        feed,business_date,is_expected,status
        gcf-754,2026-01-05,false,on_time
        gcf-754,2026-03-03,false,missing
        gcf-754,2026-03-04,false,on_time
        gcf-752,2026-03-04,false,on_time

  - name: files_that_came_before_their_feeds_still_came
    model: fct_feed_arrivals
    overrides: *on_tuesday_evening
    given:
      - *calendar
      - input: source('ledger', 'feeds')
        format: csv
        rows: |
          feed,expected,deadline_days_after,first_expected_on
          gsd,settlement_days,0,2026-03-10
          by hand,never,0,2026-03-10
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,feed,format,is_format_certain,business_date,status,received_at
          1,gsd,gsd-137,true,2026-03-09,loaded,2026-03-10 00:00Z
          2,,nscc-03701,true,2026-03-09,loaded,2026-03-10 00:00Z
          3,removed,gcf-754,true,2026-03-09,failed,2026-03-10 00:00Z
          4,by hand,cbrs-asset,true,2026-03-09,loaded,2026-03-10 00:00Z
    expect:
      format: csv
      rows: |
        feed,business_date,status
        gsd,2026-03-09,on_time
        gsd,2026-03-10,not_yet_due
        nscc-03701,2026-03-09,on_time
        gcf-754,2026-03-09,failed
        by hand,2026-03-09,on_time
