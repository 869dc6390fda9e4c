unit_tests:
  - name: a_contract_absent_from_a_loaded_output_is_not_returned
    model: fct_loan_contracts
    given:
      - input: ref('int_loanet_files')
        format: sql
        rows: |
          select *, null::date as business_date, '' as participant_id, '' as zone
          from (values (1, true), (2, false), (3, true)) as files (file_id, is_compared)
      - &no_gaps {input: "ref('int_loan_gaps')", rows: []}
      - input: ref('int_loan_books')
        format: sql
        rows: select '' as participant_id, '' as zone, null::date as business_date, null::date as stands_until
      - input: ref('stg_loanet__input')
        format: sql
        rows: |
          select * from json_populate_recordset(null::marts.fct_loan_contracts, '[
            {"file_id": 1, "xref": "M", "amount": 720000, "rebate_rate": -1.5},
            {"file_id": 1, "xref": "W"}, {"file_id": 1, "xref": "rejected"},
            {"file_id": 1, "xref": "absent"}, {"file_id": 2, "xref": "no output"},
            {"file_id": 1, "xref": "rejected W"}
          ]')
      - input: ref('stg_loanet__output')
        format: sql
        rows: |
          select contract.*, given.result
          from (
              values (3, 'M', 'matched'), (3, 'W', 'we_know'), (3, 'rejected', 'unreadable'),
                  (3, 'absent', 'they_know'), (3, 'not sent', 'matched'), (3, '?', 'unreadable'),
                  (3, 'rejected W', 'we_know_rejected'), (3, '??', 'we_know_rejected')
          ) as given (file_id, xref, result),
          jsonb_populate_record(null::marts.fct_loan_contracts, to_jsonb(given)) as contract
    expect:
      format: csv
      rows: |
        file_id,xref,compare_result,daily_rebate
        1,M,matched,-30
        1,W,unmatched,
        1,rejected,unreadable,
        1,absent,not_returned,
        2,no output,awaited,
        3,not sent,matched,
        1,rejected W,unmatched,

  - name: a_breaks_age_counts_consecutive_loaded_compare_days
    model: fct_loan_breaks
    given:
      - &files
        input: ref('int_loanet_files')
        format: sql
        rows: |
          select *
          from (values (14, date '2026-12-16'), (16, '2026-12-17'), (17, null))
              as files (file_id, next_compare_date)
      - input: ref('int_loan_pairs')
        format: csv
        rows: |
          file_id,business_date,our_xref,break_type
          14,2026-12-14,stays,we_know
          17,2026-12-17,stays,mismatch
          14,2026-12-14,reopens,we_know
          17,2026-12-17,reopens,we_know
      - input: ref('fct_loan_contracts')
        rows: [{file_id: 16, business_date: 2026-12-16, xref: stays, compare_result: not_returned}]
    expect:
      format: csv
      rows: |
        our_xref,business_date,break_type,age_days,opened_on
        stays,2026-12-14,we_know,1,2026-12-14
        stays,2026-12-16,not_returned,2,2026-12-14
        stays,2026-12-17,mismatch,3,2026-12-14
        reopens,2026-12-14,we_know,1,2026-12-14
        reopens,2026-12-17,we_know,1,2026-12-17

  - name: their_break_is_known_by_its_terms_and_its_rank_by_quantity
    model: fct_loan_breaks
    given:
      - *files
      - input: ref('int_loan_pairs')
        format: csv
        rows: |
          file_id,business_date,break_type,their_delivery_date,their_quantity
          14,2026-12-14,they_know,2026-12-01,500
          16,2026-12-16,they_know,2026-12-01,500
          16,2026-12-16,they_know,2026-12-01,100
          16,2026-12-16,they_know,2026-12-02,50
      - &no_contracts {input: ref('fct_loan_contracts'), rows: []}
    expect:
      format: csv
      rows: |
        business_date,their_quantity,age_days
        2026-12-14,500,1
        2026-12-16,100,2
        2026-12-16,500,1
        2026-12-16,50,1

  - name: a_pair_puts_only_its_difference_at_stake
    model: fct_loan_breaks
    given:
      - *files
      - input: ref('int_loan_pairs')
        format: csv
        rows: |
          file_id,business_date,our_xref,break_type,our_amount,their_amount,our_quantity,their_quantity,our_rebate_rate,their_rebate_rate
          14,2026-12-14,alone,we_know,36000,,100,,1,
          14,2026-12-14,amount,mismatch,36000,36500,100,90,1,1
          14,2026-12-14,quantity,mismatch,36000,36000,100,90,1,1
          14,2026-12-14,rate,mismatch,36000,36000,100,100,1,-1
          14,2026-12-14,other,mismatch,36000,36000,100,100,1,1
      - *no_contracts
    expect:
      format: csv
      rows: |
        our_xref,amount_at_stake
        alone,36000
        amount,500
        quantity,3600.00
        rate,2.00
        other,
