models:
  - name: fct_book_breaks__carried
    description: >-
      The breaks of each feed's last books before the first stale date, with their ages. Those books
      have the number 0, and the stale ones follow.
  - name: int_books__stale
    description: >-
      The books that still cover what a changed book has. A clearing file bears on books from its
      day on, and on those of what it follows or answers.

# The rows given for a table stand for its changes too, and those of `this` are the stored ones.
unit_tests:
  - name: a_book_break_brings_its_age_from_its_feeds_last_book
    model: fct_book_breaks__carried
    overrides:
      macros: {first_stale_date: "date '2026-12-15'"}
    given:
      - input: ref('int_books')
        format: csv
        rows: |
          file_id,feed,business_date
          1,daily,2026-12-11
          2,daily,2026-12-14
          3,daily,2026-12-15
          4,weekly,2026-12-09
          5,weekly,2026-12-16
          6,ended,2026-12-14
      - input: this
        format: sql
        rows: |
          select * from (
              values ('daily', 1, date '2026-12-11', date '2026-12-11', 1),
                  ('daily', 2, '2026-12-14', '2026-12-11', 2),
                  ('daily', 3, '2026-12-15', '2026-12-11', 3),
                  ('weekly', 4, '2026-12-09', '2026-12-09', 1),
                  ('ended', 6, '2026-12-14', '2026-12-14', 1)
          ) as given (break_id, file_id, business_date, opened_on, age_days)
    expect:
      format: csv
      rows: |
        break_id,book_number,age_days
        daily,0,2
        weekly,0,1

  - name: an_answer_makes_books_stale_from_the_day_of_its_record
    model: int_books__stale
    overrides:
      macros: {own_formats: "'{gsd-137,nscc-03701,nscc-utc}'"}
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,business_date,created_at
          1,gsd-137,2026-12-10,2026-12-10
          2,nscc-03701,2026-12-11,2026-12-11
          9,nscc-utc,2026-12-14,2026-12-14
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values ('book-trades', 'f', date '2026-12-10'),
                  ('book-trades', 'f', date '2026-12-11'),
                  ('book-trades', 'f', date '2026-12-15')
          ) as given (format, feed, business_date)
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          file_id,answers_file_id
          9,2
      - {input: "ref('fct_correspondent_trades')", rows: []}
      - {input: "ref('int_ficc_unread_records')", rows: []}
      - {input: "ref('int_nscc_unread_records')", rows: []}
    expect:
      format: csv
      rows: |
        business_date
        2026-12-11
        2026-12-15

  - name: a_book_makes_those_that_still_cover_its_services_stale
    model: int_books__stale
    overrides:
      macros: {own_formats: "'{gsd-137,nscc-03701,nscc-utc}'"}
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,business_date
          9,book-trades,2026-10-01
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values ('book-trades', 'daily', date '2026-09-30'),
                  ('book-trades', 'daily', '2026-10-02'),
                  ('book-trades', 'daily', '2026-10-31'),
                  ('book-trades', 'daily', '2026-11-01'),
                  ('book-trades', 'rare', '2026-12-01'), ('book-trades', 'rare', '2026-12-02')
          ) as given (format, feed, business_date)
      - {input: "ref('fct_nscc_trades')", rows: []}
      - {input: "ref('fct_correspondent_trades')", rows: []}
      - {input: "ref('int_ficc_unread_records')", rows: []}
      - {input: "ref('int_nscc_unread_records')", rows: []}
    expect:
      format: csv
      rows: |
        business_date
        2026-10-02
        2026-10-31
        2026-12-01
