-- Their items are among `nscc__causes`, since each may also be a doubt about a payment.
select
    'NSCC' as service,
    file_id,
    record_number,
    participant_id,
    null as contra_id,
    cusip,
    null as reference,
    null as amount,
    null as deadline,
    null as what_to_do,
    is_mended,
    false as is_dropped
from (
    select file_id, record_number, participant_id, cusip, mended_by_file_id is not null as is_mended
    from {{ ref('int_nscc_own_rejects') }}
    union all
    select file_id, record_number, participant_id, cusip, false as is_mended
    from {{ ref('int_nscc_unread_records') }}
) as records
