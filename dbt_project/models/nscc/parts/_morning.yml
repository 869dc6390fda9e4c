models:
  - name: nscc__status_lines
    description: A line for each day, about our records that NSCC did not take.

unit_tests:
  - name: not_through_counts_items_opened_by_the_day_and_not_set_aside
    model: nscc__status_lines
    given:
      - input: source('ledger', 'calendar')
        format: sql
        rows: select date '2026-12-13' + generate_series(0, 2) as calendar_date
      - input: ref('registered_items')
        format: csv
        rows: |
          kind,state,opened_on,reference,amount_at_stake
          nscc_pended,open,2026-12-14,pended,9
          nscc_house_rejected,open,2026-12-15,unknown,
          nscc_house_rejected,awaiting_approval,2026-12-15,largest,1
          nscc_house_rejected,snoozed,2026-12-13,snoozed,9
          nscc_house_rejected,closed,2026-12-13,closed,9
          nscc_break,open,2026-12-13,other,9
    expect:
      rows:
        - {business_date: 2026-12-14, line: "Not through NSCC: 1 pended. First: pended"}
        - {business_date: 2026-12-15, line: "Not through NSCC: 2 rejected, 1 pended. First: largest"}
