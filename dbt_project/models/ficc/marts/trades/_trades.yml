models:
  - name: fct_trades
    config: {contract: {enforced: true}}
    description: >-
      One row per GSD or GCF trade or advisory, with its latest status and terms. The files never
      say that a trade has settled, so no status does.
    data_tests:
      - unique_key:
          arguments: {columns: [trade_id]}
    columns:
      - &trade_id
        name: trade_id
        data_type: text
        description: Service, participant, transaction id, and which use of that id this is.
      - &service
        name: service
        data_type: text
        description: GSD or GCF.
      - &participant_id
        name: participant_id
        data_type: text
        description: The FICC member that the file was sent to.
      - &transaction_id
        name: transaction_id
        data_type: text
        description: The id that FICC gave the trade. It may come round again after 300 days.
      - name: status
        data_type: text
        description: >-
          advisory, matched, expired, uncompared, compared, forward_pending, netted, cancelled,
          replaced, deleted or unknown.
      - &is_cancel_requested
        name: is_cancel_requested
        data_type: boolean
        description: The contra has asked to cancel, and the trade has not ended.
      - &xref
        name: xref
        data_type: text
        description: Our reference. On an advisory it is the contra's, so never join it to ours.
      - &secondary_xref
        name: secondary_xref
        data_type: text
        description: The second reference that a repo may carry.
      - &contra_id
        name: contra_id
        data_type: text
        description: The other firm's FICC number.
      - &contra_xref
        name: contra_xref
        data_type: text
        description: The contra's reference, known once the trade has compared.
      - &transaction_type
        name: transaction_type
        data_type: text
        description: BUY, SELL, REPO or REVR. On an advisory, as the contra's submission gives it.
      - &cusip
        name: cusip
        data_type: text
        description: The security. For GCF, the generic CUSIP of the collateral.
      - &trade_date
        name: trade_date
        data_type: date
        description: The day of the trade.
      - &start_date
        name: start_date
        data_type: date
        description: The day on which a repo starts.
      - &settlement_date
        name: settlement_date
        data_type: date
        description: The day on which a buy or sell settles, or a repo ends.
      - &quantity
        name: quantity
        data_type: numeric
        description: Par. GCF has none, so there it is the start amount.
      - &start_amount
        name: start_amount
        data_type: numeric
        description: The dollars paid when a repo starts.
      - &amount
        name: amount
        data_type: numeric
        description: The dollars paid on the settlement date.
      - &commission
        name: commission
        data_type: numeric
        description: The commission, as the member sent it. GSD only.
      - &price_or_rate
        name: price_or_rate
        data_type: numeric
        description: The price, yield, discount or repo rate. A rate is in percent a year.
      - &price_or_rate_text
        name: price_or_rate_text
        data_type: text
        description: The price or rate as the member typed it, such as 99 16/32.
      - &price_method
        name: price_method
        data_type: text
        description: >-
          What `price_or_rate` is: P price, Y yield, D discount or R repo rate.
      - name: repo_interest
        data_type: numeric
        description: Start amount x rate / 100 x days / 360, to the cent. Null unless it is a repo.
      - name: is_interest_break
        data_type: boolean
        description: >-
          A GCF trade whose amount is not its start amount plus the interest, within the tolerance.
      - name: has_terms
        data_type: boolean
        description: >-
          Side, CUSIP, quantity and dates are known. Without them a trade stays out of positions.
      - name: deletion_date
        data_type: date
        description: The day at whose end FICC said that it would delete the trade.
      - name: expires_on
        data_type: date
        description: The day from which an unmatched advisory is expired. Null for any other trade.
      - name: matched_transaction_id
        data_type: text
        description: The trade of ours whose confirmation matched this advisory.
      - name: replaces_transaction_id
        data_type: text
        description: The trade that this one replaced.
      - name: replaced_by_transaction_id
        data_type: text
        description: The trade that replaced this one.
      - name: known_references
        data_type: text[]
        description: >-
          The transaction id and every reference that the trade ever had. Search it with `@>`.
      - name: first_event_date
        data_type: date
        description: The business date of the first loaded event.
      - name: last_event_date
        data_type: date
        description: The business date of the last event.
      - name: event_count
        data_type: integer
        description: How many rows the trade has in `fct_trade_events`.
      - name: file_id
        data_type: integer
        description: The file of the last event.
      - name: file_name
        data_type: text
        description: That file's name.
      - name: record_number
        data_type: integer
        description: Where the last event's record starts in that file.
      - name: probable_trade_id
        data_type: text
        description: >-
          For an uncompared trade, the one advisory of its contra that differs from it in a single
          term; for that advisory, the trade.
      - name: probable_reference
        data_type: text
        description: Its reference, or else its transaction id.
      - name: probable_reason
        data_type: text
        description: What differs between the two, in a sentence.

  - name: fct_trade_events
    config: {contract: {enforced: true}}
    description: >-
      One row per GSD or GCF record about a trade, with the trade's status and terms just after it.
    data_tests:
      - unique_key:
          arguments: {columns: [trade_id, event_number]}
    columns:
      - *trade_id
      - *service
      - *participant_id
      - *transaction_id
      - name: event_number
        data_type: integer
        description: The event's place in the trade's history, from 1.
      - &business_date
        name: business_date
        data_type: date
        description: The business date of the file.
      - name: event_at
        data_type: timestamp
        description: The time in the file's header, which orders events.
      - name: record_type
        data_type: text
        description: The record's two-digit type.
      - name: event
        data_type: text
        description: The record type in words, such as accepted, compared or cancelled.
      - name: status_after
        data_type: text
        description: >-
          The trade's status after this event. Never matched or expired: no event of an advisory's
          own gives those.
      - name: changed_fields
        data_type: text[]
        description: The terms that this event changed. Empty for the first event.
      - *is_cancel_requested
      - *xref
      - *secondary_xref
      - *contra_id
      - *contra_xref
      - *transaction_type
      - *cusip
      - *trade_date
      - *start_date
      - *settlement_date
      - *quantity
      - *start_amount
      - *amount
      - *commission
      - *price_or_rate
      - *price_or_rate_text
      - *price_method
      - &file_id
        name: file_id
        data_type: integer
        description: The file that holds the record.
      - &file_name
        name: file_name
        data_type: text
        description: That file's name.
      - &record_number
        name: record_number
        data_type: integer
        description: Where the record starts in that file.

  - name: fct_trade_rejects
    config: {contract: {enforced: true}}
    description: >-
      One row per command that GSD or GCF rejected (records 09, 10, 34 and 35). The values are
      echoes of what was sent, so they may be anything.
    data_tests:
      - unique_key:
          arguments: {columns: [file_id, record_number]}
    columns:
      - *service
      - *participant_id
      - *business_date
      - name: rejected_at
        data_type: timestamp
        description: The time in the file's header.
      - name: record_type
        data_type: text
        description: 09, 10, 34 or 35.
      - name: rejected_command
        data_type: text
        description: submission, cancellation, modification or commission change.
      - name: command
        data_type: text
        description: The echoed command, such as INST or REPL, in capitals. Null if there is none.
      - name: xref
        data_type: text
        description: Our reference, as echoed.
      - name: transaction_id
        data_type: text
        description: The transaction id, as echoed. A rejected submission has none.
      - name: cusip
        data_type: text
        description: The CUSIP, as echoed.
      - name: contra_id
        data_type: text
        description: The contra's number, as echoed.
      - name: amount
        data_type: numeric
        description: >-
          The echoed amount, else the start amount, else par: the first that can be read.
      - name: error_fields
        data_type: text[]
        description: The fields that FICC flagged, in alphabetical order.
      - name: is_resubmitted
        data_type: boolean
        description: A later accepted submission (07) has the same reference.
      - name: resubmitted_transaction_id
        data_type: text
        description: The trade that the first such submission made.
      - name: resubmitted_at
        data_type: timestamp
        description: The time in the header of that submission's file.
      - *file_id
      - *file_name
      - *record_number

  - name: fct_net_positions
    config: {contract: {enforced: true}}
    description: >-
      One row per service, participant, CUSIP and settlement date. What is received is positive. The
      trades behind a row are those with its key in `fct_trades` (a repo's first leg by its start
      date), `fct_correspondent_trades` or `fct_nscc_trades`.
    data_tests:
      - unique_key:
          arguments: {columns: [service, participant_id, cusip, settlement_date]}
    columns:
      - name: service
        data_type: text
        description: GSD, GCF or NSCC.
      - name: participant_id
        data_type: text
        description: The FICC member, or the NSCC submitter.
      - *cusip
      - name: settlement_date
        data_type: date
        description: The day on which the securities and money move.
      - name: net_quantity
        data_type: numeric
        description: Securities received less securities delivered.
      - name: net_amount
        data_type: numeric
        description: Dollars received less dollars paid, of the amounts known. Null if none is.
      - name: trade_count
        data_type: integer
        description: How many trades, or legs of repos, the row adds up.
      - name: unpriced_count
        data_type: integer
        description: How many of them have no amount, and so are missing from `net_amount`.
