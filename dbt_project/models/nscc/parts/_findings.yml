models:
  - name: nscc__findings
    description: The warning NSCC-043, which comes and goes with the file of the trade that is undone.

  - name: nscc__repeats
    description: How many records of two files count twice, by NSCC's answers.

unit_tests:
  - name: a_reversal_must_swap_the_sides_of_the_record_that_it_ends
    model: fct_correspondent_trades
    given:
      - {input: ref('fct_nscc_trades'), rows: []}
      - {input: ref('int_nscc_days'), rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select 1 as file_id, 'f' as file_name, '' as sha256, date '2026-12-16' as business_date
      - {input: ref('int_nscc_unread_records'), rows: []}
      - input: source('settings', 'nscc_corrections')
        rows: [{name: setting nscc_corrections, value: replace}]
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select trade.*, '' as sha256, null::text[] as undecodable
          from (
              values (1, 'X', 'original', 'A', 'B'), (2, 'X', 'reversal', 'B', 'A'),
                  (3, 'X', 'reversal', 'B', 'A'), (4, 'Y', 'original', 'A', 'B'),
                  (5, 'Y', 'correction', 'A', 'C'), (6, 'Y', 'reversal', 'B', 'A'),
                  (7, 'Z', 'reversal', 'A', 'B')
          ) as given (record_number, xref, record_kind, buyer_id, seller_id),
          jsonb_populate_record(
              null::marts.fct_correspondent_trades,
              to_jsonb(given) || '{"file_id": 1, "submitter_id": "A"}'
          ) as trade
    expect:
      rows:
        - {record_number: 1, is_unswapped: false}
        - {record_number: 2, is_unswapped: false}
        - {record_number: 3, is_unswapped: false}
        - {record_number: 4, is_unswapped: false}
        - {record_number: 5, is_unswapped: false}
        - {record_number: 6, is_unswapped: true}
        - {record_number: 7, is_unswapped: false}
