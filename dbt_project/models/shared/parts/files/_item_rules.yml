unit_tests:
  - name: a_snapshot_under_half_the_size_of_the_last_is_an_item
    model: file_faults
    overrides: &on_the_14th
      macros: {latest_business_date: "date '2026-12-14'", causes_since: "date '2026-01-01'"}
    given:
      - &no_repeats {input: ref('int_repeats'), format: sql, rows: select * from ledger.repeats limit 0}
      - &all_read
        input: ref('rejected_records')
        format: sql
        rows: select 1 as file_id, 7 as amount, false as is_dropped
      - &all_whole {input: ref('cut_files'), format: sql, rows: "select 0 as file_id, '' as what_to_do"}
      - &no_refusals {input: "ref('fct_files')", rows: []}
      - &loaded {input: "ref('stg_ledger__loaded_files')", format: sql, rows: select 1}
      - {input: "source('ledger', 'findings')", rows: []}
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,file_name,business_date,status,records_read,replaces
          1,whole,2026-12-14,superseded,10,
          2,under half,2026-12-14,loaded,4,1
          3,half,2026-12-14,loaded,5,1
    expect:
      rows: [{kind: snapshot_shrank, reference: under half}]

  - name: a_date_from_a_name_that_the_records_contradict_is_an_item
    model: file_faults
    overrides: *on_the_14th
    given:
      - *no_repeats
      - *all_read
      - *all_whole
      - *no_refusals
      - *loaded
      - input: source('ledger', 'findings')
        rows: [{load_id: 11, rule: FILE-DATE}, {load_id: 12, rule: FILE-DATE}]
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,load_id,file_name,business_date,received_at,status
          1,11,a year behind,2025-12-14,2026-12-14,loaded
          2,12,taken out,2025-12-14,2026-12-14,withdrawn
          3,13,right,2026-12-14,2026-12-14,loaded
    expect:
      rows: [{kind: date_in_doubt, reference: a year behind}]

  - name: rejects_that_no_service_lists_are_one_item_for_their_file
    model: file_faults
    overrides: *on_the_14th
    given:
      - *no_repeats
      - *all_read
      - *all_whole
      - *no_refusals
      - *loaded
      - {input: "source('ledger', 'findings')", rows: []}
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,file_name,business_date,status,records_rejected
          1,listed singly,2026-12-14,loaded,3
          2,of a firm,2026-12-14,loaded,3
          3,last month's,2026-11-13,loaded,1
          4,clean,2026-12-14,loaded,0
    expect:
      rows:
        - {kind: rejected_records, reference: of a firm, is_old: false}
        - {kind: rejected_records, reference: last month's, is_old: true}

  - name: a_table_that_may_be_cut_is_a_notice_until_its_feeds_next
    model: cut_files
    given:
      - {input: ref('ficc__short_files'), format: sql, rows: select 0 as load_id}
      - input: source('ledger', 'findings')
        format: csv
        rows: |
          load_id,rule,message
          1,TABLE-007,Cut.
          2,TABLE-007,Cut.
          3,TABLE-007,Cut.
          4,TABLE-006,Another table.
      - input: source('ledger', 'files')
        format: csv
        rows: |
          load_id,file_id,file_name,format,feed,business_date,status
          1,1,followed,book-trades,rates,2026-12-14,loaded
          2,2,latest,book-trades,equities,2026-12-14,loaded
          3,3,sent again,book-trades,rates,2026-12-15,superseded
          4,4,whole,book-trades,rates,2026-12-15,loaded
          5,5,taken back,book-trades,equities,2026-12-15,withdrawn
    expect:
      rows: [{file_id: 2}]
