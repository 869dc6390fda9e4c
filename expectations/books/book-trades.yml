title: The firm's own trades
formats: [book-trades]

# A wrong value is a break, and not a reject: only a row that cannot be compared is rejected.

terms:
  # Systems often blank the cells of a cancelled row, which is left out anyway.
  is_live: status is distinct from 'CANCELLED'

edits:
  - id: BOOK-001
    outcome: reject
    each: [service]
    fails_if: coalesce(service, '') not in ('GSD', 'GCF', 'NSCC')
    message: Expected GSD, GCF or NSCC. A feed's `words` can say what another word means.
  - id: BOOK-002
    outcome: reject
    each: [side]
    fails_if: unreadable(side) or side not in ('BUY', 'SELL', 'REPO', 'REVR')
    message: >-
      Expected a word for buy, sell, repo or reverse. A feed's `words` can say what another means.
  - {id: BOOK-003, outcome: reject, each: [quantity, settlement_date], readable: true}
  - id: BOOK-003
    outcome: reject
    each: [quantity, settlement_date]
    fails_if: blank($field) and $is_live
    message: Expected a value, unless the row is marked cancelled.
  - {id: BOOK-004, outcome: reject, each: [amount, trade_date, start_date, start_amount], readable: true}
  - id: BOOK-005
    outcome: reject
    each: [reference, contra_id, participant_id]
    fails_if: unreadable($field)
    message: Expected the text as it was typed, which a spreadsheet has not changed.
  - id: BOOK-005
    outcome: reject
    each: [reference, contra_id, participant_id]
    fails_if: is_too_long($field)
    message: Expected at most 255 characters.
  - id: BOOK-006
    outcome: reject
    each: [cusip]
    fails_if: length(cusip) is distinct from 9 and $is_live
    message: Expected a CUSIP of 9 characters, or an ISIN that holds one.
  - id: BOOK-007
    outcome: warn
    each: [cusip]
    fails_if: length(cusip) = 9 and not is_cusip(cusip)
    message: Expected a CUSIP whose check digit is right.
  - id: BOOK-008
    outcome: reject
    fields: [side, quantity]
    fails_if: blank(side) and quantity = 0 and $is_live
    message: Expected a side, or a quantity whose sign gives one.
  - id: BOOK-009
    outcome: reject
    fields: [amount]
    fails_if: blank(amount) and $is_live
    message: Expected an amount.
  - id: BOOK-010
    outcome: warn
    fields: [contra_id]
    fails_if: not is_digits(contra_id)
    once_per_file: true
    message: >-
      Expected the contra's number at the clearing house. A feed's `words` can give it for a name.
