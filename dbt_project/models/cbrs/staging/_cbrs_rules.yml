unit_tests:
  - name: a_lots_decimals_are_cut_and_not_rounded
    model: stg_cbrs__lots
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select 1 as load_id, 1 as file_id
      - input: source('cbrs_asset', 'T')
        format: csv
        rows: |
          load_id,is_rejected,quantity,current_cost,exchange_rate
          1,false,1.99999,2.999,0.1234567899
          1,true,5,5,5
      - {input: "source('cbrs_output', 'TO')", rows: []}
    expect:
      rows: [{quantity: 1.9999, current_cost: 2.99, exchange_rate: 0.123456789}]
