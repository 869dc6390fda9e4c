models:
  - name: loanet__kinds
    description: The kinds of item about stock loans.

  - name: loanet__items
    description: The breaks of each zone's latest compare.

  - name: loanet__rejects
    description: The rejected contracts.

unit_tests:
  - name: only_the_latest_loan_breaks_are_open
    model: loanet__items
    given:
      - input: ref('int_loanet_files')
        format: sql
        rows: |
          select * from (values (1, date '2026-12-15'), (2, null)) as files (file_id, next_compare_date)
      - input: ref('fct_loan_breaks')
        rows:
          - {file_id: 1, break_id: A, our_xref: compared since, break_type: we_know}
          - {file_id: 2, break_id: B, our_xref: latest, break_type: mismatch}
    expect:
      rows:
        - {reference: latest, kind: loan_mismatch}

  - name: a_rejected_loanet_contract_calls_for_the_whole_book
    model: loanet__rejects
    overrides:
      macros: {causes_since: "date '2026-01-01'"}
    given:
      - input: ref('int_loanet_files')
        format: sql
        rows: select 1 as file_id, null::date as next_compare_date
      - {input: ref('fct_loan_contracts'), rows: []}
      - input: ref('int_loan_rejects')
        format: csv
        rows: |
          format,business_date,file_id,record_number,xref
          loanet-input,2026-12-16,1,2,latest
          loanet-input,2026-12-15,2,2,compared since
    expect:
      rows:
        - {reference: compared since, is_mended: false, what_to_do: null}
        - reference: latest
          is_mended: false
          what_to_do: >-
            This contract failed an edit. See why on the record, correct it and send the whole
            book again: a new file replaces all of that day's contracts.
