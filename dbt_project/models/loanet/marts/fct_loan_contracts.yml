models:
  - name: fct_loan_contracts
    config: {contract: {enforced: true}}
    description: >-
      One row per day and contract of ours: from our input, or from the output if no loaded input
      has it.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, record_number]}}
    columns:
      - {name: business_date, data_type: date, description: The day of the snapshot.}
      - {name: participant_id, data_type: text, description: Our Loanet id.}
      - {name: zone, data_type: text, description: The compare zone of its file.}
      - {name: contra_id, data_type: text, description: "The contra's id, padded to eight."}
      - {name: cusip, data_type: text, description: The security.}
      - {name: direction, data_type: text, description: "borrow or loan, from our side."}
      - {name: xref, data_type: text, description: Our reference.}
      - {name: quantity, data_type: numeric, description: The open quantity; face value for a bond.}
      - {name: amount, data_type: numeric, description: The contract value in dollars.}
      - name: rebate_rate
        data_type: numeric
        description: The rebate rate in percent, negative for a premium.
      - name: collateral_type
        data_type: text
        description: The collateral code, such as C for cash.
      - {name: delivery_date, data_type: date, description: The date of the original delivery.}
      - name: term_date
        data_type: date
        description: The agreed closing date; null for an open loan.
      - name: margin_percent
        data_type: numeric
        description: The collateral as a percentage of market value.
      - name: rounding_direction
        data_type: text
        description: >-
          The rounding of marks: U up, D down or N nearest.
      - name: rounding_factor
        data_type: numeric
        description: The step in dollars to which marks are rounded.
      - name: dividend_rate
        data_type: numeric
        description: The percentage of dividends passed on.
      - name: daily_rebate
        data_type: numeric
        description: >-
          Amount times signed rate / 100 / 360, not rounded. The fee on a non-cash loan is negative,
          and null if its amount is zero.
      - name: rebate_accrual
        data_type: numeric
        description: The rebate of accrual_days, not rounded. Positive if we receive it.
      - name: accrues_until
        data_type: date
        description: >-
          The row accrues from its business date up to, and without, this day: as a rule that of the
          next book.
      - {name: accrual_days, data_type: integer, description: How many calendar days those are.}
      - name: is_carried_over_reject
        data_type: boolean
        description: They include days of later books in which the contract was rejected.
      - name: compare_result
        data_type: text
        description: >-
          matched, unmatched (see fct_loan_breaks), not_returned, unreadable (its output record was
          rejected, and is no W) or awaited (that day's output is not loaded).
      - {name: internal_account, data_type: text, description: "Our account, masked."}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file that holds the record.}
      - name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.
