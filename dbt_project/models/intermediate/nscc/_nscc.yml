models:
  - name: int_nscc_days
    description: >-
      One row per business date that has UTC output: whether it has a CTS too, and whether NSCC has
      said all that it will about that day's records.

  - name: int_nscc_trade_dates
    description: >-
      The trade dates in each of our 03701 files, so that an answer is looked for in few of them.

  - name: int_nscc_totals
    description: Each UTC and CTS file's part of fct_nscc_reconciliation, to be summed.
