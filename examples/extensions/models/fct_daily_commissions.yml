models:
  - name: fct_daily_commissions
    description: One row per trade date and submitter, with the commission on its live NSCC trades.
    columns:
      - name: trade_date
        description: The day of execution.
        data_tests: [not_null]
      - {name: submitter_id, description: The submitter's clearing number.}
      - {name: trade_count, description: How many trades the row adds up.}
      - {name: commission, description: Dollars.}
