title: NSCC correspondent trades
formats: [nscc-03701]

terms:
  day_count: >-
    case when translate(settlement_type, '012345678', '999999999') in ('999', 'N99')
    then ltrim(settlement_type, 'N')::integer end
  days_to_settle: case settlement_type when 'ND' then 1 else $day_count end
  at_price: quantity * price
  # Its stated charges, and a ticket's worth that it may not state.
  charges: 25 + coalesce(commission, 0) + coalesce(state_tax, 0) + coalesce(regulatory_fee, 0) + coalesce(accrued_interest, 0)

edits:
  # A line that lost only trailing blanks is an ordinary form; one that is short and still ends
  # in a blank lost something else, unless all its fields are there.
  - id: NSCC-001
    outcome: reject
    fails_if: record_size <> 200 and (length(raw) > 200 or record_size between length(raw) + 1 and last_field_end() - 1)
    found: record_size || ' bytes'
    stops: true
    message: Expected a record of 200 bytes.
  - id: NSCC-001
    outcome: warn
    fails_if: record_size <> 200
    once_per_file: true
    message: Expected records of 200 bytes; these were read as if only trailing blanks differ.

  # The firms
  - {id: NSCC-002, outcome: reject, each: [submitter_id], required: true}
  - {id: NSCC-003, outcome: reject, each: [buyer_id], required: true}
  - {id: NSCC-004, outcome: reject, each: [seller_id], required: true}
  - id: NSCC-005
    outcome: warn
    each: [submitter_id, buyer_id, seller_id]
    fails_if: length($field) < 4 or not is_digits($field)
    message: Expected a clearing number of 4 digits.
  - id: NSCC-006
    outcome: reject
    needs: firm directory's NSCC members
    each: [submitter_id, buyer_id, seller_id]
    fails_if: not is_listed_as($field, 'NSCPRT')
    message: Expected the clearing number of a current NSCC member.
  - {id: NSCC-027, outcome: reject, each: [submitter_side], required: true, one_of: [1, 2]}
  - id: NSCC-028
    outcome: warn
    fields: [submitter_side, submitter_id]
    fails_if: submitter_id <> case submitter_side when '1' then buyer_id when '2' then seller_id end
    message: Expected the submitter to be the buyer on side 1, and the seller on side 2.
  - id: NSCC-029
    outcome: warn
    fields: [buyer_id, seller_id]
    fails_if: buyer_id = seller_id
    message: Expected the buyer and the seller to differ.
  - {id: NSCC-039, outcome: reject, each: [buy_introducing_broker], required: true}
  - {id: NSCC-040, outcome: reject, each: [sell_introducing_broker], required: true}

  # The kind of trade
  - id: NSCC-007
    outcome: warn
    fields: [description]
    fails_if: description <> 'TRADE' or indented(description)
    message: Expected TRADE, left-justified, or a blank.
  - {id: NSCC-008, outcome: reject, each: [trade_type], one_of: [C, A]}
  - {id: NSCC-037, outcome: reject, each: [market], required: true, one_of: [1, 2, 3, 4, 5, 6, 7, 8, 9]}
  - {id: NSCC-042, outcome: reject, each: [reversal], one_of: [R]}
  # The record that a reversal ends is found as in fct_correspondent_trades, which gives a run's
  # finding: a control number's live records are a stack.
  - id: NSCC-043
    records: [detail]
    outcome: warn
    fields: [reversal, buyer_id, seller_id]
    across_files: |
      with reversed as (
        select distinct submitter_id, xref from accepted(detail) as trades where reversal = 'R'
      ),
      history as (
        select is_checked, load_id, business_date, file_name, record_number,
          submitter_id, xref, buyer_id, seller_id,
          case
            when reversal = 'R' then -1
            when trade_type = 'C' and setting(nscc_corrections) = 'replace' then 0
            else 1
          end as step,
          first_value((reversal = 'R' or trade_type = 'C') is true) over (
            partition by submitter_id, xref, is_checked, load_id order by record_number
          ) as file_opens_amending
        from (
          select true as is_checked, * from accepted(detail) as trades
          union all
          select false, * from loaded(detail) as trades where exists (select from reversed)
        ) as trades
        join reversed using (submitter_id, xref)
      ),
      stacked as (
        select *, row_number() over in_order as place,
          sum(step) over in_order + (step < 0)::int as height
        from history
        window in_order as (
          partition by submitter_id, xref
          order by business_date, file_opens_amending, file_name collate "C", is_checked, load_id, record_number
        )
      )
      select load_id, record_number
      from (
        select *, lag(step) over same_height >= 0 as ends_a_record,
          lag(buyer_id) over same_height as its_buyer, lag(seller_id) over same_height as its_seller
        from stacked
        window same_height as (partition by submitter_id, xref, height order by place)
      ) as links
      where is_checked and step < 0 and ends_a_record
        and (its_seller, its_buyer) is distinct from (buyer_id, seller_id)
    message: Expected a reversal to swap the buyer and the seller of the trade that it undoes.
  - id: NSCC-044
    outcome: warn
    fields: [reversal, trade_type]
    fails_if: reversal = 'R' and trade_type = 'C'
    message: Expected a reversal or a correction, not both; NSCC reports them in one byte.

  # The security
  - {id: NSCC-009, outcome: reject, each: [stock_or_bond], one_of: [S, B]}
  - {id: NSCC-010, outcome: reject, each: [when_issued], one_of: [W]}
  - {id: NSCC-011, outcome: reject, each: [certificate_form], one_of: [C, R, I]}
  - {id: NSCC-024, outcome: reject, each: [cusip], required: true}
  - id: NSCC-025
    outcome: reject
    fields: [cusip]
    fails_if: not is_cusip(cusip)
    message: Expected a CUSIP of 9 characters that ends in its check digit.
  - id: NSCC-026
    outcome: reject
    needs: security master
    fields: [cusip]
    fails_if: supplied(cusip) and is_on_file is not true
    message: Expected a CUSIP that is in the security master.

  # Quantity and money
  - {id: NSCC-012, outcome: reject, each: [quantity], required: true, readable: true}
  - id: NSCC-013
    outcome: reject
    fields: [quantity]
    fails_if: quantity = 0
    message: Expected a quantity above zero.
  - {id: NSCC-014, outcome: reject, each: [price], required: true, readable: true}
  - {id: NSCC-021, outcome: reject, each: [principal_amount], readable: true}
  - {id: NSCC-030, outcome: reject, each: [commission], readable: true}
  - {id: NSCC-031, outcome: reject, each: [state_tax], readable: true}
  - {id: NSCC-032, outcome: reject, each: [regulatory_fee], readable: true}
  - {id: NSCC-033, outcome: reject, each: [accrued_interest], readable: true}
  - {id: NSCC-034, outcome: reject, each: [net_amount], readable: true}
  - {id: NSCC-038, outcome: reject, each: [currency], required: true, one_of: [USD]}
  - id: NSCC-015
    outcome: warn
    fields: [price]
    fails_if: price = 0 and (principal_amount > 0 or net_amount > 0) is not true
    message: Expected a price above zero, or else first money or net money.
  - id: NSCC-023
    outcome: warn
    fields: [principal_amount]
    fails_if: stock_or_bond = 'S' and principal_amount > 0 and abs(principal_amount - quantity * price) > 0.01
    found: principal_amount || ', but quantity times price is ' || round(quantity * price, 2)
    message: Expected the first money of a stock to be within a cent of quantity times price.
  # A trade that is marked neither stock nor bond passes as either. NSCC-023 has a stock's first money.
  - id: NSCC-052
    outcome: warn
    each: [principal_amount, net_amount]
    fails_if: >-
      $field > 0 and price > 0 and ('$field' = 'net_amount' or stock_or_bond is distinct from 'S')
      and (stock_or_bond = 'B' or abs($field - $at_price) > $at_price * 0.1 + $charges)
      and (stock_or_bond = 'S' or abs($field - $at_price * 0.01) > quantity * 0.1 + $charges)
    found: >-
      'quantity and price that come to ' || round($at_price * case stock_or_bond when 'B' then 0.01 else 1 end, 2)
    message: Expected money near quantity times price; a bond's price is a percentage of its face. Is the point in its place?
  - id: NSCC-035
    outcome: warn
    fields: [net_amount]
    fails_if: net_amount >= 100000000000
    message: Expected net money of at most 13 digits after the leading zeros.
  # These two change no value and hold for most trades, so they are counted, not listed.
  - id: NSCC-022
    outcome: normalise
    fields: [principal_amount]
    fails_if: principal_amount > 0 and (net_amount > 0) is not true
    once_per_file: true
    message: First money settles in place of quantity times price.
  - id: NSCC-036
    outcome: normalise
    fields: [net_amount]
    fails_if: net_amount > 0
    once_per_file: true
    message: Net money settles in place of first money and of quantity times price.

  # Dates
  - {id: NSCC-016, outcome: reject, each: [trade_date], required: true, readable: true}
  - {id: NSCC-017, outcome: reject, each: [settlement_date], required: true, readable: true}
  - {id: NSCC-041, outcome: reject, each: [trade_time], readable: true}
  - id: NSCC-018
    outcome: reject
    fields: [trade_date, settlement_date]
    fails_if: settlement_date < trade_date
    message: Expected settlement on or after the trade date.
  - id: NSCC-019
    outcome: warn
    fields: [trade_date]
    fails_if: trade_date > business_date
    message: Expected a trade date no later than the file's business date.
  - id: NSCC-020
    outcome: warn
    fields: [trade_date, trade_type]
    fails_if: >-
      (blank(trade_type) and trade_date < business_date or trade_type = 'A' and trade_date = business_date)
      and blank(reversal) and not is_date_assumed
    message: Expected trade type A (as of) on a trade of an earlier day, and on no other.
  # A file may be named for the day on which it is sent, which can be after a long weekend.
  - id: FILE-DATE
    outcome: warn
    fields: [trade_date]
    fails_if: >-
      is_date_from_name and (
        trade_date > business_date or blank(trade_type) and blank(reversal) and trade_date < business_date - 4
      )
    once_per_file: true
    if_most: true
    message: Expected most trades to be of the date in the file's name, or of the four days before.
  - id: NSCC-045
    outcome: reject
    fields: [settlement_type]
    fails_if: settlement_type not in ('CA', 'ND') and $day_count is null or indented(settlement_type)
    message: Expected CA or ND, left-justified, a day count of 3 digits, or a blank.
  - id: NSCC-046
    outcome: reject
    fields: [settlement_type]
    fails_if: $day_count not between 1 and 180
    message: Expected a day count from 001 to 180.
  - id: NSCC-047
    outcome: warn
    fields: [settlement_type]
    fails_if: settlement_type like 'N%' and $day_count is not null
    message: Expected a day count as 3 digits; N and 2 digits was read as one.
  - id: NSCC-048
    outcome: warn
    fields: [settlement_type, settlement_date]
    fails_if: settlement_type = 'CA' and settlement_date <> trade_date
    message: Expected a cash trade (CA) to settle on its trade date.
  - id: NSCC-049
    outcome: warn
    needs: holiday calendar
    fields: [settlement_type, trade_date, settlement_date]
    fails_if: >-
      supplied(settlement_type) and $days_to_settle between 1 and 180 and settlement_date >= trade_date
      and (settlement_days(trade_date, settlement_date) <> $days_to_settle
      or settlement_days(settlement_date - 1, settlement_date) = 0)
    message: Expected settlement as many business days after the trade as the settlement type says.

  # Fillers
  - {id: NSCC-050, outcome: warn, each: ["kind:filler"], but: [filler_195], readable: true}
  - {id: NSCC-051, outcome: warn, each: [filler_195], readable: true}
