models:
  - name: adjusted_terms
    description: What a service needs to tell which of its payments rest on an adjusted record.

unit_tests:
  - name: an_adjustment_bears_on_its_days_before_and_after
    model: adjusted_terms
    given:
      - input: ref('stg_ledger__adjusted_records')
        format: sql
        rows: |
          select record_number, action, file_status, is_misaligned,
            jsonb_build_object('settlement_date', was) as sent,
            jsonb_build_object('settlement_date', now) as adjusted,
            1 as file_id, 'a' as file_name, '' as format, date '2026-12-14' as business_date,
            '' as participant_id, '' as sent_type, '' as adjusted_type, 'ann' as acted_by,
            'Why.' as reason
          from (
            values
            (1, 'set', 'loaded', false, '2026-12-15', '2026-12-16'),
            (2, 'set', 'loaded', false, null, '2026-12-17'),
            (3, 'void', 'loaded', false, '2062-12-15', null),
            (4, 'void', 'loaded', true, '2026-12-15', null),
            (5, 'void', 'withdrawn', false, '2026-12-15', null)
          ) as records (record_number, action, file_status, is_misaligned, was, now)
    expect:
      format: csv
      rows: |
        settlement_dates,reason
        {2026-12-15},ann set fields of record 1 of a: Why.
        {2026-12-16},ann set fields of record 1 of a: Why.
        {2026-12-17},ann set fields of record 2 of a: Why.
        {},ann voided record 3 of a: Why.
        {},ann voided record 4 of a: Why.
