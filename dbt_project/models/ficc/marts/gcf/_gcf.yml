models:
  - name: fct_funds_settlement
    config: {contract: {enforced: true}}
    description: >-
      One row per day and participant: the GCF funds settlement (record 21), in dollars. A credit,
      which FICC pays to us, is positive.
    data_tests:
      - unique_key:
          arguments: {columns: [business_date, participant_id]}
    columns:
      - &business_date
        name: business_date
        data_type: date
        description: The business date of the netting file.
      - &participant_id
        name: participant_id
        data_type: text
        description: The FICC member that the file was sent to.
      - name: opening_balance
        data_type: numeric
        description: The previous day's total, brought forward.
      - name: next_day_tap
        data_type: numeric
        description: The transaction adjustment payment on trades netted for the next day.
      - name: misc_adjustment
        data_type: numeric
        description: Other adjustments.
      - name: misc_adjustment_reason
        data_type: text
        description: Why they were made.
      - name: forward_mark_allocation
        data_type: numeric
        description: The mark charged on forward trades.
      - name: forward_mark_allocation_return
        data_type: numeric
        description: The previous day's forward mark, given back.
      - name: collected_paid
        data_type: numeric
        description: What was in fact collected or paid.
      - name: invoice_amount
        data_type: numeric
        description: FICC's monthly bill.
      - name: margin_interest
        data_type: numeric
        description: Interest on forward margin.
      - name: total_funds_obligation
        data_type: numeric
        description: What we receive (positive) or pay (negative), as FICC reports it.
      - name: forward_mark_collateral
        data_type: numeric
        description: Collateral on deposit for the forward mark. No part of the total.
      - &file_id
        name: file_id
        data_type: integer
        description: The netting file.
      - &file_name
        name: file_name
        data_type: text
        description: That file's name.
      - name: record_number
        data_type: integer
        description: Where record 21 starts in that file.

  - name: fct_gcf_reconciliation
    config: {contract: {enforced: true}}
    description: >-
      One row per day, participant, check and CUSIP: what FICC reports beside what its other records
      add up to. Long and credit are positive.
    data_tests:
      - unique_key:
          arguments: {columns: [business_date, participant_id, check_name, cusip]}
    columns:
      - *business_date
      - *participant_id
      - name: check_name
        data_type: text
        description: position, lock_up, forward_position, tap, opening_balance or total_funds.
      - name: cusip
        data_type: text
        description: The generic CUSIP. Null on the three funds checks.
      - name: reported
        data_type: numeric
        description: FICC's figure; 0 if it sent no record, and null if one cannot be read.
      - name: computed
        data_type: numeric
        description: Our figure; 0 if no record adds to it, and null if one cannot be read.
      - name: difference
        data_type: numeric
        description: Reported less computed.
      - name: is_break
        data_type: boolean
        description: The two differ by more than the tolerance.
      - name: is_sign_reversed
        data_type: boolean
        description: >-
          A break in a position, on a day when every position and forward position is the computed
          one's negative. The setting `gcf_long_side` is then likely to be wrong.
      - *file_id
      - *file_name
      - name: record_number
        data_type: integer
        description: Where the first record of the reported side starts. Null if there is none.
