models:
  - name: correspondent_positions
    description: >-
      NSCC's part of fct_net_positions, to be summed. One row per file, weight, participant, CUSIP
      and settlement date.
    columns:
      - {name: file_id, data_type: integer, description: The file that moved the position.}
      - name: weight
        data_type: integer
        description: 1 for its own records; -1 for those that its corrections superseded.
      - {name: participant_id, data_type: text, description: The submitter or clearing broker.}
      - {name: cusip, data_type: text, description: The security.}
      - {name: settlement_date, data_type: date, description: The day of settlement.}
      - name: net_quantity
        data_type: numeric
        description: Securities received, times the weight.
      - name: net_amount
        data_type: numeric
        description: Known money received, times the weight.
      - {name: trade_count, data_type: bigint, description: "Records, times the weight."}
      - name: unpriced_count
        data_type: bigint
        description: Records with no amount, times the weight.
