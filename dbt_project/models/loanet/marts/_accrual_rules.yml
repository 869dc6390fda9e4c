unit_tests:
  - name: a_book_is_carried_to_the_next_for_five_settlement_days_at_most
    model: int_loan_books
    given:
      - input: source('ledger', 'calendar')
        rows: [{calendar_date: 2026-10-12, is_settlement_day: false}]
      - input: ref('int_loanet_files')
        format: sql
        rows: |
          select 'P' as participant_id, zone, make_date(2026, 10, day) as business_date
          from (values ('1', 9), ('1', 12), ('1', 12), ('1', 15), ('1', 30), ('2', 9)) as given (zone, day)
    expect:
      format: csv
      rows: |
        zone,business_date,stands_until
        1,2026-10-09,2026-10-12
        1,2026-10-12,2026-10-15
        1,2026-10-15,2026-10-23
        1,2026-10-30,2026-11-02
        2,2026-10-09,2026-10-13

  - name: a_rebate_accrues_while_its_book_stands_up_to_its_term_date
    model: fct_loan_contracts
    given:
      - &no_gaps {input: "ref('int_loan_gaps')", rows: []}
      - &no_output
        input: ref('stg_loanet__output')
        format: sql
        rows: select *, '' as result from json_populate_recordset(null::marts.fct_loan_contracts, '[]') limit 0
      - &files
        input: ref('int_loanet_files')
        format: sql
        rows: |
          select 1 as file_id, 'P' as participant_id, '1' as zone, date '2026-10-09' as business_date,
              true as is_compared
      - &books
        input: ref('int_loan_books')
        format: sql
        rows: |
          select 'P' as participant_id, '1' as zone, make_date(2026, 10, day) as business_date,
              make_date(2026, 10, until) as stands_until
          from (values (9, 13), (13, 14), (14, 15), (15, 16)) as given (day, until)
      - input: ref('stg_loanet__input')
        format: sql
        rows: |
          select contract.*
          from (
              values ('borrowed', 'borrow', 1.5, null), ('lent', 'loan', 1.5, null),
                  ('lent at a premium', 'loan', -1.5, null), ('ends', 'borrow', 1.5, '2026-10-12'),
                  ('has ended', 'borrow', 1.5, '2026-10-08')
          ) as given (xref, direction, rebate_rate, term_date),
          jsonb_populate_record(null::marts.fct_loan_contracts, to_jsonb(given) || '{
              "file_id": 1, "business_date": "2026-10-09", "amount": 720000, "collateral_type": "C"
          }') as contract
    expect:
      format: csv
      rows: |
        xref,daily_rebate,rebate_accrual,accrual_days,accrues_until
        borrowed,30,120,4,2026-10-13
        lent,30,-120,4,2026-10-13
        lent at a premium,-30,120,4,2026-10-13
        ends,30,90,3,2026-10-12
        has ended,30,0,0,2026-10-09

  - name: a_rejected_contract_carries_its_last_terms
    model: fct_loan_contracts
    given:
      - *no_output
      - *files
      - *books
      - input: ref('int_loan_gaps')
        format: csv
        rows: |
          participant_id,zone,xref,business_date
          P,1,twice,2026-10-13
          P,1,twice,2026-10-14
          P,1,off and on,2026-10-13
          P,1,off and on,2026-10-15
          P,1,later,2026-10-14
      - input: ref('stg_loanet__input')
        format: sql
        rows: |
          select contract.*
          from (values ('twice'), ('off and on'), ('later')) as given (xref),
          jsonb_populate_record(null::marts.fct_loan_contracts, to_jsonb(given) || '{
              "file_id": 1, "business_date": "2026-10-09", "participant_id": "P", "zone": "1"
          }') as contract
    expect:
      format: csv
      rows: |
        xref,accrues_until,is_carried_over_reject
        twice,2026-10-15,true
        off and on,2026-10-14,true
        later,2026-10-13,false

  - name: on_a_non_cash_loan_the_rate_is_a_fee_that_the_borrower_pays
    model: fct_loan_contracts
    given:
      - *no_gaps
      - *no_output
      - *files
      - *books
      - input: ref('stg_loanet__input')
        format: sql
        rows: |
          select contract.*
          from (
              values ('borrowed', 'borrow', 1.5, 'N', 720000), ('with code N', 'borrow', -1.5, 'T', 720000),
                  ('lent', 'loan', 1.5, 'L', 720000), ('no value', 'loan', 1.5, 'S', 0),
                  ('pool', 'borrow', 1.5, 'P', 720000), ('mixed', 'borrow', 1.5, 'M', 720000)
          ) as given (xref, direction, rebate_rate, collateral_type, amount),
          jsonb_populate_record(
              null::marts.fct_loan_contracts,
              to_jsonb(given) || '{"file_id": 1, "business_date": "2026-10-09"}'
          ) as contract
    expect:
      format: csv
      rows: |
        xref,rebate_rate,daily_rebate,rebate_accrual
        borrowed,1.5,-30,-120
        with code N,-1.5,-30,-120
        lent,1.5,-30,120
        no value,1.5,,
        pool,1.5,30,120
        mixed,1.5,30,120
