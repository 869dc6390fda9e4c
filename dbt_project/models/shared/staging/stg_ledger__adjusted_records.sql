-- The staged rows `sent` and `adjusted` are not masked: take single fields from them.
select
    files.file_id,
    files.load_id,
    files.file_name,
    files.status as file_status,
    files.format,
    files.business_date,
    files.participant_id,
    records.record_number,
    records.sent_type,
    records.sent,
    records.adjusted_type,
    records.adjusted,
    entries.entry_id,
    entries.file_id as made_in_file_id,
    entries.details ->> 'action' as action,
    coalesce(entries.details -> 'before', '{}') as values_before,
    entries.details -> 'after' as values_set,
    entries.details ->> 'is_misaligned' is not null as is_misaligned,
    entries.acted_at,
    entries.acted_by,
    entries.approved_by,
    entries.approval_mark,
    entries.reason
from {{ source('ledger', 'adjusted_records') }} as records
inner join {{ source('ledger', 'files') }} as files on records.load_id = files.load_id
inner join {{ source('ledger', 'audit_log') }} as entries on records.entry_id = entries.entry_id
where records.record_number is not null
