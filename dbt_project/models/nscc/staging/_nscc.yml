models:
  - name: stg_nscc__trades
    description: The accepted records of loaded NSCC files, with their codes in words.

  - name: stg_nscc__rejects
    description: The rejected records of NSCC files, with what could be read of them.

  - name: stg_nscc__utc
    description: The readable records of loaded UTC files, with NSCC's answer in words.

  - name: stg_nscc__summaries
    description: The SR records of loaded CTS files, netted so that what we receive is positive.

  - name: stg_nscc__balance_orders
    description: The BO records of loaded CTS files, netted so that what we receive is positive.

  - name: stg_nscc__output_rejects
    description: The rejected records of UTC and CTS files, with what could be read of them.

  - name: stg_nscc__raw_records
    description: The readable records of all loaded NSCC files as text, with the id that NSCC gave.
