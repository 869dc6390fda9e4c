models:
  - name: int_resent_records
    description: For two loaded files with records in common, how many of those CBRS did not take.

  - name: int_cbrs_rejects
    description: One row per rejected asset, with what could be read of it.

  - name: int_cbrs_assets
    description: >-
      One row per asset record of input or output: normalised as CBRS would, masked, with its lots'
      totals, its own key and CBRS's verdict on its package.

  - name: int_cbrs_echoes
    description: One row per echo that has found its input record by the control number.
    data_tests:
      - unique_key: {arguments: {columns: [input_file_id, input_record_number]}}

  - name: int_cbrs_renumbered_echoes
    description: >-
      The same for the rare echo whose control number CBRS changed or starred out. It is looked for
      among the unanswered input of the days around it, so this is always built whole.

  - name: int_cbrs_answered_days
    description: The business dates whose output, and some later output, is loaded.

  - name: int_cbrs_records
    description: >-
      One row per record that acts on a transfer, with that transfer's key and, if the record is
      ours, what CBRS made of it.
    data_tests:
      - unique_key: {arguments: {columns: [file_id, record_number]}}

  - name: int_cbrs_transfers
    description: One row per transfer, with all that does not depend on the latest business date.
