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

  - name: at_stake_is_the_larger_difference_or_else_the_larger_amount
    model: fct_book_breaks
    given:
      - *no_files
      - &one_book
        input: ref('int_books')
        rows: [{file_id: 1, feed: f, service: GSD, business_date: 2026-12-14, is_awaiting_file: false}]
      - input: ref('int_book_outcomes')
        format: csv
        rows: |
          file_id,business_date,service,outcome,our_reference,differing_fields,our_quantity,their_quantity,our_amount,their_amount
          1,2026-12-14,GSD,mismatch,money,{amount},5,5,100,103
          1,2026-12-14,GSD,mismatch,both,"{amount,quantity}",5,50,100,1001
          1,2026-12-14,GSD,mismatch,par,{quantity},3,4,100,100
          1,2026-12-14,GSD,mismatch,on yield,{quantity},5,50,100,
          1,2026-12-14,GSD,mismatch,more,"{amount,side}",5,5,100,103
          1,2026-12-14,GSD,house_only,theirs,{},,5,,103
    expect:
      rows:
        - {reference: money, amount_at_stake: 3}
        - {reference: both, amount_at_stake: 901}
        - {reference: par, amount_at_stake: 33.33}
        - {reference: on yield, amount_at_stake: "900.00"}
        - {reference: more, amount_at_stake: 103}
        - {reference: theirs, amount_at_stake: 103}

  - name: rows_out_of_scope_are_counted
    model: fct_book_match_rates
    given:
      - *one_book
      - {input: "ref('fct_book_breaks')", rows: []}
      - input: ref('int_book_contents')
        rows: [{file_id: 1, service: GSD, row_count: 10}]
      - input: ref('int_book_nets')
        rows:
          - {file_id: 1, service: GSD, row_count: 2}
          - {file_id: 1, service: GSD, row_count: 0}
          - {file_id: 1, service: GSD, row_count: 0}
      - input: ref('int_book_outcomes')
        rows: [{file_id: 1, service: GSD, business_date: 2026-12-14, outcome: all, our_count: 6}]
    expect:
      rows: [{our_row_count: 6, cancelled_count: 1, out_of_scope_count: 3}]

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
