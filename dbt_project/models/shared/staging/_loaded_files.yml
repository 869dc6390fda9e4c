models:
  - name: stg_ledger__loaded_files
    description: The files whose records belong in the marts.
