models:
  - name: stg_nscc__trades
    description: The accepted records of loaded NSCC files, with their codes in words.

  - name: stg_nscc__rejects
    description: The rejected records of NSCC files, with what could be read of them.
