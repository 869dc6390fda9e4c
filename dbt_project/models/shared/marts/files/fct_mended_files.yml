models:
  - name: fct_mended_files
    config: {contract: {enforced: true}}
    description: >-
      One row per loaded file that had rejects, all of which later records have made good, since
      `desk.items_from` or of the last 30 days. Closing their items does not mend a file.
    data_tests:
      - unique_key: {arguments: {columns: [file_id]}}
    columns:
      - {name: file_id, data_type: integer, description: The file.}
      - {name: file_name, data_type: text, description: "Its name, without the folder."}
      - {name: business_date, data_type: date, description: The day that it is for.}

unit_tests:
  - name: a_file_is_not_mended_in_part
    model: fct_mended_files
    overrides:
      macros: {listed_since: "date '2026-11-16'"}
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values (1, 'mended', date '2026-11-16'), (2, 'in part', '2026-12-15'),
                  (3, 'too old', '2026-11-15')
          ) as files (file_id, file_name, business_date)
      - input: ref('rejected_records')
        format: sql
        rows: |
          select * from (
              values (1, true), (1, true), (2, true), (2, false), (3, true)
          ) as rejects (file_id, is_mended)
    expect:
      rows: [{file_name: mended}]
