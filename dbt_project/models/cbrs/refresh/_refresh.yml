models:
  - name: int_resent_records__stale
    description: >-
      The later file of each pair with records in common, if either file or its records changed.
  - name: int_cbrs_records__stale
    description: >-
      Both families of a renumbered echo, and the input with no echo of a day that is now answered,
      or no longer.

# The rows given for a table stand for its changes too, and those of `this` are the stored ones.
unit_tests:
  - name: a_pair_of_cbrs_files_is_stale_with_either_of_them
    model: int_resent_records__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 1}]
      - input: source('ledger', 'repeats')
        format: csv
        rows: |
          load_id,earlier_load_id
          12,11
          16,15
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values (1, 11), (2, 12), (5, 15), (6, 16)
          ) as given (file_id, load_id)
      - input: ref('int_cbrs_records')
        format: csv
        rows: |
          file_id
          3
      - input: this
        format: sql
        rows: |
          select * from (
              values (4, 3), (6, 5)
          ) as given (file_id, earlier_file_id)
    expect:
      format: csv
      rows: |
        file_id
        2
        4

  - name: an_answered_day_makes_only_its_unechoed_input_stale
    model: int_cbrs_records__stale
    given:
      - input: ref('int_cbrs_renumbered_echoes')
        format: csv
        rows: |
          family,input_family
          8,9
      - input: ref('int_cbrs_answered_days')
        format: csv
        rows: |
          business_date
          2026-12-14
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values (1, date '2026-12-14'), (2, '2026-12-15')
          ) as given (file_id, business_date)
      - input: ref('int_cbrs_assets')
        format: csv
        rows: |
          family,origin,file_id,record_number
          1,input,1,1
          2,input,1,2
          3,contra,1,3
          4,input,2,1
      - input: ref('int_cbrs_echoes')
        format: csv
        rows: |
          input_file_id,input_record_number
          1,2
    expect:
      format: csv
      rows: |
        family
        1
        8
        9
