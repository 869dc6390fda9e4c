models:
  - name: books__status_lines
    description: A line for each day and feed, about its latest books.

unit_tests:
  - name: a_feeds_latest_book_is_shown_for_thirty_days
    model: books__status_lines
    given:
      - input: source('ledger', 'calendar')
        format: sql
        rows: select unnest('{2026-10-31,2026-11-01,2026-12-02,2026-12-03}'::date[]) as calendar_date
      - input: ref('fct_book_match_rates')
        format: csv
        rows: |
          feed,business_date,service,is_awaiting_file,break_count,amount_at_stake,match_percent,out_of_scope_count
          a,2026-11-01,GSD,false,1,1200,99.50,0
          a,2026-11-02,GSD,true,0,0,,2
          a,2026-11-02,GCF,false,0,0,,0
    expect:
      rows:
        - {business_date: 2026-11-01, line: "Book a: 1 break, $1,200.00. Matched: GSD 99.5%"}
        - business_date: 2026-12-02
          line: >-
            Book a of 2026-11-02: 0 breaks. Matched: GCF none compared, GSD awaits its file.
            2 rows out of scope
