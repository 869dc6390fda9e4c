models:
  - name: fct_adjustments
    config: {contract: {enforced: true}}
    description: >-
      One row per adjustment in force: a record that a person has voided, accepted against our
      edits, or set fields of. The audit log also has those that were undone or replaced.
    data_tests:
      - unique_key: {arguments: {columns: [adjustment_id]}}
    columns:
      - {name: adjustment_id, data_type: bigint, description: Its entry in the audit log.}
      - {name: file_id, data_type: integer, description: "The file in which its record counts, if any does."}
      - {name: file_name, data_type: text, description: "That file's name, without the folder."}
      - {name: file_status, data_type: text, description: That file's status.}
      - {name: format, data_type: text, description: That file's format.}
      - {name: business_date, data_type: date, description: The day that the file is for.}
      - {name: record_number, data_type: integer, description: The record's number in that file.}
      - {name: record_type, data_type: text, description: The name of the record's layout.}
      - {name: action, data_type: text, description: "`void`, `accept` or `set`."}
      - name: values_before
        data_type: jsonb
        description: By field, as sent; for `set`, only of the fields that it sets. Accounts are masked.
      - {name: values_after, data_type: jsonb, description: The same fields now. Null for `void`.}
      - {name: acted_at, data_type: timestamptz, description: When it was made.}
      - {name: acted_by, data_type: text, description: Who made it.}
      - {name: approved_by, data_type: text, description: "The second person, if one was asked."}
      - {name: approval_mark, data_type: text, description: Says so if whoever asked had made or reset that login.}
      - {name: reason, data_type: text, description: Why it was made.}
      - {name: made_in_file_id, data_type: integer, description: The file in which it was made.}

unit_tests:
  - name: an_adjustment_is_told_once_in_the_file_where_it_counts
    model: fct_adjustments
    given:
      - input: ref('stg_ledger__adjusted_records')
        format: sql
        rows: |
          select *, 1 as made_in_file_id, 'void' as action, null as file_name, null as format,
            null as business_date, null as record_number, null as adjusted_type, null as sent_type,
            null as values_before, null as values_set, null as acted_at, null as acted_by,
            null as approved_by, null as approval_mark, null as reason
          from (
            values (7, 1, 'superseded'), (7, 2, 'loaded'), (8, 1, 'withdrawn'), (8, 3, 'superseded')
          ) as records (entry_id, file_id, file_status)
    expect:
      rows:
        - {adjustment_id: 7, file_id: 2}
        - {adjustment_id: 8, file_id: 1}
