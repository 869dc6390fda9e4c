models:
  - name: fct_loan_breaks
    config: {contract: {enforced: true}}
    description: One row per compare day and stock-loan break, with our terms beside the contra's.
    data_tests:
      - unique_key: {arguments: {columns: [break_id, business_date]}}
    columns:
      - {name: business_date, data_type: date, description: The day of the compare.}
      - {name: break_id, data_type: text, description: The same on every day and in every build.}
      - {name: participant_id, data_type: text, description: Our Loanet id.}
      - {name: zone, data_type: text, description: The compare zone of its file.}
      - {name: contra_id, data_type: text, description: "The contra's id, padded to eight."}
      - {name: cusip, data_type: text, description: The security.}
      - {name: direction, data_type: text, description: "borrow or loan, from our side."}
      - {name: our_xref, data_type: text, description: Our reference; null for they_know.}
      - name: break_type
        data_type: text
        description: >-
          mismatch (a pair), we_know, they_know, or not_returned (sent, and absent from the output).
      - name: differing_fields
        data_type: text[]
        description: >-
          The terms on which a pair differs, in alphabetical order; empty for other breaks.
      - {name: opened_on, data_type: date, description: The first day of its present spell.}
      - name: age_days
        data_type: integer
        description: The consecutive loaded compare days on which it has been open, from 1.
      - name: amount_at_stake
        data_type: numeric
        description: >-
          A one-sided contract's value. For a pair, the difference in value, else the value of the
          difference in quantity, else a day's difference in rebate; null if only other terms
          differ.
      - name: our_quantity
        data_type: numeric
        description: Our open quantity; face value for a bond.
      - name: their_quantity
        data_type: numeric
        description: Their open quantity; face value for a bond.
      - {name: our_amount, data_type: numeric, description: Our contract value in dollars.}
      - {name: their_amount, data_type: numeric, description: Their contract value in dollars.}
      - name: our_rebate_rate
        data_type: numeric
        description: Our rebate rate in percent, negative for a premium.
      - name: their_rebate_rate
        data_type: numeric
        description: Their rebate rate in percent, negative for a premium.
      - name: our_collateral_type
        data_type: text
        description: Our collateral code, such as C for cash.
      - name: their_collateral_type
        data_type: text
        description: Their collateral code, such as C for cash.
      - {name: our_delivery_date, data_type: date, description: Our date of the original delivery.}
      - name: their_delivery_date
        data_type: date
        description: Their date of the original delivery.
      - name: our_term_date
        data_type: date
        description: Our agreed closing date; null for an open loan.
      - name: their_term_date
        data_type: date
        description: Their agreed closing date; null for an open loan.
      - name: our_margin_percent
        data_type: numeric
        description: Our collateral as a percentage of market value.
      - name: their_margin_percent
        data_type: numeric
        description: Their collateral as a percentage of market value.
      - name: our_rounding_direction
        data_type: text
        description: >-
          Our rounding of marks: U up, D down or N nearest.
      - name: their_rounding_direction
        data_type: text
        description: >-
          Their rounding of marks: U up, D down or N nearest.
      - name: our_rounding_factor
        data_type: numeric
        description: Our step in dollars to which marks are rounded.
      - name: their_rounding_factor
        data_type: numeric
        description: Their step in dollars to which marks are rounded.
      - name: our_dividend_rate
        data_type: numeric
        description: Our percentage of dividends passed on.
      - name: their_dividend_rate
        data_type: numeric
        description: Their percentage of dividends passed on.
      - {name: their_file_id, data_type: integer, description: The id of their record's file.}
      - {name: their_file_name, data_type: text, description: Their record's file.}
      - {name: their_record_number, data_type: integer, description: Their record's number.}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - name: file_name
        data_type: text
        description: The file that holds our record; for they_know, theirs.
      - name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.
