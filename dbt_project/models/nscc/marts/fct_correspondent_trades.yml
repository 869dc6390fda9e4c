models:
  - name: fct_correspondent_trades
    config: {contract: {enforced: true}}
    description: >-
      One row per accepted NSCC correspondent clearing record, with what later corrections and
      reversals made of it, and what NSCC answered.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, record_number]}}
    columns:
      - {name: business_date, data_type: date, description: The business date of its file.}
      - {name: submitter_id, data_type: text, description: The submitter's clearing number.}
      - {name: xref, data_type: text, description: "The submitter's control number, if any."}
      - name: status
        data_type: text
        description: >-
          live, superseded (by a correction), reversed (by a reversal) or reversal. A record that
          does not count stays live or reversal: see is_counted.
      - name: record_kind
        data_type: text
        description: original, as_of, correction or reversal.
      - name: is_unmatched
        data_type: boolean
        description: A correction or reversal that found no live record of its control number.
      - name: is_unswapped
        data_type: boolean
        description: A reversal whose buyer and seller are not the seller and buyer of what it ends.
      - name: house_status
        data_type: text
        description: >-
          NSCC's answer: accepted, pended, rejected or not_returned. Null until its output tells.
      - {name: house_reason, data_type: text, description: Why NSCC pended or rejected it.}
      - {name: side, data_type: text, description: "BUY or SELL, for the submitter, as sent."}
      - {name: buyer_id, data_type: text, description: The buyer's clearing number.}
      - {name: seller_id, data_type: text, description: The seller's clearing number.}
      - {name: buy_introducing_broker, data_type: text, description: The buyer's broker.}
      - {name: sell_introducing_broker, data_type: text, description: The seller's broker.}
      - {name: cusip, data_type: text, description: The security.}
      - {name: stock_or_bond, data_type: text, description: "S, B, or null if not stated."}
      - {name: is_when_issued, data_type: boolean, description: Traded before it was issued.}
      - {name: quantity, data_type: numeric, description: "Shares or face value, unsigned."}
      - {name: price, data_type: numeric, description: The unit price.}
      - name: settlement_amount
        data_type: numeric
        description: >-
          Net money if above zero, else first money if above zero, else quantity times price to the
          cent. Null on a bond with neither money field.
      - {name: principal_amount, data_type: numeric, description: "First money, as sent."}
      - {name: net_amount, data_type: numeric, description: "Net money, as sent."}
      - {name: commission, data_type: numeric, description: "Commission, as sent."}
      - {name: state_tax, data_type: numeric, description: "State tax, as sent."}
      - {name: regulatory_fee, data_type: numeric, description: "Regulatory fee, as sent."}
      - {name: accrued_interest, data_type: numeric, description: "Accrued interest, as sent."}
      - {name: trade_date, data_type: date, description: The day of execution.}
      - {name: trade_time, data_type: time, description: The time of execution.}
      - {name: settlement_date, data_type: date, description: The day on which it is to settle.}
      - name: settlement_type
        data_type: text
        description: Null for regular way, CA for cash, ND for next day, or a number of days.
      - {name: market, data_type: text, description: "The market's code, from 1 to 9."}
      - name: ended_on
        data_type: date
        description: The business date of the record that superseded or reversed it.
      - {name: ended_by_file_id, data_type: integer, description: That record's file id.}
      - {name: ended_by_file_name, data_type: text, description: That record's file.}
      - {name: ended_by_record_number, data_type: integer, description: That record's number.}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file that holds the record.}
      - name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.
      - name: is_counted
        data_type: boolean
        description: >-
          NSCC has it, as far as it has said: it is accepted, or unanswered and no copy. Only these
          act on others, and those of them that are not superseded are in the positions.
      - name: is_copy
        data_type: boolean
        description: It was not accepted, but a record with its control number and terms was.
      - {name: house_quantity, data_type: numeric, description: The quantity that NSCC accepted.}
      - name: house_amount
        data_type: numeric
        description: The money that NSCC accepted; ours if it gave none for the same quantity.
      - {name: house_settlement_date, data_type: date, description: The day that NSCC settles it.}
      - {name: house_contra_id, data_type: text, description: "The other firm, as NSCC has it."}
      - name: is_restated
        data_type: boolean
        description: It counts with the `house_` columns, which are not all as ours.
      - name: differing_terms
        data_type: text[]
        description: >-
          Which of the quantity, price, amount, settlement_date and contra_id that we stated NSCC
          accepted otherwise. Null if none.
