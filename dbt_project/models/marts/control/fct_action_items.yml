models:
  - name: fct_action_items
    description: One row per open item that someone should act on, across all services.
    data_tests:
      - unique_key: {arguments: {columns: [action_item_id]}}
    columns:
      - name: action_item_id
        data_type: text
        description: The same on every day and in every build.
      - {name: service, data_type: text, description: "GSD, GCF, NSCC, CBRS, Loanet, Files or yours."}
      - {name: kind, data_type: text, description: "What is wrong, such as loan_mismatch."}
      - name: participant_id
        data_type: text
        description: Our id at the service; for a transfer, the delivering firm.
      - name: contra_id
        data_type: text
        description: The other firm; for a transfer, the receiver.
      - {name: cusip, data_type: text, description: The security.}
      - name: reference
        data_type: text
        description: >-
          What to quote: a trade's or contract's reference, a control number, a file or a feed.
      - name: amount_at_stake
        data_type: numeric
        description: Dollars, unsigned; null if not known.
      - {name: opened_on, data_type: date, description: The business date on which it arose.}
      - name: age_days
        data_type: integer
        description: >-
          Calendar days to the latest loaded business date, from 1. A loan break counts compare
          days, a book's break counts books, and a missing file counts to today.
      - {name: deadline, data_type: date, description: "The last day to act, if there is one."}
      - {name: is_overdue, data_type: boolean, description: The deadline has passed.}
      - {name: what_to_do, data_type: text, description: "The next step, in a sentence."}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file that holds the record.}
      - name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.

  - name: action_items__business
    description: The open items of the NSCC and Loanet marts.

  - name: action_items__rejected_records
    description: The rejected NSCC, CBRS and Loanet records that nothing has made good.

  - name: action_items__firm
    description: The open items of a firm's own models.

  - name: action_items__files
    description: The open items about refused, repeating, much rejected and missing files.
