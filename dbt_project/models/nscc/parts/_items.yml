models:
  - name: nscc__kinds
    description: The kinds of item about NSCC's trades.

  - name: nscc__items
    description: Those of NSCC's causes that are items.

  - name: nscc__rejects
    description: Our rejected records and NSCC's unreadable ones.

unit_tests:
  - name: a_cause_is_old_after_30_days_but_never_a_trade_with_no_amount
    model: nscc__items
    overrides:
      macros:
        latest_business_date: "date '2026-12-16'"
        causes_since: "date '2026-11-01'"
    given:
      - input: ref('nscc__causes')
        format: csv
        rows: |
          reference,kind,opened_on
          recent,nscc_pended,2026-11-16
          old,nscc_pended,2026-11-15
          long forgotten,nscc_pended,2026-10-31
          unpriced,bond_without_amount,2026-10-31
          only a doubt,,2026-12-16
    expect:
      format: csv
      rows: |
        reference,is_old
        recent,false
        old,true
        unpriced,false
