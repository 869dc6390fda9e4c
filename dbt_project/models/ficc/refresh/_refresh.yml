models:
  - name: int_trades__stale
    description: >-
      The advisories of whose reference a confirmation has come or gone.
  - name: int_ficc_cycles__stale
    description: >-
      The funds files whose next or last settlement day an extra day may move.
  - name: int_ficc_unread_records__stale
    description: >-
      The files with an unread record of a trade that has changed.
  - name: fct_gsd_obligations__stale
    description: >-
      The fails that no record has closed, as a night's file may leave them out.
  - name: fct_net_positions__stale
    description: >-
      The positions of both legs of a changed trade, and of NSCC's changed movements.
  - name: fct_trade_rejects__stale
    description: >-
      The other files of a changed file's day, in which a reject may count instead, and the rejects
      whose first resubmission has come or gone.
  - name: fct_gsd_reconciliation__stale
    description: >-
      The days of a changed cycle or unread record, those that open on that cycle, and those on
      which a changed trade was netted.
  - name: fct_gcf_reconciliation__stale
    description: >-
      A participant's days from its first change on, which reaches them through forward positions
      and opening balances.

# The rows given for a table stand for its changes too, and those of `this` are the stored ones.
unit_tests:
  - name: a_confirmation_makes_the_advisory_of_its_reference_stale
    model: int_trades__stale
    given:
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,contra_id,contra_xref,additional_contra_xref
          GSD,P,C,A,B
      - input: this
        format: sql
        rows: |
          select * from (
              values ('GSD', 'P', 'C', 'A', 'advisory', 'by the first'),
                  ('GSD', 'P', 'C', 'B', 'matched', 'by the second'),
                  ('GSD', 'P', 'C', 'A', 'compared', 'no advisory'),
                  ('GSD', 'P', 'D', 'A', 'advisory', 'of another contra')
          ) as given (service, participant_id, contra_id, xref, status, transaction_id)
    expect:
      format: csv
      rows: |
        transaction_id
        by the first
        by the second

  - name: an_extra_day_makes_its_services_near_cycles_stale
    model: int_ficc_cycles__stale
    given:
      - input: ref('int_ficc_extra_days')
        format: csv
        rows: |
          service,calendar_date
          GSD,2026-12-14
      - input: this
        format: sql
        rows: |
          select * from (
              values (1, 'GSD', date '2026-12-07'), (2, 'GSD', '2026-12-21'),
                  (3, 'GSD', '2026-12-22'), (4, 'GCF', '2026-12-14')
          ) as given (file_id, service, business_date)
    expect:
      format: csv
      rows: |
        file_id
        1
        2

  - name: a_trade_makes_its_unread_records_stale_by_id_or_reference
    model: int_ficc_unread_records__stale
    given:
      - input: ref('int_trades')
        format: csv
        rows: |
          service,participant_id,transaction_id,xref
          GSD,P,T,X
      - input: this
        format: sql
        rows: |
          select * from (
              values (1, 'GSD', 'P', 'T', null), (2, 'GSD', 'P', null, 'X'),
                  (3, 'GSD', 'Q', 'T', 'X')
          ) as given (file_id, service, participant_id, transaction_id, xref)
    expect:
      format: csv
      rows: |
        file_id
        1
        2

  - name: a_night_makes_the_fails_that_no_record_closed_stale
    model: fct_gsd_obligations__stale
    given:
      - input: ref('int_ficc_cycles')
        format: csv
        rows: |
          participant_id
          P
      - input: this
        format: sql
        rows: |
          select * from (
              values ('P', 'open', true, null, false),
                  ('P', 'assumed', true, date '2026-12-14', true),
                  ('P', 'closed', true, '2026-12-14', false),
                  ('P', 'no fail', false, null, false), ('Q', 'of another', true, null, false)
          ) as given (participant_id, original_obligation_id, is_fail, closed_on, is_end_assumed)
    expect:
      format: csv
      rows: |
        original_obligation_id
        open
        assumed

  - name: a_trade_makes_the_position_of_each_leg_stale
    model: fct_net_positions__stale
    given:
      - input: ref('int_trades')
        format: csv
        rows: |
          service,cusip,start_date,settlement_date
          GSD,A,2026-12-14,2026-12-15
      - input: ref('correspondent_positions')
        format: csv
        rows: |
          cusip,settlement_date
          B,2026-12-16
    expect:
      format: csv
      rows: |
        service,cusip,settlement_date
        GSD,A,2026-12-14
        GSD,A,2026-12-15
        NSCC,B,2026-12-16

  - name: a_reject_is_stale_with_its_day_or_its_first_resubmission
    model: fct_trade_rejects__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 1}]
      - input: source('ledger', 'loads')
        format: csv
        rows: |
          file_id,format,business_date
          1,gsd-137,2026-12-14
          3,gsd-137,2026-12-15
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: |
          select * from (
              values (2, 'gsd-1017', date '2026-12-14'), (3, 'gsd-137', '2026-12-15')
          ) as given (file_id, format, business_date)
      - input: ref('int_trade_records')
        format: csv
        rows: |
          record_type,xref,event_at
          07,X,2026-12-14
          01,Y,2026-12-14
      - input: this
        format: sql
        rows: |
          select * from (
              values (4, 'X', date '2026-12-10', null), (5, 'X', '2026-12-10', date '2026-12-11'),
                  (6, 'X', '2026-12-16', null), (7, 'Y', '2026-12-10', null)
          ) as given (file_id, xref, rejected_at, resubmitted_at)
    expect:
      format: csv
      rows: |
        file_id
        2
        4

  - name: a_gsd_cycle_is_stale_with_the_one_before_or_a_netted_trade
    model: fct_gsd_reconciliation__stale
    given:
      - {input: "source('ledger', 'calendar')", rows: []}
      - input: ref('int_ficc_cycles')
        format: csv
        rows: |
          service,participant_id,business_date
          GSD,P,2026-12-11
          GCF,P,2026-12-01
      - input: ref('int_ficc_unread_records')
        format: csv
        rows: |
          service,participant_id,business_date
          GSD,P,2026-12-02
      - input: ref('int_trade_events')
        format: csv
        rows: |
          service,participant_id,transaction_id,record_type,business_date
          GSD,P,T,07,2026-12-03
          GSD,P,T,17,2026-12-04
    expect:
      format: csv
      rows: |
        business_date
        2026-12-02
        2026-12-04
        2026-12-11
        2026-12-12
        2026-12-13
        2026-12-14

  - name: a_gcf_change_makes_its_participants_later_days_stale
    model: fct_gcf_reconciliation__stale
    given:
      - input: source('ledger', 'changed_files')
        rows: [{file_id: 9}]
      - {input: "ref('int_ficc_cycles')", rows: []}
      - {input: "ref('int_ficc_unread_records')", rows: []}
      - input: ref('int_trade_records')
        format: csv
        rows: |
          service,participant_id,business_date,event_at
          GCF,P,2026-12-14,2026-12-14
          GSD,P,2026-12-01,2026-12-01
      - input: source('ledger', 'files')
        format: csv
        rows: |
          file_id,format,participant_id,business_date,created_at
          1,gcf-754,P,2026-12-10,2026-12-10
          2,gcf-754,P,2026-12-11,2026-12-15
          3,gcf-754,P,2026-12-16,2026-12-16
          4,gcf-754,Q,2026-12-16,2026-12-16
    expect:
      format: csv
      rows: |
        participant_id,business_date
        P,2026-12-11
        P,2026-12-14
        P,2026-12-16
