models:
  - name: fct_cost_basis_transfers
    config: {contract: {enforced: true}}
    description: >-
      One row per CBRS transfer. Its terms are those of its current version, which is its last
      original or correction, else its last record.
    data_tests:
      - unique_key: {arguments: {columns: [transfer_id]}}
    columns:
      - {name: transfer_id, data_type: text, description: "Its key, the same in every build."}
      - name: transaction_type
        data_type: text
        description: The kind of transfer, such as 01 for ACATS.
      - name: control_number
        data_type: text
        description: The transfer's reference. An account number inside that of a type 41 is masked.
      - name: alternate_control_number
        data_type: text
        description: >-
          A second reference, such as the ACATS one of a fund transfer. In the edition of 2015, only
          on types 46 and 51.
      - name: acats_sequence
        data_type: bigint
        description: The asset's number within an ACATS transfer.
      - name: delivering_firm_id
        data_type: text
        description: >-
          The firm that owes the cost basis. Null for a transfer agent that no record names.
      - name: receiving_firm_id
        data_type: text
        description: The firm that is owed it, likewise.
      - name: deliverer_account
        data_type: text
        description: The customer's old account, masked.
      - name: receiver_account
        data_type: text
        description: The customer's new account, masked.
      - name: shares_key
        data_type: boolean
        description: An earlier original has the same key and other customer accounts.
      - name: security
        data_type: text
        description: The option's terms, else country and CUSIP, else the description.
      - {name: isin_country, data_type: text, description: The security's country; US if blank.}
      - {name: cusip, data_type: text, description: "The security's id, if it has one."}
      - {name: asset_description, data_type: text, description: The security in words.}
      - {name: asset_category, data_type: text, description: "Its category, such as EQU or OPT."}
      - name: status
        data_type: text
        description: requested, sent, firm_rejected or corrected, by the last accepted record.
      - {name: reject_reason, data_type: text, description: "Why it is firm_rejected, in words."}
      - {name: version_count, data_type: integer, description: Originals and corrections so far.}
      - {name: quantity, data_type: numeric, description: "The quantity, cut to four decimals."}
      - name: position_code
        data_type: text
        description: L long or S short; B, for both, only on a request.
      - {name: lot_count, data_type: integer, description: The current version's tax lots.}
      - name: lots_without_cost
        data_type: integer
        description: Lots whose cost is unknown, and so is not in current_cost.
      - name: current_cost
        data_type: numeric
        description: The sum of the lots' known costs; null if there is none, or their currencies differ.
      - {name: currency, data_type: text, description: The lots' currency; null if they differ.}
      - name: disposition_method
        data_type: text
        description: How lots were chosen, from 01 to 06.
      - {name: covers_short, data_type: boolean, description: The transfer covers a short sale.}
      - {name: initiated_date, data_type: date, description: When the transfer began.}
      - {name: settlement_date, data_type: date, description: When it settled.}
      - name: due_date
        data_type: date
        description: >-
          The settlement date, else the initiated date, plus the tax code's 15 calendar days. Null
          past the year 9999.
      - name: is_late
        data_type: boolean
        description: >-
          It was first sent after the due date, or is unsent and the latest loaded business date is
          after it.
      - name: days_to_deadline
        data_type: integer
        description: >-
          Days from the latest loaded business date to the due date, negative once past. Null unless
          requested or firm_rejected, or CBRS rejected or lost our last record.
      - {name: first_seen_on, data_type: date, description: The business date of its first record.}
      - name: first_sent_on
        data_type: date
        description: >-
          The business date of its first original or correction that CBRS did not reject or lose.
      - {name: status_date, data_type: date, description: The business date of its last record.}
      - {name: status_file_id, data_type: integer, description: The last record's file id.}
      - {name: status_file_name, data_type: text, description: The last record's file.}
      - {name: status_record_number, data_type: integer, description: The last record's number.}
      - {name: file_id, data_type: integer, description: The file's id in fct_files.}
      - {name: file_name, data_type: text, description: The file that holds the current version.}
      - name: record_number
        data_type: integer
        description: Where the record starts in that file, from 1.
      - name: direction
        data_type: text
        description: outbound where we deliver, inbound where we receive.
      - name: house_status
        data_type: text
        description: >-
          What CBRS made of our last record: delivered, changed, rejected or not_returned. Null if
          we sent none, or it is too early to tell.
      - name: house_reason
        data_type: text
        description: Why CBRS rejected it and the fields at fault, or the fields that it changed.
      - name: house_file_name
        data_type: text
        description: The file with CBRS's answer; with our own record, if that was not returned.
      - {name: house_record_number, data_type: integer, description: The record's number there.}
      - name: is_waiting
        data_type: boolean
        description: It is requested or rejected, or our last record must be sent again.
      - name: timing
        data_type: text
        description: >-
          While it waits, due or overdue, as its item is. Then sent_in_time or sent_late. Without
          a due date, no_deadline.
