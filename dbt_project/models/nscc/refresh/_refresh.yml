models:
  - name: fct_correspondent_trades__stale
    description: >-
      The stored records whose answer may have changed. With each come those that its fate turns on:
      its possible copies, and the whole of a control number that is amended from its day on.
  - name: fct_nscc_trades__stale
    description: >-
      The stored records that may answer another of ours now, or that now overlap another file's.
  - name: fct_nscc_reconciliation__stale
    description: >-
      The totals of a day that has gained or lost its summary, or an unread record.
  - name: int_nscc_trade_dates__stale
    description: >-
      All of our files, when the first UTC file comes or the last goes.
  - name: int_nscc_totals__stale
    description: >-
      At weight 1 the files whose own records changed, and at -1 those whose corrections did.
  - name: correspondent_positions__stale
    description: >-
      The same for the positions, which an answer moves only if it is not a plain acceptance.
  - name: int_nscc_repeats__stale
    description: >-
      The later file of each pair with records in common, if either file or its records changed.
  - name: int_nscc_own_rejects__stale
    description: >-
      The files with a reject that a changed file had mended, or may mend.
  - name: int_nscc_unread_records__stale
    description: >-
      The same for NSCC's own files.
  - name: int_nscc_unaccepted__stale
    description: >-
      The files with a record that does not count, if it or one on its control number has changed.
  - name: int_nscc_street_links__stale
    description: >-
      The control numbers that a changed record amends or bears, and the trade dates of changed
      street trades.

# The rows given for a table stand for its changes too, and those of `this` are the stored ones.
unit_tests:
  - name: an_answer_makes_its_record_and_that_ones_copies_stale
    model: fct_correspondent_trades__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - {input: "source('ledger', 'loads')", rows: []}
      - {input: "ref('int_nscc_unread_records')", rows: []}
      - input: ref('int_nscc_days')
        format: csv
        rows: |
          business_date
          2026-12-15
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select * from (
              values (1, 'B', 'correction')
          ) as given (file_id, xref, record_kind)
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          answers_file_id,answers_record_number
          1,1
      - input: this
        format: sql
        rows: |
          select * from (
              values (1, 1, date '2026-12-14', date '2026-12-14', 'A', 'original', 'accepted', 0),
                  (1, 2, date '2026-12-14', date '2026-12-14', 'B', 'original', 'accepted', 0),
                  (2, 1, date '2026-12-14', date '2026-12-14', 'A', 'original', 'accepted', 0),
                  (3, 1, date '2026-12-15', date '2026-12-15', 'C', 'original', null, 0),
                  (3, 2, date '2026-12-15', date '2026-12-15', 'D', 'original', 'accepted', 0)
          ) as given (file_id, record_number, business_date, trade_date, xref, record_kind,
              house_status, ended_by_file_id)
    expect:
      format: csv
      rows: |
        file_id,record_number
        1,1
        2,1
        3,1

  - name: a_late_file_makes_only_amended_control_numbers_stale
    model: fct_correspondent_trades__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,business_date
          9,nscc-03701,2026-12-14
      - {input: "ref('int_nscc_unread_records')", rows: []}
      - {input: "ref('int_nscc_days')", rows: []}
      - {input: "ref('fct_nscc_trades')", rows: []}
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select * from (
              values (9, 'A', 'correction'), (9, 'B', 'original')
          ) as given (file_id, xref, record_kind)
      - input: this
        format: sql
        rows: |
          select * from (
              values (1, 1, date '2026-12-10', date '2026-12-10', 'A', 'original', 'accepted', 0),
                  (1, 2, date '2026-12-10', date '2026-12-10', 'B', 'original', 'accepted', 0),
                  (1, 3, date '2026-12-10', date '2026-12-10', 'C', 'original', 'accepted', 0),
                  (2, 1, date '2026-12-11', date '2026-12-11', 'D', 'reversal', 'accepted', 0),
                  (3, 1, date '2026-12-15', date '2026-12-15', 'C', 'reversal', 'accepted', 0)
          ) as given (file_id, record_number, business_date, trade_date, xref, record_kind,
              house_status, ended_by_file_id)
    expect:
      format: csv
      rows: |
        file_id,record_number
        1,1
        1,3
        3,1

  - name: a_record_of_ours_makes_only_the_answers_to_its_like_stale
    model: fct_nscc_trades__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: ref('int_nscc_overlaps')
        format: csv
        rows: |
          file_id,record_number
          1,5
      - input: ref('stg_nscc__utc')
        format: sql
        rows: |
          select * from (
              values (9, 'B', date '2026-12-14', 'C', '100'), (1, 'D', '2026-12-14', 'C', '100')
          ) as given (file_id, client_order_id, trade_date, cusip, market)
      - input: ref('stg_nscc__trades')
        format: sql
        rows: |
          select * from (
              values (9, 'A', date '2026-12-14', 'C'), (2, 'D', '2026-12-14', 'C')
          ) as given (file_id, xref, trade_date, cusip)
      - input: this
        format: sql
        rows: |
          select * from (
              values (1, 1, 'A', date '2026-12-14', 'C', '100', null),
                  (1, 2, 'B', date '2026-12-14', 'C', '100', null),
                  (1, 3, 'C', date '2026-12-14', 'C', '100', 9),
                  (1, 4, 'D', date '2026-12-14', 'C', '100', 2),
                  (1, 5, 'E', date '2026-12-14', 'C', '001', null),
                  (1, 6, 'A', date '2026-12-14', 'C', '001', null)
          ) as given (file_id, record_number, client_order_id, trade_date, cusip, market,
              answers_file_id)
    expect:
      format: csv
      rows: |
        file_id,record_number
        1,1
        1,2
        1,3
        1,5

  - name: a_days_summary_or_unread_record_makes_its_totals_stale
    model: fct_nscc_reconciliation__stale
    given:
      - input: ref('int_nscc_days')
        format: csv
        rows: |
          business_date
          2026-12-14
      - input: ref('int_nscc_unread_records')
        format: csv
        rows: |
          business_date
          2026-12-15
      - input: ref('int_nscc_totals')
        format: csv
        rows: |
          business_date,cusip
          2026-12-14,A
          2026-12-15,B
          2026-12-16,C
    expect:
      format: csv
      rows: |
        cusip
        A
        B

  - name: the_first_utc_file_makes_our_unread_files_stale
    model: int_nscc_trade_dates__stale
    given:
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values (1, 'nscc-03701'), (2, 'nscc-03701'), (3, 'nscc-utc')
          ) as given (file_id, format)
      - input: this
        format: sql
        rows: |
          select * from (
              values (2)
          ) as given (file_id)
    expect:
      format: csv
      rows: |
        file_id
        1

  - name: a_correction_never_has_an_earlier_days_totals_summed_again
    model: int_nscc_totals__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 1}]
      - input: ref('int_nscc_overlaps')
        format: csv
        rows: |
          file_id
          2
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          file_id,is_repeat
          3,true
          4,false
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,ended_by_file_id
          5,1
      - input: ref('int_nscc_street_links')
        format: csv
        rows: |
          file_id,ended_by_file_id
          6,7
          8,
    expect:
      format: csv
      rows: |
        file_id,weight
        1,1
        2,1
        3,1
        1,-1
        7,-1

  - name: a_plain_acceptance_has_no_position_summed_again
    model: correspondent_positions__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 1}]
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,is_restated,is_counted,ended_by_file_id
          2,false,true,1
          3,true,true,
          4,false,false,
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          file_id,outcome,answers_file_id,is_repeat
          5,accepted,,false
          6,accepted,2,false
      - {input: "ref('int_nscc_street_links')", rows: []}
    expect:
      format: csv
      rows: |
        file_id,weight
        1,1
        3,1
        4,1
        5,1
        1,-1

  - name: a_pair_of_nscc_files_is_stale_with_either_of_them
    model: int_nscc_repeats__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 1}]
      - input: source('ledger', 'repeats')
        format: csv
        rows: |
          load_id,earlier_load_id
          12,11
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values (1, 11, 'nscc-utc', date '2026-12-14'), (2, 12, 'nscc-utc', '2026-12-15')
          ) as given (file_id, load_id, format, business_date)
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id
          3
      - {input: "ref('fct_nscc_trades')", rows: []}
      - {input: "ref('int_nscc_overlaps')", rows: []}
      - {input: "ref('int_nscc_street_links')", rows: []}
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

  - name: a_file_makes_the_rejects_that_it_may_mend_stale
    model: int_nscc_own_rejects__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,business_date
          9,nscc-03701,2026-12-14
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,xref
          9,A
          8,B
      - input: this
        format: sql
        rows: |
          select * from (
              values (1, 9, 'C', date '2026-12-01'), (2, null, 'A', '2026-12-01'),
                  (3, null, null, '2026-12-04'), (4, null, null, '2026-12-03'),
                  (5, null, 'B', '2026-12-13'), (6, 8, 'A', '2026-12-13'),
                  (7, 10, 'A', '2026-12-13'), (11, 8, 'B', '2026-12-14')
          ) as given (file_id, mended_by_file_id, xref, business_date)
    expect:
      format: csv
      rows: |
        file_id
        1
        2
        3
        7
        11

  - name: output_makes_the_unread_records_that_it_may_mend_stale
    model: int_nscc_unread_records__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,business_date
          9,nscc-utc,2026-12-14
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          file_id,execution_id,client_order_id
          9,E,A
          8,F,B
      - input: this
        format: sql
        rows: |
          select * from (
              values (1, date '2026-12-14', null, null, null, null),
                  (2, '2026-12-01', date '2026-12-14', 9, null, null),
                  (3, '2026-12-01', null, null, 'E', null),
                  (4, '2026-12-01', null, null, null, 'A'),
                  (5, '2026-12-01', null, null, 'F', 'B'),
                  (6, '2026-12-01', '2026-12-13', 8, 'E', 'A'),
                  (7, '2026-12-01', '2026-12-15', 8, 'E', 'A')
          ) as given (file_id, business_date, mended_on, mended_by_file_id, execution_id,
              client_order_id)
    expect:
      format: csv
      rows: |
        file_id
        1
        2
        3
        4
        7

  - name: an_answer_makes_the_faults_on_its_control_number_stale
    model: int_nscc_unaccepted__stale
    given:
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,xref,house_status,is_counted
          1,A,rejected,false
          9,B,accepted,true
          9,C,,true
      - input: this
        format: sql
        rows: |
          select * from (
              values (2, 'B', false, array[2]), (3, 'D', true, array[3, 9]),
                  (4, 'B', true, array[4, 8]), (5, 'C', false, array[5])
          ) as given (file_id, xref, is_made_good, file_ids)
    expect:
      format: csv
      rows: |
        file_id
        1
        2
        3

  - name: street_links_are_stale_by_control_number_or_trade_date
    model: int_nscc_street_links__stale
    given:
      - input: ref('fct_correspondent_trades')
        format: csv
        rows: |
          file_id,business_date,xref,record_kind
          1,2026-12-14,amended,correction
          1,2026-12-14,plain,original
          1,2026-12-14,claimed,original
      - input: ref('fct_nscc_trades')
        format: csv
        rows: |
          file_id,outcome,is_repeat,market,client_order_id,trade_date
          2,accepted,false,100,unclaimed,2026-12-11
          2,rejected,false,100,rejected,2026-12-10
      - input: this
        format: sql
        rows: |
          select * from (
              values ('claimed', array[7]), ('linked', array[2, 7]), ('apart', array[7])
          ) as given (control_number, file_ids)
    expect:
      rows:
        - {control_number: amended}
        - {control_number: claimed}
        - {control_number: linked}
        - {control_number: unclaimed}
        - {control_number: ""}
