models:
  - name: int_nscc_days
    description: >-
      One row per business date that has UTC output: whether it has a CTS too, and whether NSCC has
      said all that it will about that day's records.

  - name: int_nscc_trade_dates
    description: >-
      The trade dates in each of our 03701 files, so that an answer is looked for in few of them.

  - name: int_nscc_totals
    description: >-
      Each file's part of fct_nscc_reconciliation, to be summed. The weight is 1 for its own
      records, and -1 for those that its corrections superseded.

  - name: correspondent_positions
    description: Each file's part of NSCC's net positions, to be summed, with the same weights.

  - name: nscc__trades
    description: >-
      The trades that NSCC has, on its terms, and those that we sent and it has yet to answer. One
      row per record: ours, or NSCC's where it answers none of ours. Positions and books read this.

  - name: int_nscc_overlaps
    description: The UTC and CTS records that count in another of their day's files instead.

  - name: int_nscc_repeats
    description: >-
      For two files with records in common, how many count in both, by participant and settlement
      date. They are unsettled unless NSCC has accepted every copy.

  - name: int_nscc_street_links
    description: >-
      The accepted UTC records that answer no record of ours and amend or are amended, with what
      became of each.

  - name: int_nscc_unaccepted
    description: >-
      One row per record of ours that NSCC rejected, pended or did not return: whether another has
      made it good, and whether its money is unconfirmed.

  - name: int_nscc_own_rejects
    description: One row per 03701 record that failed our edits, and the file that mends it.

  - name: int_nscc_unread_records
    description: >-
      One row per rejected or dropped UTC or CTS record, with what could be read of it, and whether
      another file has it whole. Of a garbled one nothing is known.

  - name: int_nscc_silent_days
    description: >-
      The business dates that had trades and lack the UTC output that the days around them have,
      with the payments that it would bear on.
