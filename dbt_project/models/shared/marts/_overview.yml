models:
  - name: dim_today
    config: {contract: {enforced: true}}
    description: One row, with the day on which the morning view, the report and the dashboards open.
    columns:
      - name: business_date
        data_type: date
        description: That of the latest loaded file, else of any file; null if there is none.

  - name: fct_ficc_checks
    config: {contract: {enforced: true}}
    description: >-
      One row per row of fct_gcf_reconciliation and of fct_gsd_reconciliation, in the words of the
      pages.
    columns:
      - {name: service, data_type: text, description: GCF or GSD.}
      - {name: business_date, data_type: date, description: The day of FICC's file.}
      - {name: participant_id, data_type: text, description: Our id at the service.}
      - {name: check_title, data_type: text, description: What is compared.}
      - {name: cusip, data_type: text, description: "The security, if it is about one."}
      - {name: reported, data_type: numeric, description: FICC's figure.}
      - {name: computed, data_type: numeric, description: Ours.}
      - {name: difference, data_type: numeric, description: Reported less computed.}
      - name: result
        data_type: text
        description: agrees, break, or not_checked where ours is unknown or known to be incomplete.
      - {name: is_sign_reversed, data_type: boolean, description: As in fct_gcf_reconciliation.}

  - name: fct_references
    config: {contract: {enforced: true}}
    description: >-
      One row per reference on a record, of any service. For a trade's exact reference,
      fct_trades.known_references is quicker.
    columns:
      - {name: reference, data_type: text, description: "A reference, id or control number."}
      - {name: service, data_type: text, description: "Such as GSD or NSCC, or one of your own."}
      - {name: participant_id, data_type: text, description: Our id at the service.}
      - {name: contra_id, data_type: text, description: The other firm.}
      - {name: cusip, data_type: text, description: The security.}
      - {name: business_date, data_type: date, description: The record's day.}
      - {name: status, data_type: text, description: "Its status, event or outcome in its own mart."}
      - {name: amount, data_type: numeric, description: "Its dollars; for a break, those at stake."}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file that holds the record.}
      - {name: record_number, data_type: integer, description: Where the record starts in it.}
      - name: record_kind
        data_type: text
        description: >-
          trade_event, rejected_command, obligation, our_record or answer (at NSCC), transfer,
          book_break, loan_contract or adjustment; or what a service of your own calls it.
