unit_tests:
  - name: a_payment_has_its_worst_standing_and_unknown_is_no_zero
    model: explained_payments
    overrides:
      macros:
        payments_of_services: |
          select '' as source, '' as service, participant_id, date '2026-12-15' as settlement_date,
              amount::numeric, 0::bigint as unpriced_count, null::date as reported_on, is_stated,
              0::numeric as unconfirmed_to_pay, 0::numeric as unconfirmed_to_receive
          from (
              values ('stated', 5, true), ('early', 5, true), ('worked out', 5, false),
                  ('unconfirmed', null, false), ('lacking', 5, true)
          ) as payments (participant_id, amount, is_stated)
    given:
      - input: ref('fct_payment_reasons')
        format: sql
        rows: |
          select '' as source, '' as service, date '2026-12-15' as settlement_date, *,
              '' as action_item_id, 1 as file_id, '' as file_name, 1 as record_number
          from (
              values ('early', 'estimated', 'A.', false), ('lacking', 'estimated', 'A.', false),
                  ('lacking', 'incomplete', 'B.', false), ('unknown', 'incomplete', 'C.', false),
                  ('closed', 'estimated', 'D.', true)
          ) as reasons (participant_id, standing, reason, is_closed)
    expect:
      format: csv
      rows: |
        participant_id,amount,standing,reasons
        stated,5,final,
        early,5,estimated,A.
        worked out,5,estimated,
        unconfirmed,0,estimated,
        lacking,5,incomplete,B. A.
        unknown,,incomplete,C.
        closed,,estimated,D.

  - name: closing_a_causes_item_makes_its_payment_estimated
    model: fct_payment_reasons
    overrides:
      macros:
        doubts_of_services: |
          select 'GSD trades' as source, id as participant_id, null::date as settlement_date,
              'incomplete' as standing, 'Lost.' as reason, id as action_item_id, 0 as file_id,
              0 as record_number
          from unnest('{closed,reopened,snoozed,old}'::text[]) as id
        payments_of_services: |
          select '' as source, '' as service, '' as participant_id, null::date as settlement_date
    given:
      - {input: ref('fct_net_positions'), rows: []}
      - {input: "source('ledger', 'receipts')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select '1' as participant_id, '' as format, null::date as business_date
      - input: source('ledger', 'items')
        rows: [{action_item_id: closed}, {action_item_id: reopened}, {action_item_id: snoozed}]
      - input: source('ledger', 'item_events')
        format: csv
        rows: |
          entry_id,action_item_id,state,state_reason
          1,closed,closed,Known
          2,reopened,closed,Known
          3,reopened,open,
          4,snoozed,snoozed,Later
          5,old,closed,Known.
          6,old,resolved,
    expect:
      format: csv
      rows: |
        participant_id,standing,reason,action_item_id
        closed,estimated,Lost. Its item was closed: Known.,closed
        reopened,incomplete,Lost.,reopened
        snoozed,incomplete,Lost.,snoozed
        old,estimated,Lost. Its item was closed: Known.,

  - name: a_doubt_of_nobodys_is_about_all_who_have_such_payments
    model: fct_payment_reasons
    overrides:
      macros:
        doubts_of_services: |
          select 'Acme net' as source, null::text as participant_id, 'incomplete' as standing,
              date '2026-12-15' as settlement_date, 'Lost.' as reason, '' as action_item_id,
              0 as file_id, 0 as record_number
        payments_of_services: |
          select *, 'Acme' as service
          from (
              values ('Acme net', 'near', date '2026-12-08'), ('Acme net', 'far', '2026-12-07'),
                  ('Acme fees', 'other', '2026-12-15')
          ) as payments (source, participant_id, settlement_date)
    given:
      - {input: ref('fct_net_positions'), rows: []}
      - {input: "source('ledger', 'receipts')", rows: []}
      - {input: "source('ledger', 'items')", rows: []}
      - {input: "source('ledger', 'item_events')", rows: []}
      - input: ref('stg_ledger__loaded_files')
        format: sql
        rows: select '1' as participant_id, '' as format, null::date as business_date
    expect:
      rows: [{participant_id: near}]

  - name: an_adjusted_record_leaves_estimated_what_needs_its_file
    model: adjustments__doubts
    overrides:
      macros:
        needs_of_services: |
          select *, 'Acme net' as source, format = 'own' as has_own_adjustments
          from (
              values ('dated', 'that day'), ('that', 'that day'), ('next', 'next day'),
                  ('both', 'both days'), ('own', 'both days')
          ) as needs (format, due)
    given:
      - {input: "source('ledger', 'calendar')", rows: []}
      - input: ref('adjusted_terms')
        format: sql
        rows: |
          select format, format as reason, '1' as participant_id, date '2026-12-11' as business_date,
              case format when 'dated' then '{2026-12-18}' else '{}' end::date[] as settlement_dates,
              0 as file_id, 0 as record_number
          from unnest('{dated,that,next,both,own,unneeded}'::text[]) as format
    expect:
      format: csv
      rows: |
        reason,settlement_date,standing
        dated,2026-12-18,estimated
        that,2026-12-11,estimated
        next,2026-12-14,estimated
        both,2026-12-11,estimated
        both,2026-12-14,estimated

  - name: a_file_that_is_not_there_leaves_incomplete_what_needs_it
    model: files__doubts
    overrides:
      macros:
        needs_of_services: |
          select * from (
              values ('gsd-1017', 'GSD trades', 'both days', true, 'incomplete'),
                  ('gsd-1018', 'GSD funds PM', 'that day', false, null),
                  ('gsd-1019', 'GSD funds AM', 'next day', false, null),
                  ('gsd-1019', 'GSD trades', null, true, 'estimated')
          ) as needs (format, source, due, bears_on_others, later_standing)
        payments_of_services: |
          select 'GSD trades' as source, 'GSD' as service, '1' as participant_id,
              unnest('{2026-12-10,2026-12-14,2026-12-18}'::date[]) as settlement_date
          union all
          select 'NSCC trades', 'NSCC', '1', '2026-12-14'
    given:
      - {input: "source('ledger', 'calendar')", rows: []}
      - {input: ref('int_ficc_extra_days'), rows: []}
      - input: ref('absent_files')
        format: sql
        rows: |
          select format, format as reason, '1' as participant_id, date '2026-12-11' as business_date,
              '' as action_item_id, 0 as file_id
          from unnest('{gsd-1017,gsd-1018,gsd-1019,cbrs-asset}'::text[]) as format
    expect:
      format: csv
      rows: |
        reason,source,settlement_date,standing
        gsd-1017,GSD trades,2026-12-11,incomplete
        gsd-1017,GSD trades,2026-12-14,incomplete
        gsd-1017,GSD trades,2026-12-18,incomplete
        gsd-1018,GSD funds PM,2026-12-11,incomplete
        gsd-1019,GSD funds AM,2026-12-14,incomplete
        gsd-1019,GSD trades,2026-12-14,incomplete
        gsd-1019,GSD trades,2026-12-18,estimated
