models:
  - name: fct_gsd_fails
    config: {contract: {enforced: true}}
    description: One row per day, up to today, and obligation that was failing at its end.
    columns:
      - {name: business_date, data_type: date, description: "The day, which may be a day off."}
      - {name: participant_id, data_type: text, description: Our id at GSD.}
      - {name: obligation_id, data_type: text, description: Its id on that day.}
      - {name: cusip, data_type: text, description: The security.}
      - {name: quantity, data_type: numeric, description: Par. What we are to receive is positive.}
      - {name: amount, data_type: numeric, description: As in fct_gsd_obligations.}
      - {name: failing_since, data_type: date, description: The day on which it first failed.}

unit_tests:
  - name: a_fail_is_open_from_its_report_until_the_day_it_closes
    model: fct_gsd_fails
    overrides:
      macros: {today_in_new_york: "date '2026-12-17'", latest_business_date: "null::date"}
    given:
      - input: source('ledger', 'calendar')
        format: sql
        rows: select date '2026-12-14' + generate_series(0, 4) as calendar_date
      - {input: ref('stg_ledger__loaded_files'), format: sql, rows: select 1}
      - input: ref('fct_gsd_obligations')
        format: csv
        rows: |
          obligation_id,is_fail,first_reported_on,closed_on
          cleared,true,2026-12-15,2026-12-16
          open,true,2026-12-16,
          no fail,false,2026-12-15,
    expect:
      format: csv
      rows: |
        business_date,obligation_id
        2026-12-15,cleared
        2026-12-16,open
        2026-12-17,open
