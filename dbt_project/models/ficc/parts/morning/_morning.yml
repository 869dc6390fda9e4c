models:
  - name: ficc__status_lines
    description: GSD's fails, and how FICC's figures agree with ours.
  - name: ficc__fail_lines
    description: A line for each day on which an obligation was failing.
  - name: ficc__check_lines
    description: A line for each day and service, with the checks that do not agree.
  - name: ficc__alerts
    description: The days on which GCF does not reconcile, and signs that are all reversed.

unit_tests:
  - name: a_day_without_checks_says_so_once_the_service_has_had_any
    model: ficc__check_lines
    given:
      - input: source('ledger', 'calendar')
        format: sql
        rows: select date '2026-12-13' + generate_series(0, 2) as calendar_date
      - {input: ref('fct_gcf_reconciliation'), rows: [{business_date: 2026-12-14}]}
      - {input: ref('fct_gsd_reconciliation'), rows: []}
      - input: ref('fct_ficc_checks')
        format: csv
        rows: |
          service,business_date,result,difference
          GCF,2026-12-14,agrees,0
          GCF,2026-12-14,break,5
          GCF,2026-12-14,not_checked,
          GCF,2026-12-14,not_checked,7
    expect:
      rows:
        - {business_date: 2026-12-14, line: "GCF reconciliation: 1 of 3 checks agree, 1 not checked"}
        - {business_date: 2026-12-15, line: "GCF reconciliation: nothing was checked on this day"}
