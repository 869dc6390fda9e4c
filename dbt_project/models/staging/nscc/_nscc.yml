models:
  - name: stg_nscc__trades
    description: The accepted records of loaded NSCC files, with their codes in words.
