models:
  - name: fct_gsd_obligations
    config: {contract: {enforced: true}}
    description: >-
      One row per obligation to receive securities from FICC, or to deliver them, with what became
      of it. A fail or a remainder is a new obligation.
    data_tests:
      - unique_key:
          arguments: {columns: [participant_id, obligation_id, first_reported_on]}
    columns:
      - &participant_id
        name: participant_id
        data_type: text
        description: The FICC member that the file was sent to.
      - name: obligation_id
        data_type: text
        description: FICC's id, which is no trade's. It may come round again a year later.
      - name: first_reported_on
        data_type: date
        description: The business date of its first loaded record.
      - name: cusip
        data_type: text
        description: The security.
      - name: quantity
        data_type: numeric
        description: Par. Positive if we receive the securities, negative if we deliver them.
      - name: amount
        data_type: numeric
        description: The dollars that move against them, unsigned. Null if its 18 is not loaded.
      - name: settlement_date
        data_type: date
        description: When it is due. Null if its 18 is not loaded.
      - name: clearance_type
        data_type: text
        description: N for the next day, F for a fail, H for a held fail.
      - name: is_fail
        data_type: boolean
        description: Its clearance type is F or H. Null if that is not known.
      - name: failing_since
        data_type: date
        description: For a fail, the day on which its chain first failed, as far as is loaded.
      - name: status
        data_type: text
        description: >-
          open, cleared, partly_cleared, paired_off, bought_in, matured, failed (netted again), or
          ended (a later 1019 has left the fail out, and no 23 says why).
      - name: closed_on
        data_type: date
        description: The business date of its last 23, or else of the 1019 that shows it over.
      - name: quantity_cleared
        data_type: numeric
        description: The par that this 23 cleared, unsigned.
      - name: amount_cleared
        data_type: numeric
        description: The dollars that it cleared, unsigned.
      - name: remaining_quantity
        data_type: numeric
        description: The par that it left, unsigned.
      - name: previous_obligation_id
        data_type: text
        description: The obligation that this one continues.
      - name: original_obligation_id
        data_type: text
        description: The first of its chain; its own id if it is the first.
      - name: paired_obligation_id
        data_type: text
        description: The other side of its last pair-off.
      - &file_id
        name: file_id
        data_type: integer
        description: The file that reports it.
      - &file_name
        name: file_name
        data_type: text
        description: That file's name.
      - name: record_number
        data_type: integer
        description: Where its 18 starts in that file, or else its 23.
      - name: is_end_assumed
        data_type: boolean
        description: No 23 of it is loaded, and a later 1019 shows that it is over.

  - name: fct_gsd_funds
    config: {contract: {enforced: true}}
    description: >-
      One row per day, participant and cycle: GSD's funds-only settlement (record 21 or 50), in
      dollars. A credit, which FICC pays to us, is positive.
    data_tests:
      - unique_key:
          arguments: {columns: [business_date, participant_id, cycle]}
    columns:
      - &business_date
        name: business_date
        data_type: date
        description: The business date of the file.
      - *participant_id
      - &cycle
        name: cycle
        data_type: text
        description: intraday (the 1018) or end_of_day (the 1019).
      - name: settles_on
        data_type: date
        description: >-
          When it is paid. Intraday funds are paid that afternoon, and end-of-day funds on the
          morning of the next settlement day.
      - name: opening_balance
        data_type: numeric
        description: The total of the cycle before, brought forward.
      - name: next_day_tap
        data_type: numeric
        description: The transaction adjustment payment on trades netted for the next day.
      - name: fail_mark
        data_type: numeric
        description: The mark to market of fails.
      - name: coupon_payment
        data_type: numeric
        description: Coupons passed on.
      - name: fails_matured
        data_type: numeric
        description: The redemption of securities that matured while failing.
      - name: clearance_differences
        data_type: numeric
        description: What deliveries cleared for, beyond what was due.
      - name: misc_adjustment
        data_type: numeric
        description: Other adjustments.
      - name: forward_mark_allocation
        data_type: numeric
        description: The mark on forward trades.
      - name: forward_mark_allocation_return
        data_type: numeric
        description: The forward mark of the cycle before, given back.
      - name: collected_paid
        data_type: numeric
        description: What was in fact collected or paid.
      - name: invoice_amount
        data_type: numeric
        description: FICC's monthly bill.
      - name: delivery_differential
        data_type: numeric
        description: The adjustment for deliveries at another price than FICC's.
      - name: margin_interest
        data_type: numeric
        description: Interest on forward margin.
      - name: total_funds_obligation
        data_type: numeric
        description: What we receive (positive) or pay (negative), as FICC reports it.
      - name: misc_adjustment_reason
        data_type: text
        description: Why the other adjustments were made.
      - *file_id
      - *file_name
      - name: record_number
        data_type: integer
        description: Where the record starts in that file.

  - name: fct_gsd_reconciliation
    config: {contract: {enforced: true}}
    description: >-
      One row per day, participant, cycle, check and CUSIP: what FICC reports beside what its other
      records and our trades add up to. Long and credit are positive.
    data_tests:
      - unique_key:
          arguments: {columns: [business_date, participant_id, cycle, check_name, cusip]}
    columns:
      - *business_date
      - *participant_id
      - *cycle
      - name: check_name
        data_type: text
        description: >-
          position, obligations, tap, tap_total, opening_balance, mark_return or total_funds.
      - name: cusip
        data_type: text
        description: The security. Null on the four funds checks.
      - name: reported
        data_type: numeric
        description: FICC's figure; 0 if it sent no record, and null if one cannot be read.
      - name: computed
        data_type: numeric
        description: >-
          Our figure; 0 if no record adds to it, and null if it needs missing terms or an unreadable
          record.
      - name: difference
        data_type: numeric
        description: Reported less computed.
      - name: is_break
        data_type: boolean
        description: The two differ by more than the tolerance. Never for total_funds.
      - *file_id
      - *file_name
      - name: record_number
        data_type: integer
        description: Where the first record of the reported side starts. Null if there is none.
