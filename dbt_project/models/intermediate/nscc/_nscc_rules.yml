unit_tests:
  - name: a_day_is_complete_with_its_summary_or_later_output
    model: int_nscc_days
    given:
      - {input: "source('nscc_utc', 'detail')", rows: []}
      - {input: "source('nscc_cts', 'SR')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select format, date '2026-12-01' + day - 1 as business_date
          from (
              values ('nscc-utc', 14), ('nscc-utc', 15), ('nscc-cts', 15), ('nscc-utc', 16),
                  ('nscc-utc', 16), ('nscc-cts', 17), ('nscc-03701', 18)
          ) as files (format, day)
    expect:
      format: csv
      rows: |
        business_date,has_cts,is_complete
        2026-12-14,false,true
        2026-12-15,true,true
        2026-12-16,false,false
