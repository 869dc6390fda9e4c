models:
  - name: int_loan_pairs__stale
    description: >-
      The groups that a changed file has or had records in. Any file of a day can make or unmake a
      stand-in, so their groups are stale with the day.
  - name: fct_loan_contracts__stale
    description: >-
      A book ends the accruals of the one before, and of earlier ones that were carried up to it.
  - name: fct_loan_breaks__carried
    description: >-
      The last sighting of each break that was open going into the first stale day, with its age.

# The rows given for a table stand for its changes too, and those of `this` are the stored ones.
unit_tests:
  - name: a_loan_file_makes_its_groups_and_the_days_stand_ins_stale
    model: int_loan_pairs__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,business_date
          9,loanet-output,2026-12-14
      - input: ref('stg_loanet__output')
        format: sql
        rows: |
          select * from (
              values (9, date '2026-12-14', 'they_know', null, 'P', 'C', 'new', 'loan'),
                  (9, '2026-12-14', 'matched', 'A', 'P', 'C', 'matched', 'loan'),
                  (1, '2026-12-14', 'we_know_rejected', 'B', 'P', null, null, null)
          ) as given (file_id, business_date, result, xref, participant_id, contra_id, cusip,
              direction)
      - input: ref('stg_loanet__input')
        format: sql
        rows: |
          select * from (
              values (date '2026-12-14', 'B', 'P', 'C', 'input', 'loan'),
                  ('2026-12-14', 'A', 'P', 'C', 'matched', 'loan')
          ) as given (business_date, xref, participant_id, contra_id, cusip, direction)
      - input: this
        format: sql
        rows: |
          select * from (
              values (date '2026-12-14', 'ours', 9, null, null),
                  ('2026-12-14', 'theirs', 1, 9, null), ('2026-12-14', 'stand-in', 1, null, 2),
                  ('2026-12-14', 'apart', 1, 1, null), ('2026-12-11', 'earlier', 3, null, 4)
          ) as given (business_date, group_key, file_id, their_file_id, stand_in_file_id)
    expect:
      format: csv
      rows: |
        group_key
        ours
        theirs
        stand-in
        "(P,C,new,loan)"
        "(P,C,input,loan)"

  - name: a_book_makes_the_accruals_that_it_ends_stale
    model: fct_loan_contracts__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,participant_id,zone,business_date
          9,loanet-input,P,1,2026-12-15
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values ('loanet-input', 'P', '1', date '2026-12-10'),
                  ('loanet-input', 'P', '1', '2026-12-11'),
                  ('loanet-input', 'P', '2', '2026-12-14')
          ) as given (format, participant_id, zone, business_date)
      - input: this
        format: sql
        rows: |
          select * from (
              values (date '2026-12-09', true, date '2026-12-14'),
                  ('2026-12-08', true, '2026-12-11'), ('2026-12-10', false, '2026-12-14')
          ) as given (business_date, is_carried_over_reject, accrues_until)
    expect:
      format: csv
      rows: |
        business_date
        2026-12-09
        2026-12-11

  - name: a_loan_break_brings_its_age_from_its_zones_last_compare
    model: fct_loan_breaks__carried
    overrides:
      macros: {first_stale_date: "date '2026-12-15'"}
    given:
      - input: ref('int_loanet_files')
        format: sql
        rows: |
          select * from (
              values (1, date '2026-12-10', date '2026-12-14'), (2, '2026-12-11', null),
                  (3, '2026-12-14', '2026-12-15'), (4, '2026-12-15', null)
          ) as given (file_id, business_date, next_compare_date)
      - input: this
        format: sql
        rows: |
          select * from (
              values ('closed', 1, date '2026-12-10', date '2026-12-10', 1),
                  ('quiet zone', 2, '2026-12-11', '2026-12-11', 1),
                  ('moved', 2, '2026-12-11', '2026-12-11', 1),
                  ('moved', 3, '2026-12-14', '2026-12-11', 2),
                  ('moved', 4, '2026-12-15', '2026-12-11', 3)
          ) as given (break_id, file_id, business_date, opened_on, age_days)
    expect:
      format: csv
      rows: |
        break_id,age_days
        quiet zone,1
        moved,2
