select
    *,
    kind in ('missing_file', 'refused_file', 'failed_file', 'rejected_records', 'dropped_records')
        as has_own_alert
from (
    values
    ('date_in_doubt', 'Date in doubt', true, null, null),
    ('dropped_records', 'Dropped records', false, null, null),
    ('failed_file', 'File not loaded', false, null, null),
    ('file_may_be_cut', 'File may be cut', true, null, null),
    ('missing_file', 'Missing file', false, null, null),
    ('refused_file', 'Refused file', false, null, null),
    ('rejected_record', 'Rejected record', false, null, null),
    ('rejected_records', 'Many rejected records', false, null, null),
    ('repeated_records', 'Repeated records', false, null, null),
    ('snapshot_shrank', 'Snapshot shrank', true, null, null)
) as kinds (kind, title, is_notice, settled_by, subjects)
