-- Their items are in `ficc__unread_items`, which ties each to its trade.
select
    service,
    file_id,
    record_number,
    participant_id,
    contra_id,
    cusip,
    xref as reference,
    amount,
    deadline,
    null as what_to_do,
    false as is_mended,
    record_type is null as is_dropped
from {{ ref('int_ficc_unread_records') }}
