unit_tests:
  - name: each_participants_zone_has_its_own_compare_days
    model: int_loanet_files
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select *, 'P' as participant_id
          from (
              values (1, 'loanet-output', '3', date '2026-12-14'),
                  (2, 'loanet-input', '3', '2026-12-15'), (3, 'loanet-output', '1', '2026-12-15'),
                  (4, 'loanet-input', '3', '2026-12-16'), (5, 'loanet-output', '3', '2026-12-16')
          ) as files (file_id, format, zone, business_date)
    expect:
      format: csv
      rows: |
        file_id,is_compared,next_compare_date
        1,true,2026-12-16
        2,false,2026-12-16
        3,true,
        4,true,
        5,true,

  - name: loans_pair_by_fewest_differences_then_quantity_then_order
    model: int_loan_pairs
    given:
      - input: ref('stg_loanet__input')
        format: sql
        rows: select *, '' as sha256 from marts.fct_loan_contracts limit 0
      - input: ref('stg_loanet__output')
        format: sql
        rows: |
          select contract.*, '' as sha256, given.result
          from (
              values (1, 'fewest', 'we_know', 100, 1), (2, 'fewest', 'they_know', 101, 2),
                  (3, 'fewest', 'they_know', 900, 1),
                  (4, 'nearest', 'we_know', 100, 1), (5, 'nearest', 'we_know', 200, 1),
                  (6, 'nearest', 'they_know', 190, 1),
                  (7, 'order', 'they_know', 110, 1), (8, 'order', 'they_know', 90, 1),
                  (9, 'order', 'we_know', 100, 1),
                  (10, 'only', 'we_know', 1, 1), (11, 'only', 'they_know', 2, null),
                  (12, 'only', 'unreadable', 1, 1), (13, 'only', 'matched', 1, 1)
          ) as given (record_number, cusip, result, quantity, amount),
          jsonb_populate_record(null::marts.fct_loan_contracts, to_jsonb(given)) as contract
    expect:
      format: csv
      rows: |
        record_number,their_record_number,break_type,differing_fields
        1,3,mismatch,{quantity}
        2,2,they_know,{}
        4,,we_know,{}
        5,6,mismatch,{quantity}
        9,7,mismatch,{quantity}
        8,8,they_know,{}
        10,11,mismatch,"{amount,quantity}"

  - name: our_input_stands_in_for_a_rejected_w
    model: int_loan_pairs
    given:
      - input: ref('stg_loanet__input')
        format: sql
        rows: |
          select contract.*, '' as sha256
          from (
              values ('paired', '3', 100), ('alone', '3', 200), ('alone', '1', 201),
                  ('twice', '3', 300), ('also read', '3', 400), ('no w', '3', 500),
                  ('other zone', '1', 600)
          ) as given (xref, zone, quantity),
          jsonb_populate_record(
              null::marts.fct_loan_contracts,
              to_jsonb(given) || jsonb_build_object('cusip', xref, 'business_date', '2026-12-14')
          ) as contract
      - input: ref('stg_loanet__output')
        format: sql
        rows: |
          select contract.*, '' as sha256, given.result
          from (
              values (1, 'paired', 'garbled', 'we_know_rejected'), (2, null, 'paired', 'they_know'),
                  (3, 'alone', null, 'we_know_rejected'),
                  (4, 'twice', null, 'we_know_rejected'), (5, 'twice', null, 'we_know_rejected'),
                  (6, 'also read', null, 'we_know_rejected'), (7, 'also read', null, 'matched'),
                  (8, 'no w', null, 'unreadable'), (9, 'other zone', null, 'we_know_rejected'),
                  (10, 'not sent', null, 'we_know_rejected')
          ) as given (record_number, xref, cusip, result),
          jsonb_populate_record(
              null::marts.fct_loan_contracts,
              to_jsonb(given) || '{"zone": "3", "business_date": "2026-12-14", "quantity": 9}'
          ) as contract
    expect:
      format: csv
      rows: |
        our_xref,break_type,our_quantity,record_number,their_record_number
        paired,mismatch,100,1,2
        alone,we_know,200,3,
        twice,we_know,300,4,
        other zone,we_know,600,9,
