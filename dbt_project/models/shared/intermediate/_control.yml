models:
  - name: int_rejected_records
    description: >-
      One row per rejected CBRS asset, Loanet contract or row of a book, with what could be read of
      it, for the action items.

  - name: int_findings_across_files
    description: The warnings that come and go with other files.

  - name: int_repeats
    description: The pairs of loaded files that have records in common, which therefore count twice.

  - name: int_resent_records
    description: >-
      For two loaded files with records in common, how many of those CBRS did not take.
