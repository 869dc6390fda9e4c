models:
  - name: fct_nscc_trades
    config: {contract: {enforced: true}}
    description: >-
      One row per record of NSCC's UTC output: a trade of ours or of the street, what NSCC made of
      it, and the record of ours that it answers.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, record_number]}}
    columns:
      - &business_date {name: business_date, data_type: date, description: The business date of its file.}
      - &participant_id
        name: participant_id
        data_type: text
        description: Our clearing number, in four digits.
      - &contra_id {name: contra_id, data_type: text, description: The other side's clearing number.}
      - name: client_order_id
        data_type: text
        description: On a trade that we submitted, our control number.
      - {name: record_kind, data_type: text, description: "original, correction or reversal."}
      - {name: outcome, data_type: text, description: "accepted, pended or rejected."}
      - {name: reason, data_type: text, description: "Why it was pended or rejected, with the code."}
      - {name: side, data_type: text, description: "BUY or SELL, for the participant."}
      - &cusip {name: cusip, data_type: text, description: "The security, from its ISIN."}
      - {name: symbol, data_type: text, description: Its trading symbol.}
      - name: security_type
        data_type: text
        description: NSCC's code in two digits, such as 05 for an equity.
      - {name: quantity, data_type: numeric, description: "Shares or face value, unsigned."}
      - {name: price, data_type: numeric, description: The unit price.}
      - name: settlement_amount
        data_type: numeric
        description: The net amount if above zero, else the principal.
      - {name: principal_amount, data_type: numeric, description: "The principal, as sent."}
      - {name: net_amount, data_type: numeric, description: "The net amount, as sent."}
      - &trade_date {name: trade_date, data_type: date, description: The day of execution.}
      - name: settlement_date
        data_type: date
        description: The day on which it is to settle; 9999-12-31 for a when-issued trade.
      - &market
        name: market
        data_type: text
        description: NSCC's code for the market; 100 is correspondent clearing.
      - name: netting_code
        data_type: text
        description: How NSCC nets it, such as 6 for CNS; 3 is excluded from clearing.
      - {name: execution_id, data_type: text, description: The execution's id.}
      - {name: account_number, data_type: text, description: "The account, masked."}
      - name: answers_file_id
        data_type: integer
        description: The file of the record in fct_correspondent_trades that it answers, if any.
      - {name: answers_file_name, data_type: text, description: That file's name.}
      - {name: answers_record_number, data_type: integer, description: That record's number.}
      - &file_id {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - &file_name {name: file_name, data_type: text, description: The file that holds the record.}
      - &record_number
        name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.
      - name: original_execution_id
        data_type: text
        description: On a correction or reversal, the execution that it names.
      - name: is_repeat
        data_type: boolean
        description: >-
          It counts for nothing, as another of the day's files has it, or it accepts a record of
          ours again under no new execution id.

  - name: fct_nscc_reconciliation
    config: {contract: {enforced: true}}
    description: >-
      One row per participant, CUSIP, trade date, settlement date and market: the totals of NSCC's
      Consolidated Trade Summary against the trades that it accepted, less those that corrections
      replaced. What is received is positive. A row leads back to its first SR record, or else to its first trade.
    data_tests:
      - unique_key:
          arguments: {columns: [participant_id, cusip, trade_date, settlement_date, market]}
    columns:
      - name: business_date
        data_type: date
        description: The latest business date that adds to it.
      - *participant_id
      - *cusip
      - *trade_date
      - {name: settlement_date, data_type: date, description: The day of settlement.}
      - *market
      - {name: reported_quantity, data_type: numeric, description: "Bought less sold, by the CTS."}
      - {name: computed_quantity, data_type: numeric, description: "The same, by the UTC."}
      - {name: reported_amount, data_type: numeric, description: "Sales less purchases, by the CTS."}
      - name: computed_amount
        data_type: numeric
        description: The same, by the UTC. Null if a trade has no amount.
      - {name: is_break, data_type: boolean, description: "It is checked, and its figures differ."}
      - name: is_settlement_date_ignored
        data_type: boolean
        description: >-
          An SR record is as of settlement, so the row has the trades of all settlement dates, and
          shows that record's.
      - *file_id
      - *file_name
      - *record_number
      - name: is_checked
        data_type: boolean
        description: False while a record that may belong to either side is unreadable.
      - name: agrees_if_corrections_add
        data_type: boolean
        description: A break that would be none if superseded trades still counted.

  - name: fct_nscc_obligations
    config: {contract: {enforced: true}}
    description: >-
      One row per BO record of the Consolidated Trade Summary: an obligation that settles outside
      CNS. What is received is positive. Its trades are in the positions already. A record that
      several of a day's files have is here once.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, record_number]}}
    columns:
      - *business_date
      - {name: cycle, data_type: text, description: "1 for the main summary; 2 or 3 for a later one."}
      - *participant_id
      - *contra_id
      - {name: balance_order_id, data_type: text, description: NSCC's id for the balance order.}
      - {name: control_number, data_type: text, description: Its control number.}
      - name: order_type
        data_type: text
        description: DO to deliver and RO to receive; DC and RC for cash only.
      - name: netting_type
        data_type: text
        description: M for multilateral, B for bilateral, T for trade for trade.
      - *cusip
      - {name: quantity, data_type: numeric, description: Bought less sold.}
      - {name: amount, data_type: numeric, description: Credit less debit.}
      - {name: price, data_type: numeric, description: The price at which it settles.}
      - {name: cash_adjustment, data_type: numeric, description: "The cash adjustment, signed."}
      - {name: earliest_trade_date, data_type: date, description: The day of its first trade.}
      - {name: settlement_date, data_type: date, description: The day on which it is to settle.}
      - *file_id
      - *file_name
      - *record_number

  - name: nscc__causes
    description: >-
      All that is amiss at NSCC, however old. A row with a kind is an action item, and one with a
      doubt leaves the payments of its settlement dates incomplete.

  - name: nscc__submission_causes
    description: Our records that NSCC did not take, took on other terms, or that failed our edits.

  - name: nscc__trade_causes
    description: The trades that count with no amount, amend nothing, or count twice.

  - name: nscc__output_causes
    description: The breaks in NSCC's summary, and its output that is unreadable or missing.

  - {name: nscc__adjustment_doubts, description: The days that rest on an adjusted record.}
  - {name: nscc__doubts, description: "Why NSCC's payments may not be right, by settlement date."}
  - {name: nscc__payments, description: "The positions' money, and what is pended or lost."}
