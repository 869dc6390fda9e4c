unit_tests:
  - name: a_break_ages_by_books_and_opens_only_once_its_file_is_in
    model: fct_book_breaks
    given:
      - &no_files {input: "source('ledger', 'receipts')", rows: []}
      - input: ref('int_books')
        format: csv
        rows: |
          file_id,feed,service,business_date,is_awaiting_file
          1,f,GSD,2026-12-11,false
          2,f,GSD,2026-12-14,true
          3,f,GSD,2026-12-15,false
      - input: ref('int_book_outcomes')
        format: csv
        rows: |
          file_id,business_date,service,outcome,our_reference
          1,2026-12-11,GSD,book_only,lasts
          2,2026-12-14,GSD,book_only,lasts
          3,2026-12-15,GSD,mismatch,lasts
          2,2026-12-14,GSD,book_only,early
          3,2026-12-15,GSD,book_only,early
          1,2026-12-11,GSD,book_only,returns
          3,2026-12-15,GSD,book_only,returns
    expect:
      format: csv
      rows: |
        file_id,reference,opened_on,age_days
        1,lasts,2026-12-11,1
        2,lasts,2026-12-11,2
        3,lasts,2026-12-11,3
        3,early,2026-12-15,1
        1,returns,2026-12-11,1
        3,returns,2026-12-15,1

  - name: at_stake_is_the_difference_only_if_nothing_else_differs
    model: fct_book_breaks
    given:
      - *no_files
      - &one_book
        input: ref('int_books')
        rows: [{file_id: 1, feed: f, service: GSD, business_date: 2026-12-14, is_awaiting_file: false}]
      - input: ref('int_book_outcomes')
        format: csv
        rows: |
          file_id,business_date,service,outcome,our_reference,differing_fields,our_amount,their_amount
          1,2026-12-14,GSD,mismatch,money,{amount},100,103
          1,2026-12-14,GSD,mismatch,more,"{amount,side}",100,103
          1,2026-12-14,GSD,house_only,theirs,{},,103
    expect:
      rows:
        - {reference: money, amount_at_stake: 3}
        - {reference: more, amount_at_stake: 100}
        - {reference: theirs, amount_at_stake: 103}

  - name: one_term_apart_and_no_rival_is_probably_one_trade
    model: fct_book_breaks
    given:
      - *no_files
      - *one_book
      - input: ref('int_book_outcomes')
        format: csv
        rows: |
          file_id,business_date,service,outcome,our_reference,our_side,our_cusip,our_quantity,our_amount
          1,2026-12-14,GSD,book_only,flipped,BUY,A,1,1
          1,2026-12-14,GSD,house_only,sold,SELL,A,1,1
          1,2026-12-14,GSD,book_only,swapped,BUY,B,120,240
          1,2026-12-14,GSD,house_only,meant,BUY,B,210,420
          1,2026-12-14,GSD,book_only,smaller,BUY,C,5,15
          1,2026-12-14,GSD,house_only,larger,BUY,C,7,21
          1,2026-12-14,GSD,book_only,torn,BUY,D,9,1
          1,2026-12-14,GSD,house_only,one,BUY,D,9,2
          1,2026-12-14,GSD,house_only,other,BUY,D,9,3
    expect:
      format: csv
      rows: |
        reference,probable_reference
        flipped,sold
        sold,flipped
        swapped,meant
        meant,swapped
        smaller,
        larger,
        torn,
        one,
        other,
