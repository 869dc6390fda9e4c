models:
  - name: fct_book_breaks
    config: {contract: {enforced: true}}
    description: One row per day and break between the firm's book and a clearing house.
    data_tests:
      - unique_key: {arguments: {columns: [break_id, business_date]}}
    columns:
      - {name: business_date, data_type: date, description: The book's date.}
      - {name: break_id, data_type: text, description: The same on every day and in every build.}
      - {name: feed, data_type: text, description: "The book's feed, if it has one."}
      - {name: service, data_type: text, description: "GSD, GCF or NSCC."}
      - {name: participant_id, data_type: text, description: "Our number, if either side gives it."}
      - name: reference
        data_type: text
        description: >-
          The book's reference, else the clearing house's.
      - name: break_type
        data_type: text
        description: >-
          mismatch (a pair), book_only or house_only.
      - name: differing_fields
        data_type: text[]
        description: >-
          The terms on which a pair differs, in alphabetical order; empty for other breaks.
      - {name: opened_on, data_type: date, description: The first day of its present spell.}
      - name: age_days
        data_type: integer
        description: >-
          The consecutive books of its feed in which it has been open, from 1.
      - name: amount_at_stake
        data_type: numeric
        description: >-
          If only quantity or money differ, the larger of the difference in money and that in
          quantity at the book's price; else the larger amount.
      - {name: our_side, data_type: text, description: "The book's side: BUY, SELL, REPO or REVR."}
      - name: their_side
        data_type: text
        description: >-
          The clearing house's side: BUY, SELL, REPO or REVR.
      - {name: our_cusip, data_type: text, description: The book's security.}
      - {name: their_cusip, data_type: text, description: The clearing house's security.}
      - {name: our_quantity, data_type: numeric, description: "The book's shares or par, unsigned."}
      - name: their_quantity
        data_type: numeric
        description: >-
          The clearing house's shares or par, unsigned.
      - name: our_amount
        data_type: numeric
        description: >-
          The book's money, unsigned; a repo's end money.
      - name: their_amount
        data_type: numeric
        description: >-
          The clearing house's money, unsigned; a repo's end money.
      - {name: our_trade_date, data_type: date, description: The book's trade date.}
      - {name: their_trade_date, data_type: date, description: The clearing house's trade date.}
      - name: our_settlement_date
        data_type: date
        description: >-
          The book's settlement date; a repo's end.
      - name: their_settlement_date
        data_type: date
        description: >-
          The clearing house's settlement date; a repo's end.
      - name: our_contra_id
        data_type: text
        description: >-
          The book's contra, as four digits or more.
      - name: their_contra_id
        data_type: text
        description: >-
          The clearing house's contra, as four digits or more.
      - {name: our_start_date, data_type: date, description: The book's start date of a repo.}
      - name: their_start_date
        data_type: date
        description: >-
          The clearing house's start date of a repo.
      - {name: our_start_amount, data_type: numeric, description: The book's start money of a repo.}
      - name: their_start_amount
        data_type: numeric
        description: >-
          The clearing house's start money of a repo.
      - name: our_row_count
        data_type: integer
        description: >-
          How many rows of the book add up to it.
      - name: their_trade_count
        data_type: integer
        description: >-
          How many of the clearing house's trades do.
      - {name: their_reference, data_type: text, description: The trade's reference on that day.}
      - name: their_trade_id
        data_type: text
        description: >-
          FICC's transaction id, or a street trade's execution id.
      - name: probable_break_id
        data_type: text
        description: >-
          The other side's break that is probably the same trade.
      - {name: probable_reference, data_type: text, description: That break's reference.}
      - name: probable_reason
        data_type: text
        description: >-
          What differs between the two, in a sentence.
      - name: their_file_id
        data_type: integer
        description: >-
          The id in fct_files of the file with the trade's last record.
      - {name: their_file_name, data_type: text, description: That file's name.}
      - name: their_record_number
        data_type: integer
        description: >-
          Where that record starts, from 1.
      - {name: file_id, data_type: integer, description: The book's id in fct_files.}
      - {name: file_name, data_type: text, description: The book's name.}
      - name: record_number
        data_type: integer
        description: >-
          Its first row in the book; null for house_only.

  - name: fct_book_match_rates
    config: {contract: {enforced: true}}
    description: One row per book and service that it covers, with how much of it matches.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, service]}}
    columns:
      - {name: business_date, data_type: date, description: The book's date.}
      - {name: feed, data_type: text, description: "The book's feed, if it has one."}
      - {name: service, data_type: text, description: "GSD, GCF or NSCC."}
      - {name: scope, data_type: text, description: open or day.}
      - name: is_awaiting_file
        data_type: boolean
        description: >-
          The day's clearing file has not come, so no new break is opened.
      - name: our_row_count
        data_type: integer
        description: >-
          The book's accepted rows in its scope, less those in cancelled_count.
      - name: their_trade_count
        data_type: integer
        description: >-
          The clearing house's trades in that scope.
      - name: withheld_count
        data_type: integer
        description: >-
          The rows and trades that an unreadable row or record keeps from being compared.
      - name: cancelled_count
        data_type: integer
        description: >-
          The accepted rows that are marked cancelled and left out, or that net to nothing.
      - name: out_of_scope_count
        data_type: integer
        description: >-
          The other accepted rows that are not compared, as they settled before the book's day or,
          in the scope day, were traded on another.
      - {name: break_count, data_type: integer, description: Its rows in fct_book_breaks.}
      - {name: amount_at_stake, data_type: numeric, description: Their sum.}
      - name: match_percent
        data_type: numeric
        description: >-
          The share of both sides' compared rows and trades that are in no break; null while the
          file is awaited.
      - {name: file_id, data_type: integer, description: The book's id in fct_files.}
      - {name: file_name, data_type: text, description: The book's name.}
