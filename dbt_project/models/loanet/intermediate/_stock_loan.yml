models:
  - name: int_loan_rejects
    description: One row per rejected contract, with what could be read of it.

  - name: int_loanet_files
    description: >-
      One row per loaded Loanet file: whether its participant and zone were compared that day, and
      when they next were.

  - name: int_loan_pairs
    description: >-
      One row per day and pair of unmatched records, ours beside theirs, or per record that found no
      partner. Our input, from `stand_in_file_id`, stands in for a rejected W.

  - name: int_loan_books
    description: >-
      One row per participant, zone and date with a loaded input or output, and the day up to which
      that book stands.

  - name: int_loan_gaps
    description: The rejected records of contracts that have no accepted one on that day.
