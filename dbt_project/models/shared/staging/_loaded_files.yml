models:
  - name: stg_ledger__loaded_files
    description: The files whose records belong in the marts.
  - name: stg_ledger__adjusted_records
    description: The adjusted records of every published file, as they were sent and as they are now.
