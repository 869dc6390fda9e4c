models:
  - name: fct_payments
    config: {contract: {enforced: true}}
    description: >-
      One row per source of money, participant and settlement date. Funds that are not due to be
      reported yet have no row.
    data_tests:
      - unique_key: {arguments: {columns: [source, participant_id, settlement_date]}}
    columns:
      - name: source
        data_type: text
        description: GCF funds, GSD funds AM, GSD funds PM, GCF trades, GSD trades or NSCC trades.
      - {name: service, data_type: text, description: "GCF, GSD or NSCC."}
      - name: participant_id
        data_type: text
        description: Our id at the service; null if no file has given one.
      - {name: settlement_date, data_type: date, description: The day on which the money moves.}
      - name: amount
        data_type: numeric
        description: What is known of it, and null if nothing is. What we receive is positive.
      - name: unpriced_count
        data_type: bigint
        description: Trades that the amount leaves out, as theirs is not known.
      - name: reported_on
        data_type: date
        description: For funds, the business date of the file that reports them.
      - name: standing
        data_type: text
        description: final, estimated or incomplete.
      - name: reasons
        data_type: text
        description: Its ten gravest sentences in fct_payment_reasons; null if it has none.
      - name: unconfirmed_to_pay
        data_type: numeric
        description: >-
          What we would also pay if our uncompared, pended and lost trades went through. Unsigned.
      - name: unconfirmed_to_receive
        data_type: numeric
        description: What we would also receive then. Unsigned.

  - name: fct_payment_reasons
    config: {contract: {enforced: true}}
    description: One row per reason why a payment may not be right.
    columns:
      - {name: source, data_type: text, description: As in fct_payments.}
      - {name: service, data_type: text, description: As in fct_payments.}
      - {name: participant_id, data_type: text, description: As in fct_payments.}
      - {name: settlement_date, data_type: date, description: As in fct_payments.}
      - name: standing
        data_type: text
        description: The best that it leaves the payment, which is estimated or incomplete.
      - {name: reason, data_type: text, description: "What is missing or unsure, in a sentence."}
      - name: action_item_id
        data_type: text
        description: The item about its cause, if that is open or closed; else null.
      - {name: file_id, data_type: integer, description: "The file's id in fct_files, if one is the cause."}
      - {name: file_name, data_type: text, description: That file's name.}
      - {name: record_number, data_type: integer, description: "Where the record starts, if one is the cause."}
      - name: is_closed
        data_type: boolean
        description: A person has closed that item, so the payment is estimated without it.

  - name: files__doubts
    description: The payments that a refused, failed or missing file bears on.

  - name: adjustments__doubts
    description: The payments that an adjusted record bears on, unless its service says so itself.
