models:
  - name: fct_mended_files
    config: {contract: {enforced: true}}
    description: >-
      One row per loaded NSCC or CBRS file of the last 30 days that had rejects, all of which later
      records have made good. Closing their items does not mend a file.
    data_tests:
      - unique_key: {arguments: {columns: [file_id]}}
    columns:
      - {name: file_id, data_type: integer, description: The file.}
      - {name: file_name, data_type: text, description: "Its name, without the folder."}
      - {name: business_date, data_type: date, description: The day that it is for.}

unit_tests:
  - name: a_file_is_not_mended_by_age_by_a_later_book_or_in_part
    model: fct_mended_files
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select date '2026-12-16' as business_date
      - input: ref('int_rejected_records')
        format: csv
        rows: |
          file_id,file_name,format,business_date,record_number
          1,mended,cbrs-asset,2026-11-16,2
          1,mended,cbrs-asset,2026-11-16,3
          2,in part,cbrs-asset,2026-12-15,2
          2,in part,cbrs-asset,2026-12-15,3
          3,too old,cbrs-asset,2026-11-15,2
          4,overtaken,book-trades,2026-12-15,2
      - input: ref('int_nscc_own_rejects')
        format: csv
        rows: |
          file_id,file_name,business_date,mended_by_file_id
          5,trades,2026-12-15,7
          6,some trades,2026-12-15,7
          6,some trades,2026-12-15,
      - input: ref('action_items__rejected_records')
        format: sql
        rows: select 2 as file_id
    expect:
      rows:
        - {file_name: mended}
        - {file_name: trades}
