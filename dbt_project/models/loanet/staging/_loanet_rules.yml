unit_tests:
  - name: code_n_makes_the_rate_negative_and_an_unknown_code_is_null
    model: stg_loanet__output
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from json_populate_record(
              null::ledger.files, '{"load_id": 1, "participant_id": "HEADER"}'
          )
      - input: source('loanet_output', 'detail')
        format: csv
        rows: |
          load_id,is_rejected,comparison_result,participant_id,contra_id,rebate_rate,rebate_rate_sign,collateral_type
          1,false,W,OURS,777,1.5,N,C
          1,false,T,OURS,00000777,1.5,,?
          1,true,M,BAD,00000777,1.5,?,C
          1,true,W,BAD,00000777,1.5,?,C
          1,true,T,OURS,00000777,1.5,?,C
    expect:
      format: csv
      rows: |
        result,participant_id,contra_id,rebate_rate,collateral_type
        we_know,OURS,00000777,-1.5,C
        they_know,OURS,00000777,1.5,
        unreadable,HEADER,00000777,,C
        we_know_rejected,HEADER,00000777,,C
