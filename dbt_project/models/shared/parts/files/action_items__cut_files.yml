models:
  - name: action_items__cut_files
    description: The notices of tables whose last row or grand total suggests that they are not whole.

unit_tests:
  - name: a_table_that_may_be_cut_is_a_notice_until_its_feeds_next
    model: action_items__cut_files
    overrides:
      macros: {latest_business_date: "date '2026-12-15'"}
    given:
      - {input: "ref('stg_ledger__loaded_files')", format: sql, rows: select 1}
      - {input: ref('ficc__short_files'), format: sql, rows: select 0 as load_id}
      - input: source('ledger', 'findings')
        format: csv
        rows: |
          load_id,rule,message
          1,TABLE-007,Cut.
          2,TABLE-007,Cut.
          3,TABLE-007,Cut.
          4,TABLE-006,Another table.
          6,TABLE-007,Cut.
      - input: source('ledger', 'files')
        format: csv
        rows: |
          load_id,file_name,format,feed,business_date,status
          1,followed,book-trades,rates,2026-12-14,loaded
          2,latest,book-trades,equities,2026-12-14,loaded
          3,sent again,book-trades,rates,2026-12-15,superseded
          4,whole,book-trades,rates,2026-12-15,loaded
          5,taken back,book-trades,equities,2026-12-15,withdrawn
          6,long ago,book-trades,repo,2026-10-15,loaded
    expect:
      rows: [{kind: file_may_be_cut, reference: latest}]
