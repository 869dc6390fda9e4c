models:
  - name: int_books
    description: One row per book and service, with what it covers and whether it waits for a file.
  - name: int_book_outcomes
    description: >-
      For each book and service, a row for each break and for each reference that a rejected row
      keeps from being compared, and the row `all` with both sides' counts.
