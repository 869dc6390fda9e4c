models:
  - name: stg_gsd__obligation_records
    description: Records 18, 23 and 49, whose id is an obligation's. Long is positive.
  - name: stg_gsd__netted_legs
    description: Record 17, which says what part of a trade went into the night's net.
  - name: stg_gsd__positions
    description: Record 20, with long and credit positive.
  - name: stg_gsd__funds
    description: Records 21 and 50 with their overflows, and credits positive.

unit_tests:
  - name: an_amount_in_the_overflow_stands_for_the_main_records_zero
    model: stg_gsd__funds
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select 1 as load_id, 1 as file_id
      - input: source('gsd_1018', '50')
        rows: []
      - input: source('gsd_1019', '21')
        format: csv
        rows: |
          load_id,is_rejected,opening_balance,opening_balance_sign,overflow_opening_balance,overflow_opening_balance_sign
          1,false,5,D,,
          1,false,0,C,2000000000,D
          1,false,7,C,0,D
          1,true,9,C,,
    expect:
      rows: [{opening_balance: -5}, {opening_balance: -2000000000}, {opening_balance: 7}]
