# In the order in which a book passes through them.
models:
  - name: int_book_rejects
    description: One row per rejected row of a book, with what could be read of it.

  - name: int_book_nets
    description: >-
      The accepted rows of a book that do not stand as they are. A net of several stands in one of
      them, with their `row_count`; that of the others, and of a row that is left out, is 0.
  - name: int_book_contents
    description: One row per book and service that its rows have, with the terms and participants that they give.
  - name: int_book_coverage
    description: >-
      One row per book and service that it is compared for: by its rows, by its feed's settings, or
      by the feed's rows of the date before.
  - name: int_books
    description: The same, with how it is compared and whether it waits for a clearing file.
  - name: int_book_sides
    description: A book's trades and rejected rows, and the clearing house's trades in its scope.
  - name: int_book_sifted
    description: >-
      Those of them that do not plainly agree by reference, and for each book and side one row that
      counts those that do.
  - name: int_book_pairs
    description: The same, each either matched or in a `unit` with those that it is held against.
  - name: int_book_differences
    description: >-
      For each book and service, a row for each unit that differs or that a rejected row keeps from
      being compared, and the row `all` with both sides' counts.
  - name: int_book_unread_trades
    description: What is known of the clearing houses' records of trades that could not be read, and until when.
  - name: int_book_blind_spots
    description: For each book, those of them that are unread on its date.
  - name: int_book_outcomes
    description: The differences, with those `withheld` that such a record may explain.
