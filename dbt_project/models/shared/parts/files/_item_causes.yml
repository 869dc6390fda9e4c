models:
  - name: action_items__business
    description: The open items of the Loanet marts.

  - name: action_items__rejected_records
    description: The rejected CBRS and Loanet records that nothing has made good.

  - name: action_items__files
    description: The open items about refused, repeating and much rejected files.

  - name: action_items__missing_files
    description: The files that have not come. The clock opens these, with no build.

  - name: missing_files
    description: Each file that a feed's deadline or a FICC participant's habit shows to be missing.

  - name: absent_files
    description: The format, participant and day of each refused, failed or missing file.
